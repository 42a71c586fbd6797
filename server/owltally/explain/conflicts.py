"""The way in: a conflict, a consequence of one, or a forced merge, as an explanation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided
from owltally_reasoner.diagnosis import Conflict, Derived, ForcedMerge, Subject
from owltally_reasoner.diagnosis.argument.arguing import argue
from owltally_reasoner.diagnosis.argument.steps import Claim, Contradiction, Fault

from owltally.explain import notes
from owltally.explain.causes import in_brief
from owltally.explain.claims import conjuncts, stated
from owltally.explain.model import Explanation, Text
from owltally.explain.sources import Sources
from owltally.explain.story.gist import gist
from owltally.explain.story.ordering import in_order
from owltally.explain.story.telling import Line, story, written_out
from owltally.explain.tally.counting import counted
from owltally.explain.text import joined, say, sentence
from owltally.explain.wording import Wording

PATIENCE = 150_000  # steps, for the reasoning that the words need
MOST_CONSEQUENCES = 8  # to name

_LIMITS = (owl.Max, owl.Exactly, owl.OneOf)


def explain_conflict(
    conflict: Conflict, sources: Sources, budget: Budget | None = None
) -> Explanation:
    words, subject = Wording(sources), conflict.subject
    claims = list(map(Claim, conflict.axioms, conflict.narrowed or conflict.axioms))
    found, patience = None, (budget or Budget()).slice(steps=PATIENCE)
    if conflict.narrowed:
        try:
            found = _argued(conflict, claims, words, patience)
        except Cancelled:
            raise
        except Undecided:
            pass
    found = found or _listed(claims, subject, words)
    needed = [claim.needed for claim in claims]
    remarks = (
        *found.notes,
        *notes.on_domains(conflict.axioms, words),
        *notes.on_lists(conflict.axioms, needed, words),
        *notes.on_only(conflict.narrowed, subject, words, patience),
        *notes.on_datatypes(needed, words),
        *notes.on_ids(needed, words),
    )
    heading = say(_verdict(subject, words), ": ") if subject is not None else ()
    return replace(found, sentence=sentence(heading, found.sentence), notes=remarks)


def explain_derived(derived: Derived, sources: Sources) -> Explanation:
    words = Wording(sources)
    verb = " is empty" if len(derived.roots) == 1 else " are empty"
    if not any(isinstance(root, owl.Class) for root in derived.roots):
        verb = " cannot relate anything"
    cause = say(", because ", words.names(derived.roots), verb)
    lines = in_order([Claim(axiom, axiom) for axiom in derived.axioms], derived.subject)
    return Explanation(
        sentence(_verdict(derived.subject, words), cause),
        story=written_out(lines, words),
        notes=(sentence("repair ", words.names(derived.roots), " first"),),
    )


def explain_derived_elsewhere(classes: Sequence[Derived], sources: Sources) -> Text:
    """For those of other files, which are not told one by one."""
    words = Wording(sources)
    roots = list(dict.fromkeys(root for each in classes for root in each.roots))
    return sentence(
        "in other files, ",
        words.names([each.subject for each in classes], most=MOST_CONSEQUENCES),
        " cannot have any members, because of the conflict",
        " of " if len(roots) == 1 else "s of ",
        words.names(roots, most=MOST_CONSEQUENCES),
    )


def explain_consequences(emptied: Sequence[owl.Entity], sources: Sources) -> Text:
    """The other classes and properties that a problem leaves empty, in one line."""
    words = Wording(sources)
    classes = [each for each in emptied if isinstance(each, owl.Class)]
    properties = [each for each in emptied if not isinstance(each, owl.Class)]
    clauses = [
        say(words.names(names, most=MOST_CONSEQUENCES), what)
        for names, what in (
            (classes, " cannot have any members"),
            (properties, " cannot relate anything"),
        )
        if names
    ]
    return sentence("for the same reason, ", joined(clauses, ", and "))


def explain_merge(merge: ForcedMerge, sources: Sources) -> Explanation:
    words = Wording(sources)
    who = say("two of " * (len(merge.individuals) > 2), words.names(merge.individuals))
    claims = [Claim(axiom, axiom) for axiom in merge.axioms]
    pieces = [piece.needed for piece in conjuncts(Claim(merge.bound, merge.bound))]
    limits = [piece for piece in pieces if any(isinstance(t, _LIMITS) for _, t in owl.walk(piece))]
    bound = stated(limits[0] if len(limits) == 1 else merge.bound, words)
    return Explanation(
        sentence(who, " must be the same individual, because ", bound),
        story=written_out(in_order(claims, None), words),
        notes=(
            sentence(
                "this is no error: in OWL, two names may stand for one individual "
                "unless they are declared different"
            ),
        ),
    )


def _verdict(subject: owl.Entity, words: Wording) -> Text:
    is_class = isinstance(subject, owl.Class)
    return say(
        words.code(subject), " cannot have any members" if is_class else " cannot relate anything"
    )


def _argued(
    conflict: Conflict, claims: Sequence[Claim], words: Wording, budget: Budget
) -> Explanation | None:
    """The tally, unless it covers one case only, or is just a merge of two names that fails."""
    tallied, is_whole = None, False
    # With nothing available, the needs cannot be met at all, and their number is beside the point.
    if conflict.tallies and conflict.tallies[0].available:
        tallied, is_whole = counted(conflict, claims, words, budget)
    if is_whole and conflict.tallies[0].total_needed != 2:
        return tallied
    try:
        end = argue(claims, _member(conflict.subject), budget)
    except OutOfTime:
        end = None
    if end is None or not isinstance(end.conclusion, Contradiction):
        return tallied
    if is_whole and end.conclusion.fault not in (Fault.DIFFERENT, Fault.NO_VALUE):
        tally = conflict.tallies[0]
        if tally.subject is None or not all(line.individual for line in tally.needed):
            return tallied
    return Explanation(gist(end, words), story=story(end, words))


def _member(subject: Subject) -> owl.Expression | None:
    if subject is None or isinstance(subject, owl.Class):
        return subject
    return owl.Some(
        subject, owl.ANY_LITERAL if isinstance(subject, owl.DataProperty) else owl.THING
    )


def _listed(claims: Sequence[Claim], subject: Subject, words: Wording) -> Explanation:
    """The axioms in a readable order, where no argument is at hand."""
    ending = "no world can be like that" if subject is None else "nothing can be like that"
    lines = [*in_order(claims, subject), Line(ending=(ending,))]
    clause = in_brief([claim.needed for claim in claims], subject, words)
    return Explanation(clause, story=written_out(lines, words))
