"""Roots and modules in the editor."""

import ast
import os

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.fleet import FLEET, ontology
from tests.server.lsp.editing import editing, eventually
from tests.server.web import serving

pytestmark = pytest.mark.asyncio(loop_scope="session")
CANOES = FLEET["src/canoes.omn"]


def write_fleet(editor, but=()):
    return {name: editor.write(name, text) for name, text in FLEET.items() if name not in but}


async def run(editor, action):
    """lsprotocol takes an action with a command for a bare command, and keeps that as a repr."""
    command = ast.literal_eval(action.command)
    await editor.command(command["command"], *command["arguments"])


async def test_a_slip_in_the_only_open_module_is_underlined_explained_and_mended(editor):
    paths = write_fleet(editor)
    canoes = editor.open("src/canoes.omn", CANOES.replace("min 3", "min 2"))
    assert await canoes.checked() == "consistent"
    assert canoes.status.message == "consistent, as part of fleet.omn"
    canoes.replace("min 2", "min 3")
    canoes.save()
    assert await canoes.checked() == "conflicts"
    assert canoes.squiggled() == ["Small", "seat min 3"]
    assert [each.severity for each in canoes.diagnostics].count(1) == 1
    assert len(editor.diagnostics(paths["src/boats.omn"].as_uri())) == 1
    assert "boats.omn, line 5" in await canoes.hover("min 3")
    canoes.apply((await canoes.fixes("min 3"))[0])
    canoes.save()
    assert await canoes.checked() == "consistent"
    assert canoes.diagnostics == editor.diagnostics(paths["src/boats.omn"].as_uri()) == []


async def test_two_open_modules_show_one_conflict_and_follow_each_other(editor):
    editor.configure(reasonOn="pause")
    write_fleet(editor)
    canoes, boats = (editor.open(it, FLEET[it]) for it in ("src/canoes.omn", "src/boats.omn"))
    assert [await canoes.checked(), await boats.checked()] == ["conflicts"] * 2
    assert (canoes.squiggled(), boats.squiggled()) == (["Small", "seat min 3"], ["seat max 2"])
    boats.apply((await boats.fixes("max 2"))[0])
    await eventually(lambda: canoes.status.state == "consistent" and not canoes.diagnostics)


async def test_a_module_has_the_worst_verdict_of_its_roots(editor):
    write_fleet(editor)
    editor.write("src/light.omn", ontology("light", "", ["canoes"]))
    editor.write("owltally.toml", 'roots = ["src/light.omn", "src/fleet.omn"]')
    canoes = editor.open("src/canoes.omn", CANOES)
    assert await canoes.checked() == "conflicts" and "fleet.omn" in canoes.status.message


async def test_a_module_in_rdf_is_read_with_what_its_siblings_declare(editor):
    write_fleet(editor)
    editor.write("src/fleet.omn", ontology("fleet", "", ["boats", "facts"]))
    facts = editor.open(
        "src/facts.ttl",
        "@prefix : <http://e.org/x#> .\n"
        "<http://e.org/facts> a <http://www.w3.org/2002/07/owl#Ontology> .\n:a :seat :b .\n",
    )
    assert await facts.checked() == "consistent"
    await eventually(lambda: facts.diagnostics == [])


async def test_a_vendored_import_is_not_mended(editor):
    write_fleet(editor)
    upper = editor.open("src/imports/upper.omn", ontology("upper", "Class: A SubClassOf: not A"))
    assert await upper.checked() == "conflicts"
    assert await upper.fixes("not A") == []


async def test_an_open_import_shares_the_conflict_of_its_importer(editor):
    write_fleet(editor, but=["owltally.toml"])
    canoes, fleet = (editor.open(it, FLEET[it]) for it in ("src/canoes.omn", "src/fleet.omn"))
    await fleet.checked()
    assert await canoes.checked() == "conflicts"
    assert canoes.status.message == "consistent by itself, but in 1 conflict of fleet.omn"
    assert "canoes.omn, line 6" in await canoes.hover("min 3")
    assert any(each.edit for each in await canoes.fixes("min 3"))
    fleet.close()
    await eventually(lambda: canoes.status.state == "consistent")


async def test_without_a_project_file_the_editor_offers_to_write_one(tmp_path):
    async with editing(tmp_path) as editor:
        write_fleet(editor, but=["owltally.toml"])
        editor.write("src/all.omn", ontology("all", "", ["fleet"]))
        canoes = editor.open("src/canoes.omn", CANOES)
        [question] = await eventually(lambda: editor.questions)
        assert question.message.startswith("canoes.omn is imported by all.omn")
        assert await canoes.checked() == "consistent"
        [action] = await canoes.fixes("Ontology")
        await run(editor, action)
        assert (tmp_path / "owltally.toml").read_text().endswith('roots = ["src/all.omn"]\n')
        assert await canoes.checked() == "conflicts"

        canoes.close()
        (tmp_path / "owltally.toml").unlink()
        editor.open("src/boats.omn", FLEET["src/boats.omn"])
        await editor.tabs[-1].checked()
        assert len(editor.questions) == 1


async def test_a_mistake_in_the_project_file_is_shown_and_its_codes_are_ignored(editor):
    project = editor.write("owltally.toml", '\nignor = ["undeclared-name", "missing-import"]')
    a = editor.open("a.omn", ontology("a", "Class: A SubClassOf: B", ["gone"]))
    assert await a.checked() == "invalid"
    [error] = a.diagnostics
    assert "Did you mean 'ignore'?" in error.message
    assert error.related_information[0].location.range.start.line == 1
    editor.touch(editor.write("owltally.toml", project.read_text().replace("ignor", "ignore")))
    assert await a.checked() == "consistent"
    assert a.diagnostics == [] and "1 missing-import" in a.status.message


async def test_renaming_or_deleting_a_folder_updates_the_diagnostics(editor):
    [registration] = editor.registrations
    assert {"globPattern": "**/*", "kind": 5} in registration.register_options["watchers"]
    editor.write("old/boats.omn", ontology("boats", "Class: Small SubClassOf: owl:Nothing"))
    fleet = editor.open("fleet.omn", ontology("fleet", "", ["boats"]))
    assert await fleet.checked() == "conflicts"
    old, hidden, new = (editor.folder / name for name in ("old", ".old", "new"))
    old.rename(hidden)
    editor.touch(old, types.FileChangeType.Deleted)
    assert await fleet.checked() == "unknown"
    assert editor.diagnostics((old / "boats.omn").as_uri()) == []
    hidden.rename(new)
    editor.touch(new, types.FileChangeType.Created)
    assert await fleet.checked() == "conflicts"
    assert editor.diagnostics((new / "boats.omn").as_uri())


@pytest.mark.parametrize("trusted", [True, False])
async def test_a_missing_import_is_fetched_only_in_a_trusted_workspace(
    tmp_path, monkeypatch, trusted
):
    for name in [each for each in os.environ if each.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "*")
    with serving() as web:
        web.pages["/upper"] = ontology("upper", "Class: A SubClassOf: owl:Nothing")
        async with editing(tmp_path, trusted=trusted) as editor:
            editor.configure(trusted=True)
            a = editor.open("a.omn", ontology("a"))
            a.rewrite(a.text + f"Import: <{web.url}/upper>\n")
            assert await a.checked() == "unknown"
            actions = await a.fixes("<http://127")
            assert (len(actions), web.requests) == (trusted, [])
            if trusted:
                await run(editor, actions[0])
                assert await a.checked() == "conflicts"
            else:
                with pytest.raises(JsonRpcException, match="trusted workspace"):
                    await editor.command("owltally.fetch", a.uri)
            assert len(web.requests) == trusted
