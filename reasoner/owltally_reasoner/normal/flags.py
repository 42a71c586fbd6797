"""Properties that serve only as flags, which is how OWL Lite says "not".

With `A ≡ p min 1` and `B ≡ p max 0`, and nothing else said of `p`, any set of elements can be the
ones that have a value. So `A` can stand for `p min 1`, and `B` unfolds lazily as `not A`. Read as
written, each such pair would be a choice at every node.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Class, DataProperty, ObjectProperty, Term

_NOTHING_SAID = owl.SubClassOf(owl.NOTHING, owl.THING)


def _test(term: Term) -> tuple[ObjectProperty | DataProperty, bool] | None:
    """The property, if the term asks only whether it has a value; and whether it says yes."""
    match term:
        case owl.Some(name, filler) | owl.Min(1, name, filler):
            has_value = True
        case owl.Max(0, name, filler) | owl.Exactly(0, name, filler):
            has_value = False
        case _:
            return None
    if isinstance(name, owl.Inverse) or name.iri.startswith(owl.OWL):
        return None
    return (name, has_value) if filler in (owl.THING, owl.ANY_LITERAL) else None


class Flags:
    def __init__(self, axioms: Sequence[Axiom]) -> None:
        self.meanings: dict[owl.Entity, tuple[int, owl.Expression]] = {}  # with its axiom's number
        named = [
            (number, name, _test(other))
            for number, axiom in enumerate(axioms)
            if type(axiom) is owl.EquivalentClasses and len(axiom.operands) == 2
            for name, other in (axiom.operands, axiom.operands[::-1])
            if type(name) is Class
        ]
        denied = {test[0] for _, _, test in named if test and not test[1]}
        if not denied:
            return
        other_uses: Counter[Term] = Counter()
        for _, term in (each for axiom in axioms for each in owl.walk(axiom)):
            if test := _test(term):
                other_uses[test[0]] -= 1
            elif isinstance(term, ObjectProperty | DataProperty):
                other_uses[term] += 1
        # The class that has a further definition stays, since a class unfolds by one alone.
        definitions = Counter(name for _, name, _ in named)
        for number, name, test in sorted(named, key=lambda each: -definitions[each[1]]):
            if test and test[0] in denied and not other_uses[test[0]]:
                self.meanings.setdefault(test[0], (number, name if test[1] else owl.Not(name)))

    def without(self, axiom: Axiom, number: int) -> tuple[Axiom, list[int]]:
        """The axiom with classes for flags, and the numbers of the axioms that allow that."""
        used: dict[int, None] = {}
        for path, term in list(owl.walk(axiom)):
            if (test := _test(term)) and test[0] in self.meanings:
                source, meaning = self.meanings[test[0]]
                if source == number:
                    return _NOTHING_SAID, []
                used[source] = None
                axiom = owl.replace_at(axiom, path, meaning if test[1] else owl.Not(meaning))
        return axiom, list(used)
