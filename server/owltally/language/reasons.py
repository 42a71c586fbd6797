"""Why an axiom follows, or does not, for the editor. This runs in the worker."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from owltally_reasoner.owl import Axiom

    from owltally.explain.page import Entry
    from owltally.language.inference import Version


def why(version: Version, asked: Axiom | str) -> Entry | str:
    """A string says why the question cannot be read."""
    from owltally.explain.page import Entry, Quote
    from owltally.findings.failures import header_of
    from owltally.library.answering import answer
    from owltally.library.phrases import Phrases

    knowledge = version.knowledge
    if isinstance(asked, str):
        try:
            asked = Phrases([unit.document for unit in knowledge.closure.units]).axiom(asked)
        except ValueError as error:
            return str(error)
    omission = "the file's findings say what is missing" if knowledge.gap_codes else None
    found = answer(asked, version.queries, knowledge, omission)
    places = [each.place for each in found.axioms] or [each.place for each in found.suggestions]
    place = places[0] if places else header_of(knowledge.main)
    heading = {True: "Why it follows", False: "Why it does not follow", None: "It is not known"}
    quotes = tuple(Quote(it.place.file, it.place.line, it.quotation) for it in found.axioms)
    return Entry(heading[found.entailed], place.file, place.line, found.explanation, quotes)
