"""From a name as written to its IRI, and back."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

from owltally_grammars.document import Document, Span, Syntax, TextEdit
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS
from owltally_grammars.manchester.scanner import FULL_IRI, NAME, is_plain_name, tokens_in
from owltally_grammars.names import Names
from owltally_grammars.text.assistance import item_start
from owltally_grammars.text.prefixes import expand, spellings
from owltally_grammars.text.renaming import respelt
from owltally_grammars.vocabulary import STANDARD_PREFIXES, UNNAMED

_ESCAPE = re.compile(r"\\(.)")
_DEFAULT_PREFIX = re.compile(r"Prefix:\s*:")
_NOT_IN_IRI = re.compile(r"""[\x00-\x20<>"{}|^`\\#]""")


def in_force(declared: Iterable[tuple[str, str]], ontology: str | None) -> dict[str, str]:
    """The first declaration of each prefix, which also holds above it, and the implicit ones.

    `ontology` is the ontology's name as written.
    """
    first: dict[str, str] = {}
    for prefix, iri in declared:
        first.setdefault(prefix, iri)
    prefixes = STANDARD_PREFIXES | first
    if "" not in prefixes:
        base = expand(ontology, prefixes) if ontology else None
        prefixes[""] = UNNAMED if not base else base if base[-1] in "#/" else base + "#"
    return prefixes


def shortest(iri: str, prefixes: Mapping[str, str]) -> str:
    """The shortest name that reads back as `iri` wherever it stands."""
    names = spellings(iri, prefixes, simple=True)
    return min(
        (name for name in names if name[0] == "<" or name == iri or is_plain_name(name)), key=len
    )


def namer(names: Names) -> Callable[[str], str]:
    prefixes = names.prefixes
    if names.documents and not _has_bare_names(names.documents[0]):
        prefixes = {name: iri for name, iri in prefixes.items() if name}
    return lambda iri: shortest(iri, prefixes)


def _has_bare_names(document: Document) -> bool:
    """OWL API refuses a bare name in a file without `Prefix: :`, so none is ever the first."""
    text = document.text
    if document.syntax is not Syntax.MANCHESTER or not text or _DEFAULT_PREFIX.search(text):
        return True
    written = (text[start:end] for _, (start, end), _ in document.mentions)
    return any(name[0] not in "<'" and ":" not in name[1:] for name in written)


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    in_header = False
    scanned = Span(item_start(document, span.start), span.end)
    for token in tokens_in(document.text, scanned):
        if token.kind in FRAME_KINDS or token.kind in SECTION_KINDS:
            in_header = token.kind in ("prefix:", "ontology:", "import:")
        is_wanted = token.kind in (NAME, FULL_IRI) and not in_header and token.end >= span.start
        if is_wanted and (iri := expand(token.text, document.prefixes)) is not None:
            yield iri, Span(token.start, token.end)


def renaming(document: Document, old: str, new: str, places: Iterable[Span]) -> Iterator[TextEdit]:
    """A quoted label goes with its entity, so it stays."""
    prefixes = document.prefixes
    for span in places:
        written = document.text[span.start : span.end]
        if written[0] not in "'‘" or iri_for_label(unquoted(written), prefixes) == old:
            yield TextEdit(span, respelt(written, new, prefixes, shortest))


def unquoted(written: str) -> str:
    """The label in `'sea kayak'`, in the form of `label_key`."""
    return label_key(_ESCAPE.sub(r"\1", written[1:-1]))


def label_key(label: str) -> str:
    """Editors swap spaces and apostrophes for look-alikes, so these do not tell labels apart."""
    return " ".join(label.replace("’", "'").split())


def iri_for_label(label: str, prefixes: Mapping[str, str]) -> str:
    """The IRI of a quoted name that is nothing's label."""
    return prefixes[""] + _NOT_IN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", label)
