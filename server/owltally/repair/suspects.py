"""The parts of a conflict that a repair may change, and a quick test of a change."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Conflict, refutes
from owltally_reasoner.diagnosis.blame.ranking import Blame
from owltally_reasoner.owl import Axiom, Path, Term

from owltally.explain.wording import Wording
from owltally.repair.changes import Change

MOST_DOUBLINGS = 40

# A change can be asked for again, once more axioms are known to share in the conflict.
Search: TypeAlias = Callable[[], Change | None]


def given(change: Change) -> Search:
    return lambda: change


class Part(NamedTuple):
    axiom: Axiom
    path: Path
    term: Term
    needed: Axiom  # as much of the axiom as the conflict needs
    is_claimed: bool  # False where the axiom says more as the part grows, as under a `not`


class Suspects:
    """The parts of one axiom that a conflict needs."""

    def __init__(
        self, conflict: Conflict, axiom: Axiom, blame: Blame, words: Wording, budget: Budget
    ) -> None:
        self.conflict = conflict
        self.axiom = axiom
        self.blame = blame
        self.words = words
        self.budget = budget
        self.context: list[Axiom] = list(conflict.axioms)
        self.parts = list(self._parts_of(conflict.axioms.index(axiom)))

    def _parts_of(self, index: int) -> Iterator[Part]:
        conflict, axiom = self.conflict, self.axiom
        needed = conflict.narrowed[index] if conflict.narrowed else axiom
        focus = set(conflict.focus[index]) if conflict.focus else set()
        on_the_way = {path[:length] for path in focus for length in range(len(path))}
        pending: list[tuple[Path, Term, bool, bool]] = [((), axiom, True, not focus)]
        while pending:
            path, term, is_claimed, is_inside = pending.pop()
            yield Part(axiom, path, term, needed, is_claimed)
            for step, inner in enumerate(owl.parts(term)):
                below = (*path, step)
                if is_inside or below in focus or below in on_the_way:
                    flips = _flips(term, step, needed)
                    pending.append((below, inner, is_claimed != flips, is_inside or below in focus))

    def survives(self, change: Change) -> bool:
        """Whether the conflict's own axioms still contradict each other after the change."""
        return refutes(change.applied_to(self.context), self.conflict.subject, self.budget)

    def least(self, change_by: Callable[[int], Change], guess: int, most: int) -> Change | None:
        """The change by the least amount, from 1 to `most`, that the conflict does not survive."""
        if most < 1:
            return None
        too_little, enough = 0, max(1, min(guess, most))
        for _ in range(MOST_DOUBLINGS):
            if not self.survives(change_by(enough)):
                break
            if enough == most:
                return None
            too_little, enough = enough, min(2 * enough, most)
        else:
            return None
        trial = enough - 1  # a tally's guess is usually right
        while trial > too_little:
            if self.survives(change_by(trial)):
                too_little = trial
            else:
                enough = trial
            trial = (too_little + enough) // 2
        return change_by(enough)

    @property
    def shortfall(self) -> int:
        tallies = self.conflict.tallies
        return max(1, tallies[0].total_needed - tallies[0].total_available) if tallies else 1

    def of_kind(self, *kinds: type) -> Sequence[Part]:
        return [part for part in self.parts if isinstance(part.term, kinds)]


def _flips(term: Term, step: int, needed: Axiom) -> bool:
    if isinstance(term, owl.EquivalentClasses) and isinstance(needed, owl.SubClassOf):
        operand = term.operands[step]
        if isinstance(needed.sup, owl.Class) and needed.sup in term.operands:
            return operand != needed.sup
        return operand == needed.sub
    if isinstance(term, owl.SubClassOf | owl.HasKey):
        return step == 0
    return isinstance(term, owl.Not | owl.Max | owl.DisjointClasses)
