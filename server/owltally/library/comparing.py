"""What an edit did to an ontology's inferences."""

from __future__ import annotations

from functools import cache

from owltally_reasoner.budget import Cancelled, Undecided
from owltally_reasoner.inference.changes import Gain, behind, edited, gains
from owltally_reasoner.owl import Axiom

from owltally.findings.model import Verdict
from owltally.library.inquiry import Inquiry, Progress
from owltally.library.results import Consequence, Difference


def compare(old: Inquiry, new: Inquiry, progress: Progress = lambda *_: None) -> Difference:
    """Raises `Unreadable`."""
    try:
        added, removed = edited(old.knowledge.stated, new.knowledge.stated)
    except Cancelled:
        raise
    except Undecided as reason:
        return Difference(Verdict.UNKNOWN, Verdict.UNKNOWN, obstacles=(f"{reason} while reading",))
    versions = {"the old version": old, "the new version": new}
    obstacles = [f"{name}: {why}" for name, it in versions.items() if (why := it.omission())]
    consistent: list[bool | None] = [None, None]
    gained: tuple[Consequence, ...] = ()
    lost: tuple[Consequence, ...] = ()
    is_decided = False
    try:
        progress("classifying", 0.3)
        consistent[0] = old.queries.is_consistent()
        consistent[1] = new.queries.is_consistent()
        gaining = gains(old.queries, new.queries, added)
        losing = gains(new.queries, old.queries, removed)
        progress("looking for causes", 0.7)
        gained, lost = _explained(gaining, new, added), _explained(losing, old, removed)
        is_decided = True
    except Cancelled:
        raise
    except Undecided as reason:
        obstacles.append(str(reason))
    return Difference(
        old.verdict(consistent[0], is_decided),
        new.verdict(consistent[1], is_decided),
        tuple(map(new.knowledge.cite, added)),
        tuple(map(old.knowledge.cite, removed)),
        gained,
        lost,
        tuple(obstacles),
    )


def _explained(found: list[Gain], version: Inquiry, edits: list[Axiom]) -> tuple[Consequence, ...]:
    cite, changed = cache(version.knowledge.cite), dict.fromkeys(edits)
    return tuple(
        Consequence(
            each,
            version.words.spelt(each),
            tuple(map(cite, behind(each, version.queries, changed))),
        )
        for each in found
    )
