import os

import pytest

from tests.server.lsp.editing import eventually
from tests.server.lsp.samples import BOUNDS, CANOE, LOWER, UPPER

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_a_conflict_is_squiggled_in_each_file_and_on_the_import(any_editor):
    upper = any_editor.open("parts/upper.omn", UPPER)
    upper.close()
    lower = any_editor.open("lower.omn", LOWER)
    assert await lower.checked() == "conflicts"
    assert lower.codes == {"unsatisfiable-class"}
    assert lower.squiggled() == ["<http://example.org/upper>", "Small", "hasSeat min 3 Seat"]
    assert upper.squiggled() == ["hasSeat max 2 Seat"]
    lower.close()
    await eventually(lambda: upper.diagnostics == [])


async def test_an_unsaved_buffer_wins_over_the_disk_until_it_is_closed(editor):
    editor.configure(reasonOn="pause")
    upper, lower = editor.open("upper.omn", UPPER), editor.open("lower.omn", LOWER)
    assert await lower.checked() == "conflicts"
    upper.replace("max 2", "max 3")
    await eventually(lambda: lower.status.state == "consistent")
    await lower.checked()
    assert lower.diagnostics == upper.diagnostics == []
    upper.close()
    assert await lower.checked() == "conflicts"


async def test_a_buffer_that_was_never_saved_can_be_imported(editor):
    lower = editor.open("lower.omn", LOWER)
    assert await lower.checked() == "unknown"
    upper = editor.open_unsaved("upper.omn", UPPER)
    assert await lower.checked() == "conflicts"
    assert upper.squiggled() == ["hasSeat max 2 Seat"]
    upper.close()
    assert await lower.checked() == "unknown"


async def test_typing_the_iri_that_another_file_imports_supplies_it(editor):
    editor.configure(reasonOn="pause")
    upper = editor.open("upper.omn", UPPER.replace("org/upper", "org/up"))
    lower = editor.open("lower.omn", LOWER)
    assert await lower.checked() == "unknown"
    upper.replace("org/up", "org/upper")
    await eventually(lambda: lower.status.state == "conflicts")


async def test_a_change_on_disk_checks_the_importers_again(editor):
    assert editor.registrations[0].method == "workspace/didChangeWatchedFiles"
    lower = editor.open("lower.omn", LOWER)
    assert await lower.checked() == "unknown"
    assert lower.codes == {"missing-import"}
    editor.touch(editor.write("upper.omn", UPPER))
    assert await lower.checked() == "conflicts"
    editor.touch(editor.write("upper.omn", UPPER.replace("max 2", "max 30")))
    assert await lower.checked() == "consistent"


async def test_a_name_that_no_import_declares_is_warned_of(editor):
    editor.write("upper.omn", UPPER)
    lower = editor.open("lower.omn", LOWER.replace("Small", "Smal"))
    await eventually(lambda: lower.squiggled("undeclared-name") == ["Smal"])


async def test_a_conflict_within_an_open_import_is_squiggled_once(editor):
    upper = editor.open("upper.omn", UPPER + "    SubClassOf: hasSeat min 4 Seat\n")
    lower = editor.open("lower.omn", LOWER.replace("min 3", "min 1"))
    await lower.checked()
    await upper.checked()
    assert upper.squiggled() == ["hasSeat max 2 Seat", "hasSeat min 4 Seat"]


async def test_one_file_under_two_uris_keeps_both_right(editor):
    first = editor.open("canoe.omn", CANOE)
    spelt_otherwise = first.uri.replace("canoe.omn", "./c%61noe.omn")
    second = editor.open_unsaved("canoe.omn", "\n\n" + CANOE, spelt_otherwise)
    assert (await first.checked(), await second.checked()) == ("conflicts", "conflicts")
    second.edit(0, 0, "# moved down\n")
    await second.shown()
    assert first.squiggled() == second.squiggled() == BOUNDS
    assert "line 7]" in await first.hover("max 2") and "line 10]" in await second.hover("max 2")
    first.replace("max 2", "max 3")
    first.save()
    assert (await first.checked(), first.squiggled()) == ("consistent", [])
    assert second.squiggled() == BOUNDS
    first.close()
    assert (await second.checked(), second.squiggled()) == ("conflicts", BOUNDS)


@pytest.mark.skipif(os.name != "posix", reason="needs links")
async def test_importers_see_the_link_once_the_file_itself_is_closed(editor):
    upper, lower = editor.open("upper.omn", UPPER), editor.open("lower.omn", LOWER)
    (editor.folder / ".link.omn").symlink_to(upper.path)
    link = editor.open_unsaved(".link.omn", UPPER.replace("max 2", "max 3"))
    assert (await link.checked(), await lower.checked()) == ("consistent", "conflicts")
    assert (upper.squiggled(), link.squiggled()) == (["hasSeat max 2 Seat"], [])
    upper.close()
    assert await lower.checked() == "consistent"
