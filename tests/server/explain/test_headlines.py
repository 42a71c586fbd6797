"""Every number in the sentence of a random counting conflict follows from its axioms.

Anything follows of an empty class, so it must follow from fewer than all of them.
"""

import random
import re

from owltally.explain.claims import conjuncts
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.inference.queries import Queries

from tests.server.explain.support import Checked, manchester

KINDS = ["A", "B", "D", "(A or B)", "(A and B)", "owl:Thing"]
IN = r"(?: in `([^`]*)`)?"
VALUES = rf"(?:different )?`r` values?{IN}"
SUM = r"(?:[\d +×]+ = )?(\d+)"
ROOM = "(?:can have at most|the limits leave room for only|only|there is room for only)"
SHORTAGE = re.compile(rf"each needs {SUM} {VALUES}, but {ROOM} {SUM}(?: exists?)?")
EITHER = re.compile(rf"each needs (\d+) {VALUES} or (\d+) {VALUES}, but can have at most (\d+){IN}")
OVERLAP = re.compile(
    rf"each has at most (\d+) {VALUES}, with at least (\d+){IN} and (\d+){IN}, "
    r"so [\d +−]+ = (\d+) must be both, but at most (\d+) may"
)
# These speak of one case, or of weighted sums, and claim no number of values.
HEDGED = ("in one of them", "counting overlaps", "overlaps, but", "in whole numbers")


def conflicting(rng):
    def bound(keyword, low, high):
        return f"(r {keyword} {rng.randint(low, high)} {rng.choice(KINDS)})"

    def said():
        return rng.choice(
            [
                bound("min", 2, 6),
                bound("min", 2, 6),
                bound("max", 1, 7),
                f"{bound('min', 3, 9)} or {bound('min', 3, 9)}",
                f"{bound('max', 1, 3)} or {bound('max', 1, 3)}",
                "E or F",
                "(r only {a, b}) or (r only {c})",
                "(r min 4 A) and (r min 5 B) and (r max 7) and (r max 1 (A and B))",
            ]
        )

    rows = [f"Class: C SubClassOf: {said()}" for _ in range(3)]
    rows += [f"Class: {name} SubClassOf: {bound('min', 3, 9)}" for name in "EF"]
    rows += rng.sample(
        ["Class: D SubClassOf: A", "DisjointClasses: A, B", "DisjointClasses: B, D"], 1
    )
    return "\nObjectProperty: r Individual: a Individual: b Individual: c\n" + "\n".join(rows)


def claimed(clause):
    """What the clause says of each member, as class expressions; None if it is of no known form."""

    def bound(keyword, count, kind):
        return f"(r {keyword} {count} ({kind or 'owl:Thing'}))"

    if found := SHORTAGE.fullmatch(clause):
        need, kind, room = found.groups()
        return [bound("min", need, kind), bound("max", room, kind)]
    if found := EITHER.fullmatch(clause):
        one, its, other, theirs, room, kind = found.groups()
        return [
            f"{bound('min', one, its)} or {bound('min', other, theirs)}",
            bound("max", room, kind),
        ]
    if found := OVERLAP.fullmatch(clause):
        total, kind, one, its, other, theirs, shared, room = found.groups()
        both = f"({its or 'owl:Thing'}) and ({theirs or 'owl:Thing'})"
        sizes = [bound("max", total, kind), bound("min", one, its), bound("min", other, theirs)]
        return [*sizes, bound("min", shared, both), bound("max", room, both)]
    return None


def follows_from_a_part(expression, conflict):
    text = manchester(f"\nObjectProperty: r Class: C SubClassOf: {expression}")
    [claim] = [each.axiom for each in Checked(text).document.statements]
    pieces = [p.needed for each in conflict.narrowed for p in conjuncts(Claim(each, each))]
    parts = (Queries([p for p in pieces if p is not each], Budget(60)) for each in pieces)
    subject = conflict.subject
    return any(part.is_satisfiable(subject) and part.entails(claim) for part in parts)


def test_every_number_in_a_headline_is_entailed():
    checked_claims = 0
    for seed in range(40):
        checked = Checked(manchester(conflicting(random.Random(seed))))
        for index, conflict in enumerate(checked.conflicts[:2]):
            sentence = checked.sentence(index)
            clause = sentence.partition(": ")[2].removesuffix(".")
            if conflict.subject != owl.Class("http://example.org/t#C"):
                continue
            for terms, total in re.findall(r"([\d +−×]+) = (\d+)", clause):
                assert eval(terms.replace("−", "-").replace("×", "*")) == int(total), sentence
            claims = claimed(clause)
            if claims is None:
                # What remains quotes an axiom's own alternatives, or has no number.
                is_quoted = "would have to be" in clause or "given" in clause
                is_hedged = any(each in clause for each in HEDGED)
                assert is_quoted or is_hedged or not re.search(r"\d", clause), (seed, sentence)
            for each in claims or ():
                assert follows_from_a_part(each, conflict), (seed, sentence, each)
                checked_claims += 1
    assert checked_claims > 30
