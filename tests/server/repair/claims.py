"""Checks what the title of a fix claims, on the edited text and with a fresh reasoner."""

import re
from collections import Counter
from itertools import pairwise

from owltally_reasoner.diagnosis import refutes

from tests.server.explain.support import Checked

ENDING = re.compile(r": (no|\d+) (?:other )?conflicts? remains?$")
COMMENT = re.compile(r"# note \d+")


def assert_rest_untouched(before, after, fix):
    """No edit falls inside an axiom that the fix leaves as it is."""
    still_said = Counter(each.axiom for each in after.statements)
    said = Counter(each.axiom for each in before.statements)
    for statement in before.statements:
        start, end = statement.span
        if still_said[statement.axiom] >= said[statement.axiom]:
            assert not any(start < edit.span.end and edit.span.start < end for edit in fix.edits), (
                fix
            )
    assert list(after.annotations) == list(before.annotations)


def check_fixes(before, index):
    conflict, fixes = before.conflicts[index], before.fixes(index)
    for fix in fixes:
        assert all(one.span.end < two.span.start for one, two in pairwise(fix.edits)), fix
        text = fix.applied_to(before.text)
        after = Checked(text, before.name, seconds=10 * before.seconds)
        context = f"{fix.title}\n{text}"
        assert len(after.document.problems) <= len(before.document.problems), context
        assert COMMENT.findall(text) == COMMENT.findall(before.text), context
        assert_rest_untouched(before.document, after.document, fix)
        if "\r\n" in before.text:
            assert not re.search(r"(?<!\r)\n|\r(?!\n)", text), context

        claimed = ENDING.search(fix.title)[1]
        assert len(after.conflicts) == (0 if claimed == "no" else int(claimed)), context
        kept = [axiom for axiom in conflict.axioms if axiom in after.axioms]
        assert not refutes(kept, conflict.subject), context
        if before.diagnosis.consistent:
            assert after.diagnosis.consistent, context
            assert set(after.diagnosis.empty_classes) <= set(before.diagnosis.empty_classes)
    return fixes
