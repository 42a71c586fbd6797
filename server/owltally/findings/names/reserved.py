"""What was meant by a datatype that is not known, or by a new name in one of OWL's namespaces."""

from __future__ import annotations

from dataclasses import replace

from owltally_grammars.vocabulary import is_built_in, local_name
from owltally_reasoner.owl import Entity
from owltally_reasoner.profile import Violation

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding
from owltally.findings.names.lookalikes import near_namespaces
from owltally.findings.names.page import Page
from owltally.findings.names.vocabulary import Vocabulary, namespace_of

CODES = ("undefined-datatype", "reserved-name")
# What programming languages call these.
_SYNONYMS = {"bool": "boolean", "str": "string", "text": "string", "number": "decimal"}


def with_hint(
    finding: Finding, violation: Violation, knowledge: Knowledge, vocabulary: Vocabulary
) -> Finding:
    """`finding` is that of a violation with one of these `CODES`, at its own place."""
    entity = violation.wording[0]
    if not isinstance(entity, Entity):
        return finding
    namespace, name = namespace_of(entity.iri), local_name(entity.iri)
    sought = type(entity)(namespace + _SYNONYMS.get(name.lower(), name))
    alike = [sought.iri] * (sought != entity and sought.iri in vocabulary.declared[type(entity)])
    alike += [
        iri
        for iri in vocabulary.lookalikes.of(sought)
        if namespace_of(iri) == namespace
        or near_namespaces(namespace, [namespace_of(iri)])
        or (is_built_in(iri) and is_built_in(entity.iri))
        or (is_built_in(iri) and entity.iri not in vocabulary.declared[type(entity)])
    ]
    if not alike:
        return finding
    page = Page(knowledge, knowledge.parts.units[finding.place.file])
    spans = page.places([entity]).get(entity, [])
    fixes = (page.change(entity, iri, spans) for iri in alike[:1])
    hinted = page.warning(finding.code, "", finding.place.span, fixes)
    message = f"{finding.message} Did you mean `{page.names.short(alike[0])}`?"
    return replace(finding, message=message, fixes=hinted.fixes)
