import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.lsp.features.fleet import FUNCTIONAL, MANCHESTER, at_last, edited

pytestmark = pytest.mark.asyncio(loop_scope="session")

HEADER = "Prefix: : <http://example.org/fleet#>\nOntology: <http://example.org/{}>\n"
TURTLE = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
<http://example.org/base> a owl:Ontology .
<http://example.org/fleet#Boat> a owl:Class .
"""


async def rename(tab, old, new):
    params = types.RenameParams(new_name=new, **at_last(tab, old))
    return (await tab.client.text_document_rename_async(params)).document_changes


async def test_the_name_is_offered_without_its_prefix(tab, sample):
    params = types.PrepareRenameParams(**at_last(tab, "Kayak"))
    found = await tab.client.text_document_prepare_rename_async(params)
    assert (tab.under(found.range), found.placeholder) == (sample.colon + "Kayak", "Kayak")


async def test_in_one_file(tab):
    [change] = await rename(tab, "Boat", "Bøt")
    assert change.text_document.version == tab.version
    assert edited(tab, change.edits) == tab.text.replace("Boat", "Bøt")


async def test_across_the_workspace(any_editor):
    text = FUNCTIONAL.text.replace("\n", "\r\n")
    closed = any_editor.write("closed/fleet.ofn", text)
    any_editor.write("paper.dl", "Boat ⊑ Hull")
    tab = any_editor.open(MANCHESTER.file, MANCHESTER.text)
    _, there = await rename(tab, "Boat", "Vessel")
    assert (there.text_document.uri, there.text_document.version) == (closed.as_uri(), None)
    reopened = any_editor.open("closed/fleet.ofn", text)
    assert edited(reopened, there.edits) == text.replace("Boat", "Vessel")


async def test_a_view_of_an_old_revision_is_not_edited(editor):
    editor.open_unsaved(MANCHESTER.file, MANCHESTER.text, "git:/fleet.omn?HEAD")
    tab = editor.open(MANCHESTER.file, MANCHESTER.text)
    assert [each.text_document.uri for each in await rename(tab, "Boat", "Vessel")] == [tab.uri]


async def test_a_name_in_use_is_refused(tab):
    with pytest.raises(JsonRpcException, match="already uses the name Kayak"):
        await rename(tab, "Boat", "Kayak")


async def test_in_every_syntax_that_is_edited(editor):
    owl, boat = "http://www.w3.org/2002/07/owl#", "http://example.org/fleet#Boat"
    texts = {
        "base.ttl": TURTLE,
        "short.ttl": f"@prefix f: <{boat[:-4]}> .\nf:Raft <{owl}disjointWith> f:Boat .",
        "saved.owl": f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
        f'xmlns:f="{boat[:-4]}" xmlns:owl="{owl}"><owl:Class rdf:about="{boat}"/>'
        '<f:Boat rdf:about="urn:argo"></f:Boat></rdf:RDF>',
        "saved.owx": f'<Ontology xmlns="{owl}" xml:base="{boat[:-5]}">'
        '<Declaration><Class IRI="#Boat"/></Declaration></Ontology>',
        "terms.obo": f"format-version: 1.4\nidspace: f {boat[:-4]}\n\n"
        "[Term]\nid: f:Raft\nis_a: f:Boat\n",
    }
    names = {editor.write(name, text).as_uri(): name for name, text in texts.items()}
    text = HEADER.format("user") + "Import: <http://example.org/base>\nClass: A SubClassOf: Boat"
    _, *changes = await rename(editor.open("user.omn", text), "Boat", "Vessel")
    edits = {names[each.text_document.uri]: each.edits for each in changes}
    for name, text in texts.items():
        assert edited(editor.open(name, text), edits[name]) == text.replace("Boat", "Vessel")


async def test_a_vendored_import_is_neither_edited_nor_left_behind(editor):
    editor.write("imports/base.ttl", TURTLE)
    text = HEADER.format("user") + "Import: <http://example.org/base>\nClass: A SubClassOf: Boat"
    with pytest.raises(JsonRpcException, match=r"base\.ttl, which is vendored"):
        await rename(editor.open("user.omn", text), "Boat", "Vessel")


async def test_an_import_outside_the_workspace_is_not_left_behind(editor, tmp_path):
    outside = tmp_path / "base.omn"
    outside.write_text(HEADER.format("base") + "Class: Boat")
    text = HEADER.format("user") + f"Import: <{outside.as_uri()}>\nClass: A SubClassOf: Boat"
    with pytest.raises(JsonRpcException, match="outside the workspace"):
        await rename(editor.open("user.omn", text), "Boat", "Vessel")


async def test_other_files_that_keep_the_name_are_named_in_a_warning(editor):
    editor.write("mirror/export.ttl", TURTLE)
    assert len(await rename(editor.open(MANCHESTER.file, MANCHESTER.text), "Boat", "Vessel")) == 1
    assert "export.ttl" in editor.client.messages.pop().message
