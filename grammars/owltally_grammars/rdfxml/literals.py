"""The value of an element with `rdf:parseType="Literal"`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

from owltally_reasoner.owl import RDF, Literal

from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.xml.attributes import attribute_value


def xml_literal(markup: str, scope: Scope, entities: Mapping[str, str]) -> Literal:
    """In canonical form, which declares just the namespaces that it uses."""
    from xml.etree.ElementTree import ParseError, canonicalize

    markup = re.sub(r"&([\w.:-]+);", lambda it: entities.get(it[1], it[0]), markup)
    declarations = "".join(
        f' xmlns{":" * bool(prefix)}{prefix}="{attribute_value(namespace)}"'
        for prefix, namespace in scope.namespaces.items()
    )
    with suppress(ParseError):
        whole = canonicalize(f'<_:x xmlns:_="urn:x"{declarations}>{markup}</_:x>')
        markup = whole[whole.index(">") + 1 : whole.rindex("<")]
    return Literal(markup, RDF + "XMLLiteral")
