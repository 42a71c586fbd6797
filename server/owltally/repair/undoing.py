"""Repairs that undo a slip: the last edit, a wrong keyword, a fact turned round, a wrong name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from owltally_grammars.text.spelling import distance, tolerance
from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame.slips import Kind, Slip, slips_in
from owltally_reasoner.diagnosis.blame.usage import description
from owltally_reasoner.diagnosis.blame.versions import changed_part
from owltally_reasoner.owl import Axiom, Entity

from owltally.explain.model import Text
from owltally.explain.text import say
from owltally.repair.changes import Change, Replace, meaning, rewritten
from owltally.repair.suspects import Part, Suspects

MOST_OF_A_KIND = 2
SHORTEST_NAME = 3
NAMES_A_STEP = 20


def changed_back(suspects: Suspects) -> Iterator[Change]:
    difference, axiom = suspects.blame.difference(suspects.conflict), suspects.axiom
    earlier = difference.predecessor(axiom) if difference and difference.is_new(axiom) else None
    if earlier is not None:
        words = suspects.words
        what = words.code(owl.part_at(earlier, changed_part(axiom, earlier)))
        title = say("Change back to ", what, words.lines([axiom]))
        yield Change(title, (_smallest_way(axiom, earlier),), is_meant=True)


def _smallest_way(axiom: Axiom, earlier: Axiom) -> Replace:
    """`A or B and C` is one word away from `A or B or C`, though it is grouped in another way."""
    for path, term in owl.walk(axiom):
        if isinstance(term, owl.And | owl.Or):
            other = owl.Or if isinstance(term, owl.And) else owl.And
            reworded = Replace(axiom, path, other(term.operands))
            if (result := rewritten(reworded)) and meaning(result) == meaning(earlier):
                return reworded
    return Replace(axiom, (), earlier)


def slips_undone(suspects: Suspects, are_likely: bool) -> Iterator[Change]:
    conflict, axiom = suspects.conflict, suspects.axiom
    slips = slips_in(conflict, conflict.axioms.index(axiom), suspects.blame.usage)
    for slip in islice((each for each in slips if each.is_likely == are_likely), MOST_OF_A_KIND):
        title = say(_title(slip, suspects), suspects.words.lines([axiom]))
        yield Change(title, (Replace(axiom, slip.path, slip.meant),), is_meant=slip.is_likely)


def _title(slip: Slip, suspects: Suspects) -> Text:
    words, axiom = suspects.words, suspects.axiom
    old, new = words.code(owl.part_at(axiom, slip.path)), words.code(slip.meant)
    if slip.kind is Kind.TURNED_ROUND:
        return say("Turn the fact round: ", new)
    if slip.kind is Kind.OTHER_CLASS and isinstance(axiom, owl.Domain | owl.Range):
        side = "domain" if isinstance(axiom, owl.Domain) else "range"
        return say(f"Change the {side} of ", words.code(axiom.property), " from ", old, " to ", new)
    if slip.kind is Kind.OTHER_CLASS and description(axiom):
        return say("Put ", words.code(owl.parts(axiom)[0]), " under ", new, " instead of ", old)
    return say("Change ", old, " to ", new)


def near_names(suspects: Suspects) -> Iterator[Change]:
    """A name that is a letter or two away from another name of the ontology."""
    words = suspects.words
    # The first part of an axiom is its subject, which its neighbours in the text share.
    named = [p for p in suspects.parts if isinstance(p.term, Entity) and p.path != (0,)]
    for part in named[-2 * MOST_OF_A_KIND :]:
        for other in islice(_near(part, suspects), MOST_OF_A_KIND):
            title = say("Change ", words.code(part.term), " to ", words.code(other))
            rewrite = Replace(part.axiom, part.path, other)
            yield Change(say(title, words.lines([part.axiom])), (rewrite,), is_meant=True)


def _near(part: Part, suspects: Suspects) -> Iterator[Entity]:
    name, sources = part.term, suspects.words.sources
    assert isinstance(name, Entity)
    spelling = sources.names.display(name).lower()
    if len(spelling) < SHORTEST_NAME:
        return
    # A prefix is no part of a word, and would make short names seem long.
    limit, stem = tolerance(spelling.rpartition(":")[2]), _without_digits(spelling)
    spellings = sources.spellings.get(type(name), {})
    suspects.budget.check(len(spellings) // NAMES_A_STEP)
    for other, theirs in spellings.items():
        is_near = other != name and distance(spelling, theirs, limit) <= limit
        # Each of a numbered series is as near as the next.
        if is_near and (theirs == spelling or _without_digits(theirs) != stem):
            yield other


def _without_digits(spelling: str) -> str:
    return re.sub(r"\d+", "", spelling)
