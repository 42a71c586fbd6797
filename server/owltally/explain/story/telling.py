"""An argument as numbered steps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import (
    Claim,
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Thing,
    Unnamed,
    is_data,
    leading_to,
)
from owltally_reasoner.diagnosis.blame.pitfalls import confinement

from owltally.explain.claims import grouped, told_together
from owltally.explain.model import Text
from owltally.explain.story.rules import built_in, workings
from owltally.explain.text import number, say, sentence
from owltally.explain.wording import Wording

MOST_STEPS = 16


@dataclass(slots=True)
class Line:
    claims: list[Claim] = field(default_factory=list)  # alike, and said together
    ending: Text = ()


def story(end: Step, words: Wording, most: int = MOST_STEPS) -> tuple[Text, ...]:
    teller = _Teller(words)
    steps = _all_steps(end)
    if not any(map(_is_start, steps)) and any(map(_is_of_anything, steps)):
        teller.lines.append(Line(ending=("take anything at all",)))
    teller.tell(end)
    return written_out(teller.lines, words, most)


def written_out(lines: Sequence[Line], words: Wording, most: int = MOST_STEPS) -> tuple[Text, ...]:
    """The middle of a long story is left to its line numbers."""
    if len(lines) > most:
        kept = most // 2 - 1
        middle = lines[kept:-kept]
        cited = words.lines(claim.written for line in middle for claim in line.claims)
        gap = Line(ending=say(f"{number(len(middle))} more steps follow", cited))
        lines = [*lines[:kept], gap, *lines[-kept:]]
    return tuple(
        sentence(told_together(line.claims, words) if line.claims else (), line.ending)
        for line in lines
    )


class _Teller:
    def __init__(self, words: Wording) -> None:
        self.lines: list[Line] = []
        self._words = words
        self._first_values: dict[owl.Property, Thing] = {}
        self._told: set[Step] = set()
        self._claims: set[Claim] = set()

    def tell(self, end: Step, case: str = "") -> None:
        steps = [*self._shared_by_cases(end), *leading_to(end)]
        for step in sorted(steps, key=lambda each: not _is_start(each)):
            if step not in self._told:
                self._told.add(step)
                self._tell(step)
        for index, (assumption, ending) in enumerate(end.cases, 1):
            self._told.add(assumption)
            self.lines.append(Line(ending=say(f"case {case}{index}: ", self._fact(assumption))))
            self.tell(ending, f"{case}{index}.")

    def _shared_by_cases(self, end: Step) -> list[Step]:
        """The start of the argument, and what several cases use and none has to assume."""
        uses = Counter(step for _, ending in end.cases for step in _all_steps(ending))
        free: dict[Step, None] = {}
        for step in uses:
            if step in self._told or (
                step.move is not Move.ASSUMED and all(each in free for each in step.premises)
            ):
                free[step] = None
        return [s for s in free if not _ends(s) and (uses[s] > 1 or _is_start(s))]

    def _tell(self, step: Step) -> None:
        is_new = step.claim is not None and step.claim not in self._claims
        if step.claim is not None and is_new:
            self._add_claim(step.claim, step.move is Move.PLAIN and not _ends(step))
        match step.conclusion:
            case Member(_, kind) if _is_start(step):
                self.lines.append(Line(ending=say("take ", self._any(kind))))
            case Contradiction() as fault if fault.fault is not Fault.CASES:
                ending = self._contradiction(fault, is_new)
                if is_new:
                    self.lines[-1].ending = say(", yet ", ending)
                elif step.claim is not None and fault.fault is Fault.FORBIDDEN:
                    self.lines.append(Line([step.claim], say(", yet ", ending)))
                else:
                    self.lines.append(Line(ending=say("but ", ending)))
            case Member(Unnamed(_, None), _) if (
                is_new and step.claim and _is_about_whatever(step.claim)
            ):
                pass  # ", so it is one" would only repeat the axiom
            case Member(owl.Literal(), _) if self.lines and self.lines[-1].claims:
                pass  # ", so -3 is positive" would read as a claim of ours
            case Member() | Edge() | Same() if step.move is Move.INFERRED:
                if self.lines and not self.lines[-1].ending:
                    self.lines[-1].ending = say(
                        ", so ", self._fact(step), workings(step, self._words)
                    )
                else:
                    self.lines.append(
                        Line(ending=say("so ", self._fact(step), workings(step, self._words)))
                    )

    def _add_claim(self, claim: Claim, may_join: bool) -> None:
        self._claims.add(claim)
        last = self.lines[-1] if self.lines else Line()
        is_open = may_join and last.claims and not last.ending
        if is_open and len(grouped([last.claims[0], claim])) == 1:
            last.claims.append(claim)
        else:
            self.lines.append(Line([claim]))

    def _any(self, kind: owl.Expression) -> Text:
        if isinstance(kind, owl.Class):
            return say("any ", self._words.code(kind))
        return say("anything that ", self._words.predicate(kind))

    def _name(self, thing: Thing) -> Text:
        words = self._words
        match thing:
            case Unnamed(_, None):
                return ("it",)
            case Unnamed(owl.Class() as kind) if kind != owl.THING:
                return say("this ", words.code(kind))
            case Unnamed(kind, _, owl.Inverse() | None):
                return ("this thing",) if kind == owl.THING else say("this ", words.code(kind))
            case Unnamed(kind, _, owl.ObjectProperty() | owl.DataProperty() as prop):
                if self._first_values.setdefault(prop, thing) == thing:
                    return say("this ", words.values(prop))
                return say("the other ", words.values(prop))
        assert not isinstance(thing, Unnamed)
        return (words.code(thing),)

    def _fact(self, step: Step) -> Text:
        name, words = self._name, self._words
        match step.conclusion:
            case Member(thing, expression):
                return say(name(thing), " ", words.predicate(expression))
            case Edge(value, owl.Inverse(prop), thing) | Edge(thing, prop, value):
                target = "itself" if value == thing else name(value)
                return say(name(thing), " has ", target, " as ", words.a(prop), " value")
            case Same(thing, other):
                same = " would have to be equal" if is_data(thing) else " are one and the same"
                return say(self._pair(thing, other), same)
        return ()

    def _pair(self, one: Thing, other: Thing) -> Text:
        match one, other:
            case Unnamed(_, _, owl.DataProperty() as prop), Unnamed(_, _, its) if prop == its:
                return say("these two ", self._words.values(prop, 2))
            case _, Unnamed(_, None):
                one, other = other, one
        return say(self._name(one), " and ", self._name(other))

    def _contradiction(self, fault: Contradiction, follows_axiom: bool) -> Text:
        words, name = self._words, self._name(fault.thing)
        kinds = [term for term in fault.terms if isinstance(term, owl.Expression)]
        match fault.fault:
            case Fault.DISJOINT if follows_axiom and all(isinstance(k, owl.Class) for k in kinds):
                return say(name, " is both ", words.a(kinds[0]), " and ", words.a(kinds[1]))
            case Fault.DISJOINT:
                both = say(name, " ", words.predicate(owl.And(tuple(kinds))))
                return both if follows_axiom else say("then ", both, ", which cannot be")
            case Fault.OPPOSITE if isinstance(kinds[0], owl.Class):
                kind = words.noun(kinds[0])
                return say("then ", name, " would be ", kind, " and also not ", kind)
            case Fault.OPPOSITE | Fault.UNWANTED:
                return say(name, " ", words.predicate(kinds[0]), ", which is ruled out")
            case Fault.IMPOSSIBLE if kinds:
                return say(name, " ", words.predicate(kinds[0]))
            case Fault.NO_OPTION:
                return say("then ", name, " cannot be ", words.noun(kinds[0]))
            case Fault.DIFFERENT if follows_axiom:
                return ("they have just been shown to be the same",)
            case Fault.DIFFERENT:
                return ("they are different",)
            case Fault.NO_VALUE:
                return no_value(kinds, words)
            case Fault.TOO_MANY:
                need, limit = kinds
                assert isinstance(need, owl.Min) and isinstance(limit, owl.Max)
                return (f"{number(need.count)} is more than {number(limit.count)}",)
            case Fault.BROKEN_RULE if fault.failed is not None:
                return say("for ", name, ", ", built_in(fault.failed, words), " is false")
            case Fault.BROKEN_RULE:
                return say("that is true of ", name)
            case Fault.FORBIDDEN if fault.other is not None:
                if fault.other == fault.thing:
                    return say(name, " would break that rule")
                return say(self._pair(fault.thing, fault.other), " would break that rule")
        return say(name, " has to exist")


def _is_about_whatever(claim: Claim) -> bool:
    found = confinement(claim.needed)
    return found is not None and found.side == "domain"


def _all_steps(end: Step) -> dict[Step, None]:
    inner = [step for _, ending in end.cases for step in _all_steps(ending)]
    return dict.fromkeys([*leading_to(end), *inner])


def _is_of_anything(step: Step) -> bool:
    match step.conclusion and step.conclusion.thing:
        case Unnamed(owl.THING, None):
            return True
    return False


def _is_start(step: Step) -> bool:
    match step.conclusion:
        case Member(Unnamed(_, None), _):
            return not step.premises and step.claim is None and step.move is Move.PLAIN
    return False


def _ends(step: Step) -> bool:
    return isinstance(step.conclusion, Contradiction)


def no_value(ranges: Sequence[owl.Expression], words: Wording) -> Text:
    """Why no data value is in all of the ranges."""
    match ranges:
        case [owl.OneOf((one,)), owl.OneOf((other,))]:
            return say(words.names([one, other]), " are different values")
        case [owl.OneOf((value,)), owl.OneOf(others)] | [owl.OneOf(others), owl.OneOf((value,))]:
            return say(words.code(value), " is not among ", words.names(others))
        case [owl.OneOf((value,)), other] | [other, owl.OneOf((value,))]:
            outside = other.operand if isinstance(other, owl.Not) else owl.Not(other)
            return say(words.code(value), " ", words.predicate(outside))
    both = "both " * (len(ranges) == 2)
    narrowed = [each for each in ranges if isinstance(each, owl.Restricted)]
    if len(narrowed) == len(ranges) and len({each.datatype for each in narrowed}) == 1:
        facets = [facet for each in narrowed for facet in each.facets]
        both = "both " * (len(facets) == 2)
        return say("no ", words.code(narrowed[0].datatype), f" is {both}", words.names(facets))
    return say(f"no value is in {both}", words.names(ranges))
