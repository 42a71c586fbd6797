"""Whether a file is meant as an ontology at all. Turtle, XML and JSON-LD hold much else."""

from __future__ import annotations

import re
from pathlib import PurePath

_FOR_ANY_DATA = (".ttl", ".nt", ".trig", ".rdf", ".jsonld", ".json", ".xml")
# Data names a few terms of OWL and RDFS in passing, and often declares their prefixes unused.
_SIGNS = re.compile(
    r"\bowl[:#;](?!sameAs|versionInfo|deprecated)[A-Za-z]"
    r"|\b(?:rdfs:|rdf-schema#)(?:sub(?:Class|Property)Of|domain|range|Class)\b"
    r"|^(?:(?:Ontology|Class):\s+[^:\s]|Ontology\(|format-version:|version https://git-lfs)",
    re.MULTILINE,
)
_NAMESPACE = re.compile(r"""http://www\.w3\.org/2002/07/owl#["'>]""")
_AS_USUAL = re.compile(r"""\bowl["':=\s<]+\Z""")
_DATALOG = re.compile(r"^\.(?:decl|input|output|type) ", re.MULTILINE)


def is_meant_as_ontology(path: str, text: str) -> bool:
    """By its words, not by parsing: a file that is half typed is still an ontology."""
    suffix = PurePath(path).suffix.lower()
    if suffix == ".dl":
        return _DATALOG.search(text) is None
    return suffix not in _FOR_ANY_DATA or _SIGNS.search(text) is not None or _renames_owl(text)


def _renames_owl(text: str) -> bool:
    """OWL's namespace has a prefix of the author's own, or is the default one."""
    starts = (each.start() for each in _NAMESPACE.finditer(text))
    return any(not _AS_USUAL.search(text, max(start - 40, 0), start) for start in starts)
