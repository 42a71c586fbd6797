import pytest
from lsprotocol import types

from tests.server.pipeline.test_blame import MENU

pytestmark = pytest.mark.asyncio(loop_scope="session")


def marked(tab, severity):
    return [tab.under(each.range) for each in tab.diagnostics if each.severity == severity]


async def test_the_eu_example_is_one_error_and_hints_with_the_same_fixes(editor, examples):
    tab = editor.open("eu.omn", (examples / "eu.omn").read_text())
    await tab.checked()
    [error] = marked(tab, types.DiagnosticSeverity.Error)
    assert error.startswith("{Austria")
    assert len(marked(tab, types.DiagnosticSeverity.Hint)) == len(tab.diagnostics) - 1 == 32
    on_error, on_hint = [await tab.fixes(each) for each in ("Austria", "some Member7")]
    assert on_error and [each.title for each in on_error] == [each.title for each in on_hint]


async def test_an_edit_that_brings_many_conflicts_is_one_error_and_can_be_taken_back(editor):
    tab = editor.open("menu.omn", MENU)
    assert await tab.checked() == "consistent"
    tab.replace("Range: Topping", "Range: Roma")
    tab.save()
    await tab.checked()
    assert marked(tab, types.DiagnosticSeverity.Error) == ["Roma"]
    ranges = [str(each.range) for each in tab.diagnostics if each.code == "unsatisfiable-class"]
    assert len(ranges) == len(set(ranges)) > 1
    actions = await tab.fixes("Roma")
    assert actions[0].title.startswith("Change back to `Topping`") and len(actions) <= 8
    tab.apply(actions[0])
    assert tab.text == MENU
