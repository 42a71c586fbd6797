"""A conflict explained by its tally."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfTime
from owltally_reasoner.diagnosis import Conflict, Subject
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.refutation import Counted, Tally, TallyLine

from owltally.explain.model import Explanation, Text
from owltally.explain.story.ordering import in_order
from owltally.explain.story.telling import written_out
from owltally.explain.tally.bounds import centred, cited_by, is_pooled, leaves, pooled, reduced
from owltally.explain.tally.grounds import holds_outright
from owltally.explain.tally.overlap import worked_out
from owltally.explain.tally.summary import assumed, picture, summary
from owltally.explain.tally.table import TableWriter, named_part
from owltally.explain.text import listed, number, say, sentence
from owltally.explain.wording import Wording

MOST_CASES = 4

_ON_OVERLAPS = sentence(
    "a value counts in every row that it fits, and none can count for more among the needed "
    "than among the available"
)


def counted(
    conflict: Conflict, claims: Sequence[Claim], words: Wording, budget: Budget
) -> tuple[Explanation, bool]:
    """With a clause for its `sentence`; and whether the tally is the whole argument."""
    by_axiom = {claim.written: claim for claim in claims}
    tally = pooled(centred(reduced(conflict.tallies[0])))
    needed = [by_axiom[axiom].needed for axiom in cited_by(tally)]
    is_census = conflict.tallies[0].subject is None
    is_whole = (
        len(needed) == len(claims)
        or (
            len(conflict.tallies) == 1
            and not any(_offers_a_choice(c.needed, is_census) for c in claims)
        )
        or _holds_alone(tally, needed, budget)
    )
    try:
        is_whole = is_whole and holds_outright(tally, claims, budget)
    except OutOfTime:
        is_whole = False
    tally = _with_named_cases(tally, needed, budget)
    writer = TableWriter(claims, words)
    cases = leaves(tally)
    tables = [writer.table(case, _caption(case, words)) for case in cases[:MOST_CASES]]
    notes = list(_on_unused_places(tally, by_axiom, words))
    if rest := len(cases[MOST_CASES:]):
        notes.append(sentence(f"{number(rest)} more cases fail in the same way"))
    others = [claim for claim in claims if claim.written not in writer.cited]
    story = written_out(in_order(others, conflict.subject), words)
    reasons = [by_axiom[axiom].needed for axiom in (*tally.apart, *tally.confined)]
    overlaps, is_closed = _overlaps(tally, reasons, budget), any(map(_binds_all_values, reasons))

    def told(who: Text) -> Text:
        shared = worked_out(tally, reasons, who, words, budget) if overlaps and who else None
        if overlaps and not tally.cases and not shared and _ON_OVERLAPS not in notes:
            notes.append(_ON_OVERLAPS)
        return shared or summary(tally, who, words, overlaps, is_closed)

    clause = told(_who(tally, conflict.subject, words))
    if (
        is_whole
        and isinstance(tally.subject, owl.Expression)
        and not _is_own(tally, conflict.subject)
    ):
        kind = words.noun(named_part(tally.subject) or tally.subject)
        link = "there must be " if conflict.subject is None else "each depends on "
        clause = say(link, kind, ", and ", told(("that one",)))
    if not is_whole:
        clause = say("every way to meet the axioms fails; in one of them, ", clause)
    is_weighted = any(line.weight > 1 for line in tally.needed)
    drawn = None if overlaps or is_weighted else picture(tally, words)
    return Explanation(clause, tuple(tables), drawn, story, tuple(notes)), is_whole


def _overlaps(tally: Tally, reasons: Sequence[owl.Axiom], budget: Budget) -> bool:
    """Whether one value might count for several needs, and as often against the limits."""
    if _takes_several_places(tally):
        return False
    if tally.cases or any(line.weight > 1 for line in (*tally.needed, *tally.available)):
        return True
    has_limit = any(line.counted is Counted.RESTRICTION for line in tally.available)
    if min(len(tally.needed), len(tally.available)) < 2 or not has_limit or tally.subject is None:
        return False
    from owltally_reasoner.inference.queries import Queries

    queries = Queries(reasons, budget)

    def are_apart(lines: Sequence[TallyLine]) -> bool:
        kinds = [
            owl.OneOf((line.individual,)) if line.individual else line.filler or owl.THING
            for line in lines
        ]
        if any(isinstance(line.property, owl.DataProperty) for line in lines):
            prop = next(line.property for line in lines if line.property)
            shared: list[owl.Expression] = [
                owl.Some(prop, owl.And(pair)) for pair in combinations(kinds, 2)
            ]
            return not any(map(queries.is_satisfiable, shared))
        return queries.entails(owl.DisjointClasses(tuple(kinds)))

    try:
        return not (
            queries.is_consistent() and any(map(are_apart, (tally.available, tally.needed)))
        )
    except OutOfTime:
        return True


def _takes_several_places(tally: Tally) -> bool:
    """As when each student takes two courses: the weight is then a number of places."""
    if tally.cases or tally.subject is not None or len({n.weight for n in tally.needed}) != 1:
        return False
    are_things = len(tally.needed) == 1 or all(line.individual for line in tally.needed)
    return are_things and all(
        (line.owner or is_pooled(line) or line.counted is Counted.PAIRS) and line.weight == 1
        for line in tally.available
    )


def _binds_all_values(axiom: owl.Axiom) -> bool:
    if isinstance(axiom, owl.Range) or owl.parts(axiom)[0] == owl.THING:
        return True
    return any(isinstance(term, owl.Only) for _, term in owl.walk(axiom))


def _on_unused_places(
    tally: Tally, claims: Mapping[owl.Axiom, Claim], words: Wording
) -> Iterator[Text]:
    """A count may rest on an earlier step that has ruled out some members of an enumeration."""
    counted = {line.individual for line in (*tally.needed, *tally.available)}
    places = {line.individual for line in tally.available}
    terms = [term for axiom in tally.confined for _, term in owl.walk(claims[axiom].needed)]
    lists = [
        t.members for t in terms if isinstance(t, owl.OneOf) and places.intersection(t.members)
    ]
    if unused := list(dict.fromkeys(m for members in lists for m in members if m not in counted)):
        yield sentence(words.names(unused), " cannot help: the same axioms rule that out")


def _is_own(tally: Tally, subject: Subject) -> bool:
    kind = tally.subject
    return subject is not None and isinstance(kind, owl.Expression) and subject == named_part(kind)


def _who(tally: Tally, subject: Subject, words: Wording) -> Text:
    if tally.subject is None:
        return ()
    if isinstance(tally.subject, owl.Individual):
        return (words.code(tally.subject),)
    if _is_own(tally, subject):
        return ("each",)
    return words.noun(named_part(tally.subject) or tally.subject)


def _offers_a_choice(axiom: owl.Axiom, is_census: bool) -> bool:
    """Whether a proof might have to guess. A census rests on no guess at who takes a place."""
    if isinstance(axiom, owl.EquivalentClasses | owl.DisjointUnion):
        return True
    if isinstance(axiom, owl.SubClassOf | owl.DisjointClasses):
        conditions = owl.parts(axiom)[: 1 if isinstance(axiom, owl.SubClassOf) else None]
        if not all(isinstance(each, owl.Class) for each in conditions):
            return True
    choices = (owl.Or, owl.Not, owl.Max, owl.Exactly)
    return any(
        isinstance(term, choices)
        or (isinstance(term, owl.OneOf) and len(path) < 2 and not is_census)
        for path, term in owl.walk(axiom)
    )


def _holds_alone(tally: Tally, axioms: Sequence[owl.Axiom], budget: Budget) -> bool:
    """Whether the shortfall follows from the axioms that it cites, and from no guess."""
    from owltally_reasoner.inference.queries import Queries

    queries = Queries(axioms, budget)
    subject = tally.subject or owl.THING
    if isinstance(subject, owl.Individual):
        subject = owl.OneOf((subject,))
    kinds = [named_part(subject) or subject]
    properties = [line.property for line in (*tally.needed, *tally.available) if line.property]
    for line in tally.needed:
        if properties and line.counted in (Counted.NEIGHBOUR, Counted.INDIVIDUAL):
            neighbour = owl.OneOf((line.individual,)) if line.individual else line.filler
            kinds.append(owl.Some(properties[0], neighbour or owl.THING))
    try:
        return not queries.is_consistent() or not queries.is_satisfiable(owl.And(tuple(kinds)))
    except OutOfTime:
        return False


def _with_named_cases(tally: Tally, axioms: Sequence[owl.Axiom], budget: Budget) -> Tally:
    """A split is on all that some elements have in common, which one name often says as well."""
    if not tally.cases:
        return tally
    from owltally_reasoner.inference.queries import Queries

    queries = Queries([a for a in axioms if isinstance(a, owl.DisjointClasses)], budget)

    def named(line: TallyLine) -> TallyLine:
        if line.counted is Counted.CASE and isinstance(line.filler, owl.And):
            for name in owl.signature([line.filler]):
                if isinstance(name, owl.Class) and queries.entails(
                    owl.EquivalentClasses((name, line.filler))
                ):
                    return replace(line, filler=name)
        return line

    cases = [
        replace(
            case,
            needed=tuple(map(named, case.needed)),
            available=tuple(map(named, case.available)),
        )
        for case in leaves(tally)
    ]
    return replace(tally, cases=tuple(cases))


def _caption(case: Tally, words: Wording) -> Text:
    bounds = [
        say(
            f"{'at least' if is_lower else 'at most'} {number(line.count)}",
            words.that(line.filler or owl.THING, 2),
        )
        for line, is_lower in assumed(case)
    ]
    return say("With ", listed(bounds), ":") if bounds else ()
