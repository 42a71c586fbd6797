"""A tally as rows: what is needed, what is available, and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.owl import Axiom, Trait
from owltally_reasoner.refutation import Counted, Tally, TallyLine

from owltally.explain.claims import conjuncts, stated, told_together
from owltally.explain.model import Row, Table, Text
from owltally.explain.sources import distinct
from owltally.explain.story.ordering import in_order
from owltally.explain.tally.bounds import Bounds, cited_by, is_pooled, product, taken_together
from owltally.explain.text import after, joined, listed, number, plural, say
from owltally.explain.wording import Wording

MOST_ROWS = 6
MOST_CLAUSES = 6


class TableWriter:
    """Gives each reason once, where it first matters. `cited` has the axioms given so far."""

    def __init__(self, claims: Sequence[Claim], words: Wording) -> None:
        self.cited: set[Axiom] = set()
        self._words = words
        self._pieces = {claim.written: conjuncts(claim) for claim in claims}
        self._position = {claim.written: index for index, claim in enumerate(claims)}
        self._confined: set[Axiom] = set()
        self._said: set[Claim] = set()
        self._stating: dict[int, list[Claim]] = {}  # by the id of a line
        self._leading: dict[int, list[Claim]] = {}  # why the subject is in the bound's class
        self._start: owl.Entity | None = None

    def table(self, tally: Tally, caption: Text = ()) -> Table:
        subject = tally.subject
        self._start = named_part(subject) if isinstance(subject, owl.Expression) else subject
        self._find_bounds(tally)
        self._confined = set(tally.confined)
        # What confines one value to some places also keeps others from them; say it as the first.
        apart = [axiom for axiom in tally.apart if axiom not in self._confined]
        needed = self._side("needed", tally.needed, apart, tally)
        available = self._side("available", tally.available, tally.confined, tally)
        return Table((*needed, *available), caption)

    def _find_bounds(self, tally: Tally) -> None:
        """Tells the places where the bounds are written from the steps that lead to them."""
        written: dict[tuple[object, ...], list[Claim]] = {}
        for axiom in cited_by(tally):
            for piece in self._pieces[axiom]:
                for bound in _bounds_in(piece.needed):
                    written.setdefault(bound, []).append(piece)
        for lines, is_need in ((tally.needed, True), (tally.available, False)):
            for line in lines:
                pieces = written.get((is_need, line.count, line.property, line.filler), [])
                own = [piece for piece in pieces if piece.written in line.axioms]
                self._stating[id(line)] = own or pieces
                self._said.update(own or pieces)
        for lines in (tally.needed, tally.available):
            for bounds in taken_together(lines)[: MOST_ROWS - 1]:
                self._leading[id(bounds.first)] = self._way_to(self._heir_of(bounds), bounds)

    def _heir_of(self, bounds: Bounds) -> owl.Class | None:
        """The class that the bounds are written for, if the subject only inherits them."""
        stating = [self._stating[id(line)] for line in bounds.lines]
        owners = {owl.parts(piece.needed)[0] for pieces in stating for piece in pieces}
        if len(owners) != 1 or not all(stating) or bounds.is_loose or bounds.first.owner:
            return None
        owner = owners.pop()
        is_inherited = isinstance(owner, owl.Class) and owner not in (owl.THING, self._start)
        return owner if isinstance(owner, owl.Class) and is_inherited else None

    def _way_to(self, kind: owl.Term | None, bounds: Bounds) -> list[Claim]:
        """The steps, not yet said, that lead from the subject up to `kind`."""
        below: dict[owl.Term | None, Claim] = {}
        for piece in (each for axiom in bounds.axioms for each in self._pieces[axiom]):
            if isinstance(piece.needed, owl.SubClassOf | owl.ClassAssertion):
                said = owl.parts(piece.needed)[-1]
                for name in said.operands if isinstance(said, owl.And) else (said,):
                    below.setdefault(name, piece)
        way: list[Claim] = []
        while kind in below and kind != self._start and len(way) < MOST_CLAUSES:
            way.append(below.pop(kind))
            kind = owl.parts(way[-1].needed)[0]
        new = [piece for piece in reversed(way) if piece not in self._said]
        self._said.update(new)
        return new

    def _side(
        self, side: str, lines: Sequence[TallyLine], shared: Sequence[Axiom], tally: Tally
    ) -> list[Row]:
        groups = taken_together(lines)
        is_need = side == "needed"
        rows = [self._row(bounds, is_need, tally) for bounds in groups[: MOST_ROWS - 1]]
        rest = groups[MOST_ROWS - 1 :]
        if len(rest) == 1:
            rows.append(self._row(rest[0], is_need, tally))
        elif rest:
            axioms = [axiom for bounds in rest for axiom in bounds.axioms]
            self._take(axioms)
            more = say(f"{number(len(rest))} more bounds", self._words.lines(axioms))
            rows.append((number(sum(bounds.total for bounds in rest)), more))
        reasons = self._reasons(shared)
        if len(rows) <= 1:
            amount, because = rows[0] if rows else ("0", ())
            if groups and groups[0].first.individual and self._lists(groups[0], shared, reasons):
                because = () if because == self._words.names(groups[0].names) else because
            elif groups and (apart := self._of_the_same(groups[0], because, reasons)):
                because, reasons = say(because, ", which are ", apart), ()
            return [Row(side, amount, joined([each for each in (because, reasons) if each], "; "))]
        total = sum(bounds.total for bounds in groups)
        return [
            Row(side, *rows[0]),
            *[Row("", f"+ {amount}", because) for amount, because in rows[1:]],
            Row("", f"= {number(total)}", reasons),
        ]

    def _lists(self, bounds: Bounds, axioms: Sequence[Axiom], reasons: Text) -> bool:
        """Whether the reasons name just these individuals, so that the row need not."""
        if after(reasons, self._words.names(bounds.names)) is not None:
            return True
        terms = (t for a in axioms for piece in self._pieces[a] for _, t in owl.walk(piece.needed))
        names = set(bounds.names)
        return bool(reasons) and any(
            isinstance(t, owl.OneOf) and set(t.members) == names for t in terms
        )

    def _of_the_same(self, bounds: Bounds, because: Text, reasons: Text) -> Text | None:
        """What the reasons say of the names with which the row has just ended."""
        if len(bounds.lines) < 2:
            return None
        names = self._words.names(bounds.names)
        ending = say(names, self._words.lines(self._written(bounds)))
        is_last = because[-len(ending) :] == ending
        return after(reasons, say(names, " are ")) if is_last else None

    def _written(self, bounds: Bounds) -> list[Axiom]:
        return distinct(piece.written for line in bounds.lines for piece in self._stating[id(line)])

    def _row(self, bounds: Bounds, is_need: bool, tally: Tally) -> tuple[str, Text]:
        line = bounds.first
        amount = number(bounds.total)
        if line.weight > 1:
            amount = f"{number(line.weight)} × {number(bounds.total // line.weight)}"
        elif line.count > 1 and len(bounds.lines) > 1:
            amount = f"{number(len(bounds.lines))} × {number(line.count)}"
        stating = self._written(bounds)
        self.cited.update(stating)
        because = say(self._counted(bounds, is_need, tally), self._words.lines(stating))
        if line.weight > 1:
            because = say(
                because, ", each" if bounds.lines[1:] else ",", " counted ", _times(line.weight)
            )
        if line.individual is not None and is_need:
            names = set(bounds.names)
            is_census = tally.subject is None
            facts = [
                piece.written
                for axiom in tally.confined
                for piece in self._pieces[axiom]
                if _is_about(piece.needed, names) or (is_census and _asks(piece.needed))
            ]
            reasons = self._reasons([*bounds.axioms, *facts])
            if reasons and because == self._words.names(bounds.names):
                return amount, reasons
        else:
            reasons = self._reasons(bounds.axioms, confining=not is_need)
        way = [told_together([each], self._words) for each in self._leading.get(id(line), ())]
        return amount, joined([*way, because, *[reasons] * bool(reasons)], "; ")

    def _counted(self, bounds: Bounds, is_need: bool, tally: Tally) -> Text:
        line, words = bounds.first, self._words
        if bounds.is_loose and line.counted is Counted.VALUES:
            return say("the values ", words.names(bounds.names))
        if bounds.is_loose:
            example = self._counted(Bounds((line,)), is_need, tally)
            return say(example, f", and {number(len(bounds.lines) - 1)} more like that")
        filler = line.filler or owl.THING
        amount = f"{'at least' if is_need else 'at most'} {number(line.count)}"
        match line.counted:
            case Counted.RESTRICTION if line.property is not None:
                kind: type[owl.Min | owl.Max] = owl.Min if is_need else owl.Max
                if line.owner is not None:
                    owners = say("each of " * (len(bounds.lines) > 1), words.names(bounds.names))
                    return say(
                        owners, " ", words.predicate(kind(line.count, line.property, filler))
                    )
                return self._restriction(bounds, kind(line.count, line.property, filler), amount)
            case Counted.INDIVIDUAL:
                is_local = tally.subject is not None and any(n.property for n in tally.needed)
                is_behind = is_need and is_local
                taken = ", which is a value already" * (is_behind and len(bounds.lines) == 1)
                return say(words.names(bounds.names), taken)
            case Counted.NEIGHBOUR if not is_need:
                return ("the one element that they can be",)
            case Counted.NEIGHBOUR:
                kinds = named_part(filler)
                who = say("the ", words.code(kinds)) if kinds else ("the thing",)
                return say(who, " that it is reached from, which is a value already")
            case Counted.SELF:
                return ("itself, as its own value",)
            case Counted.VALUES:
                return say("all the values in ", words.code(filler))
            case Counted.KEYS if len(line.factors) == 1:
                return say("the choices for ", words.code(line.factors[0][0]))
            case Counted.KEYS:
                choices = [say(f"{number(n)} for ", words.code(name)) for name, n in line.factors]
                return say("the choices are ", listed(choices), f", and {product(line)}")
            case Counted.MEMBERS if is_pooled(line):
                return say("the places open to whatever ", words.predicate(filler))
            case Counted.ROOM:
                fit = f"however they are placed, {amount} can go to "
                return say(fit, "each of " * bool(bounds.lines[1:]), words.names(bounds.names))
            case Counted.PAIRS if line.property is not None:
                return say(
                    "each ",
                    words.code(line.property),
                    " link fills two places, so their total is even",
                )
            case Counted.CASE:
                return say("in this case, ", amount, words.that(filler, 2))
        return say(amount, " ", plural(line.count, "thing"), words.that(filler, 2))

    def _restriction(self, bounds: Bounds, bound: owl.Min | owl.Max, amount: str) -> Text:
        words, heir = self._words, self._heir_of(bounds)
        stating = self._stating[id(bounds.first)]
        if stating and isinstance(stating[0].needed, owl.Characteristic) and not bounds.lines[1:]:
            return stated(stating[0].needed, words)
        every = say("every ", words.code(heir)) if heir else ()
        if isinstance(bound.property, owl.Inverse) and len(bounds.lines) == 1:
            return say(every or "it", " ", words.predicate(bound))
        values = say(amount, " ", words.values(bound.property, bound.count))
        which = words.that(bound.filler, 2)
        if len(bounds.lines) > 1:
            which = say(" in each of ", words.names(bounds.names))
            if isinstance(bound, owl.Min) and bound.count == 1:
                values = say(words.a(bound.property), " value")
        return say(every, " has " * bool(every), values, which)

    def _reasons(self, axioms: Iterable[Axiom], confining: bool = True) -> Text:
        # An enumeration is where a line of reasons ends.
        claims = sorted(self._take(axioms, confining), key=lambda each: _enumerates(each.needed))
        groups = [line.claims for line in in_order(claims, self._start)]
        shown = groups if len(groups) <= MOST_CLAUSES else groups[: MOST_CLAUSES - 2]
        clauses = [told_together(group, self._words) for group in shown]
        if rest := {claim.written: None for group in groups[len(shown) :] for claim in group}:
            more = f"and {number(len(rest))} more {plural(len(rest), 'axiom')}"
            clauses.append(say(more, self._words.lines(rest)))
        return joined(clauses, "; ")

    def _take(self, axioms: Iterable[Axiom], confining: bool = True) -> list[Claim]:
        """What is not yet said of the axioms, in the order of the file.

        Without `confining`, an `only` that is part of a longer axiom waits for the other side.
        """
        ordered = sorted(distinct(axioms), key=self._position.__getitem__)
        new = [each for axiom in ordered for each in self._pieces[axiom] if each not in self._said]
        if not confining:
            new = [c for c in new if c.written not in self._confined or not _is_only(c.needed)]
        self.cited.update(ordered)
        self._said.update(new)
        return new


def _is_only(axiom: Axiom) -> bool:
    return isinstance(owl.parts(axiom)[-1], owl.Only)


def _enumerates(axiom: Axiom) -> bool:
    return isinstance(owl.parts(axiom)[-1], owl.OneOf)


def _asks(axiom: Axiom) -> bool:
    return isinstance(axiom, owl.SubClassOf) and isinstance(axiom.sup, owl.Some | owl.Min)


def _is_about(axiom: Axiom, individuals: set[owl.Term]) -> bool:
    match axiom:
        case owl.ClassAssertion(individual):
            return individual in individuals
        case owl.SubClassOf(owl.OneOf(members)):
            return individuals.issuperset(members)
        case owl.PropertyAssertion(subject, _, value):
            return subject in individuals or value in individuals
    return False


def _bounds_in(axiom: Axiom) -> Iterator[tuple[object, ...]]:
    """Whether it is a lower one, the count, the property and the filler, of an axiom's bound."""
    match axiom:
        case owl.Characteristic(owl.DataProperty() as data, Trait.FUNCTIONAL):
            yield False, 1, data, owl.ANY_LITERAL
        case owl.Characteristic(role, Trait.FUNCTIONAL):
            yield False, 1, role, owl.THING
        case owl.Characteristic(owl.ObjectProperty() as role, Trait.INVERSE_FUNCTIONAL):
            yield False, 1, owl.Inverse(role), owl.THING
    match owl.parts(axiom)[-1] if isinstance(axiom, owl.SubClassOf | owl.ClassAssertion) else None:
        case owl.Some(prop, filler):
            yield True, 1, prop, filler
        case owl.Min() | owl.Max() | owl.Exactly() as bound:
            for is_lower, other in ((True, owl.Max), (False, owl.Min)):
                if not isinstance(bound, other):
                    yield is_lower, bound.count, bound.property, bound.filler


def named_part(expression: owl.Expression) -> owl.Class | None:
    """The first named class among those that something is known to be in."""
    operands = expression.operands if isinstance(expression, owl.And) else (expression,)
    return next((e for e in operands if isinstance(e, owl.Class) and e != owl.THING), None)


def _times(weight: int) -> str:
    return "twice" if weight == 2 else f"{number(weight)} times"
