"""An ontology that the corpus has in several syntaxes says the same in each."""

import math
import os
import re
from dataclasses import fields, replace
from itertools import combinations
from xml.etree.ElementTree import canonicalize

import pytest
from owltally_grammars.text.decoding import decode
from owltally_reasoner import owl

from tests.grammars.formats.reading import errors, parse

# The W3C's own functional file has an axiom that its RDF/XML lacks.
DIFFERENT = {"New-Feature-Keys-007"}
# The few larger files take several times as long as all the rest.
LARGEST = math.inf if os.environ.get("OWLTALLY_WHOLE_CORPUS") else 500_000
TRANSITIVE = (owl.EquivalentClasses, owl.SameIndividual)
PAIRWISE = (owl.DisjointClasses, owl.DifferentIndividuals)


def normal(term):
    """Undoes what OWL API changes as it converts: node ids, numerals, XML, repeated operands."""
    if isinstance(term, tuple):
        return tuple(map(normal, term))
    if isinstance(term, owl.Individual) and term.is_anonymous:
        return owl.Individual("_:")
    if isinstance(term, owl.Literal) and term.datatype in (owl.XSD + "double", owl.XSD + "float"):
        return replace(term, lexical=str(float(term.lexical)))
    if isinstance(term, owl.Literal) and term.datatype == owl.RDF + "XMLLiteral":
        xml = re.sub(' xmlns="[^"]*"', "", term.lexical)
        return replace(term, lexical=canonicalize(f"<x>{xml}</x>"))
    if not isinstance(term, owl.Term):
        return term
    term = type(term)(*(normal(getattr(term, field.name)) for field in fields(term)))
    is_single = isinstance(term, owl.And | owl.Or) and len(set(term.operands)) == 1
    return term.operands[0] if is_single else term


def inclusion(sub, sup):
    """As the conversion to Manchester syntax writes a general axiom."""
    if isinstance(sub, owl.Class):
        return owl.SubClassOf(sub, sup)
    return owl.SubClassOf(owl.THING, owl.Or((owl.Not(sub), sup)))


def content(path):
    document = parse(decode(path.read_bytes()).text, name=str(path))
    assert not errors(document), path.name
    found, groups = [], {}
    for axiom in (normal(statement.axiom) for statement in document.statements):
        if isinstance(axiom, TRANSITIVE):
            keys = [owl.structural_key(operand) for operand in axiom.operands]
            group = frozenset(keys).union(*(groups.get(key, ()) for key in keys))
            groups |= dict.fromkeys(group, group)
        elif isinstance(axiom, PAIRWISE):
            for first, second in combinations(axiom.operands, 2):
                if isinstance(first, owl.Or) and isinstance(second, owl.Or):
                    found.append(inclusion(owl.THING, owl.Or((owl.Not(first), owl.Not(second)))))
                else:
                    found.append(type(axiom)((first, second)))
        elif isinstance(axiom, owl.SubClassOf):
            found.append(inclusion(axiom.sub, axiom.sup))
        # OWL API takes the misspelt owl:Datatype for a class.
        elif owl.Class(owl.OWL + "Datatype") not in owl.parts(axiom):
            found.append(axiom)
    return {*map(owl.structural_key, found), *groups.values()}


@pytest.mark.parametrize("folder", ["w3c", "real"])
def test_all_syntaxes_agree(shared, folder):
    compared, differing = 0, []
    for original in sorted((shared / "corpus" / folder).iterdir()):
        if original.suffix not in (".rdf", ".owx") or original.stem in DIFFERENT:
            continue
        if original.stat().st_size > LARGEST:
            continue
        expected = content(original)
        for twin in filter(lambda path: path.exists(), map(original.with_suffix, (".ofn", ".omn"))):
            compared += 1
            if content(twin) != expected:
                differing.append(twin.name)
    assert compared > 10
    assert differing == []
