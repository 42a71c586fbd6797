"""The slips in names that leave a file well-formed, and often consistent. One set of checks
serves all syntaxes. They run with the reasoner, since they look at the whole import closure."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner.budget import Budget

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding
from owltally.findings.names.clashes import puns, versions
from owltally.findings.names.deprecated import Deprecated
from owltally.findings.names.page import Page
from owltally.findings.names.undeclared import Undeclared
from owltally.findings.names.vocabulary import Vocabulary

NAME_CODES = (
    "two-versions",
    "illegal-punning",
    "undeclared-name",
    "misspelt-namespace",
    "prefixed-name-as-iri",
    "deprecated-name",
)


def name_findings(
    knowledge: Knowledge, vocabulary: Vocabulary, budget: Budget
) -> Iterator[Finding]:
    """At their places in any file of the closure."""
    yield from versions(knowledge)
    units = knowledge.parts.units
    pages = [
        Page(knowledge, unit)
        for file, unit in units.items()
        if file in knowledge.parts.in_full and unit.document.has_iris
    ]
    yield from puns(pages, vocabulary, knowledge)
    deprecated = Deprecated(knowledge, vocabulary)
    for page in pages:
        budget.check()
        yield from Undeclared(page, vocabulary, knowledge, budget).findings()
        yield from deprecated.findings(page)
