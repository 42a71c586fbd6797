"""The shared cases and families: what each explanation must say, and that its fixes hold."""

# ruff: noqa: E501

import subprocess

import pytest

from tests.server.explain.support import Checked
from tests.server.repair.claims import check_fixes

# Words of the sentence, and the start of the best fix.
CASES = {
    "big-cardinalities.omn": ("420 + 180 + 50 = 650", "at most 600", "Raise `hasPlace max 600 Place` to `max 650`"),
    "builtin-prefixes.omn": ("needs 2", "at most 1", "Lower"),
    "dl-assertions.dl": ("`noor` has 3", "at most 2", "Raise `≤2 supervises.Student` to `≤3`"),
    "dl-counting.dl": ("3 + 2 = 5", "at most 4", "Lower"),
    "dl-latex.dl": ("1 + 1 = 2", "at most 1", "Drop `≥1 writtenBy.Junior`"),
    "dl-nominals.dl": ("needs 4", "only 3 exist", "Lower"),
    "dl-two-domains.dl": ("must be both a `Gardener` and a `Device`", "Join"),
    "empty-property.omn": ("`understudyFor` cannot relate anything", "Allow"),
    "facet-conflict.omn": ("allows one value", "no `xsd:integer` is both `> 2000` and `<= 500`", "Move"),
    "functional-merge.omn": ("`grownIn` allows one value", "declared different", "Comment out `houseBlend"),
    "general-axiom.omn": ("`FluelessHeater` and a `NeedsFlue`", "Comment out"),
    "independent-conflicts.omn": ("needs 6", "at most 4", "Lower"),
    "key-clash.omn": ('both have `chipNumber` `"985-114"`', "the same", "Comment out"),
    "long-axiom.omn": ("needs 4", "at most 3", "Lower"),
    "manchester-text.owl": ("`line4 stopsAt eastYard`, but `eastYard` is a `Depot`", "Comment out `line4"),
    "numeric-ids.omn": ("'peat core'", "'sample'", "'sampling'", "Allow"),
    "order-and-names-1.omn": ("needs 2", "only 1 exists", "Lower"),
    "order-and-names-2.omn": ("needs 2", "only 1 exists", "Lower"),
    "pigeonhole.omn": ("4 different", "3 × 1 = 3", "Raise"),
    "quoted-labels.omn": ("'tandem sea kayak'", "needs 2", "at most 1", "Lower"),
    "root-and-derived.omn": ("`Pontoon`", "Comment out `Pontoon"),
    "two-domains.omn": ("whatever has a `dueOn` value must be both", "Join the domains of `dueOn` as `Book or Film`"),
}  # fmt: skip
FAMILIES = {
    "abox-pigeons 15 unsat": ("16 different individuals", "only 15 exist", "Add a new name, `hole16`"),
    "ca-provinces unsat": ("needs 11", "only 10 exist", "Add a new name"),
    "capacity 10 unsat": ("31 different", "3 × 10 = 30", "Raise `inverse staysIn max 10 Guest` to `max 11`"),
    "eu-members unsat": ("needs 29", "only 28 exist", "Add a new name"),
    "hall 20 unsat": ("needs 5", "only 4 to choose from", "Add a new name"),
    "numbers 1 unsat": ("40 + 25 = 65", "at most 64", "Raise `R max 64 Item` to `max 65`"),
    "numbers 10000 class": ("400,000 + 250,000 = 650,000", "at most 649,999", "Raise"),
    "parity 10 class": ("more than 9 and less than 10", "Raise"),
    "seats 15 unsat": ("need 16", "only 15 exist", "Add a new name, `seat16`"),
    "testont 10 unsat": ("needs 11", "only 10 exist", "Add a new name, `o11`"),
    "testont 10 class": ("needs 11", "only 10 exist", "Add a new name, `o11`"),
    "worked-example unsat": ("`x` and `o2` would have to be the same", "Comment out `x Type A`"),
}  # fmt: skip


def check(checked, expected):
    *words, best = expected
    assert all(each in checked.sentence() for each in words), checked.sentence()
    fixes = [check_fixes(checked, index) for index in range(len(checked.conflicts))]
    assert all(fixes) and fixes[0][0].title.startswith(best), fixes[0][0].title


@pytest.mark.parametrize("name", CASES)
def test_a_case(shared, name):
    check(Checked((shared / "cases" / name).read_text(encoding="utf-8"), name), CASES[name])


@pytest.mark.parametrize("arguments", FAMILIES)
def test_a_family(shared, arguments):
    command = [shared / "tools" / "families", *arguments.split()]
    text = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    check(Checked(text), FAMILIES[arguments])
