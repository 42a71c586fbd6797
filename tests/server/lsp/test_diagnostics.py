import pytest
from lsprotocol import types
from owltally_reasoner.owl import OWL, RDF, RDFS

from tests.server.lsp.editing import eventually
from tests.server.lsp.samples import BOUNDS, CANOE

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_the_eu_example_is_squiggled_until_it_is_mended(editor, examples):
    tab = editor.open("eu.omn", (examples / "eu.omn").read_text())
    assert await tab.checked() == "conflicts"
    assert {(each.code, each.source) for each in tab.diagnostics} == {("inconsistent", "owltally")}
    squiggled = tab.squiggled()
    needs = {f"hasMember some Member{number}" for number in range(1, 30)}
    disjointness, countries = squiggled[0], squiggled[-1]
    assert set(squiggled) == {*needs, "hasMember only Country", "EU", disjointness, countries}
    assert disjointness.startswith("DisjointClasses: Member1,") and disjointness.endswith("29")
    assert countries.startswith("{Austria") and countries.endswith("UnitedKingdom}")
    for each in tab.diagnostics:
        linked = [link.location.range for link in each.related_information]
        for other in tab.diagnostics:
            covers = (
                one.start <= other.range.start and other.range.end <= one.end for one in linked
            )
            assert other is each or any(covers)

    tab.replace(",\n        hasMember some Member29", "")
    tab.save()
    assert await tab.checked() == "consistent"
    assert tab.diagnostics == []


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
async def test_ranges_are_in_the_encoding_that_the_editor_asked_for(any_editor, line_end):
    tab = any_editor.open("canoe.omn", CANOE.replace("\n", line_end))
    await tab.checked()
    assert tab.squiggled() == BOUNDS
    for each in tab.diagnostics:
        [link] = each.related_information
        assert {tab.under(link.location.range), tab.under(each.range)} == set(BOUNDS)
    tab.replace("3", "2")
    tab.save()
    assert await tab.checked() == "consistent"


async def test_only_line_ends_of_lsp_end_a_line(editor):
    tab = editor.open("canoe.omn", CANOE.replace("kanoë", "a\u2028b\x0cc\x85d"))
    tab.replace("max 2", "max 1")
    tab.save()
    await tab.checked()
    assert tab.squiggled() == ["hasSeat max 1 Seat", "hasSeat min 3 Seat"]


async def test_syntax_errors_come_while_typing_and_leave_the_conflict_alone(any_editor):
    tab = any_editor.open("canoe.omn", CANOE)
    await tab.checked()
    tab.replace("Class: Seat\n", "Class: Seat\nClass: Raft\n    SubClassOf: hasSeat some (\n")
    await tab.shown()
    assert tab.status.state == "stale"
    assert tab.codes == {"syntax", "unsatisfiable-class"}
    assert tab.squiggled("unsatisfiable-class") == BOUNDS
    tab.save()
    await tab.checked()
    assert tab.squiggled("unsatisfiable-class") == BOUNDS


async def test_squiggles_do_not_flicker_through_a_new_check(editor):
    editor.configure(reasonOn="pause")
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    settled = len(editor.published[tab.uri])
    for number in range(3):
        tab.rewrite(tab.text.replace("Class: Seat\n", f"Class: Seat\nClass: Raft{number}\n"))
        await tab.checked()
    assert tab.squiggled() == BOUNDS
    since = editor.published[tab.uri][settled - 1 :]
    assert len({tuple(each.message for each in sent.diagnostics) for sent in since}) == 1


@pytest.mark.parametrize("old, new", [("max 2", "max 20"), ("2 Seat", "2 Seats")])
async def test_an_edit_to_one_of_its_axioms_takes_a_conflict_down(editor, old, new):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    tab.replace(old, new)
    await tab.shown()
    assert "unsatisfiable-class" not in tab.codes


async def test_a_result_for_an_old_version_is_not_shown_on_the_new_one(editor):
    tab = editor.open("canoe.omn", CANOE)
    tab.replace("max 2", "max 3")
    tab.save()
    assert await tab.checked() == "consistent"
    assert all(not sent.diagnostics for sent in editor.published[tab.uri] if sent.version == 2)


async def test_a_pause_in_typing_starts_a_check(editor):
    editor.configure(reasonOn="pause")
    tab = editor.open("canoe.omn", CANOE.replace("max 2", "max 3"))
    assert await tab.checked() == "consistent"
    tab.replace("max 3", "max 2")
    assert await tab.checked() == "conflicts"
    assert (tab.status.conflicts, tab.squiggled()) == (1, BOUNDS)


async def test_the_verdict_comes_before_the_squiggles_are_final(editor):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    states = [(each.state, each.busy) for each in editor.statuses[tab.uri]]
    assert states == [("checking", True), ("conflicts", True), ("conflicts", False)]


async def test_a_flood_of_derived_classes_is_cut_short(editor):
    kinds = "".join(f"Class: Kind{number} SubClassOf: Canoe\n" for number in range(400))
    tab = editor.open("canoe.omn", CANOE + kinds)
    await tab.checked()
    assert len(tab.squiggled("derived-unsatisfiable-class")) == 300
    assert tab.squiggled("unsatisfiable-class") == BOUNDS and "401" in tab.status.message


async def test_closing_a_file_clears_its_diagnostics(editor):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    assert tab.diagnostics
    tab.close()
    await eventually(lambda: tab.diagnostics == [])


async def test_the_content_tells_the_syntax(editor):
    tab = editor.open("canoe.omn", "Canoe ⊑ ≥3 seat.⊤\nCanoe ⊑ ≤2 seat.⊤\n")
    await tab.checked()
    assert tab.codes == {"unsatisfiable-class"}


async def test_what_is_no_ontology_is_named(editor):
    tab = editor.open("canoe.owl", "version https://git-lfs.github.com/spec/v1\nsize 3\n")
    assert await tab.checked() == "invalid"
    [found] = tab.diagnostics
    assert "Git LFS pointer" in found.message
    tab.rewrite(CANOE)
    tab.save()
    await tab.checked()
    assert tab.squiggled() == BOUNDS


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        (f"<urn:🛶> a <{OWL}Class> ; {{}} .", f"<{RDFS}subClassOf> <{OWL}Nothing>"),
        (
            f'<r:RDF xmlns:r="{RDF}" xmlns:s="{RDFS}"><r:Description r:about="urn:🛶">'
            "{}</r:Description></r:RDF>",
            f'<s:subClassOf r:resource="{OWL}Nothing"/>',
        ),
        (
            f'<Ontology xmlns="{OWL}"><!-- 🛶 -->{{}}</Ontology>',
            f'<SubClassOf><Class IRI="urn:a"/><Class IRI="{OWL}Nothing"/></SubClassOf>',
        ),
    ],
    ids=["turtle", "rdf-xml", "owl-xml"],
)
async def test_rdf_and_xml_are_squiggled_too(any_editor, text, marked):
    tab = any_editor.open("canoe.owl", text.format(marked))
    assert await tab.checked() == "conflicts"
    assert tab.squiggled("unsatisfiable-class") == [marked]


async def test_a_file_is_one_however_its_uri_is_escaped(editor):
    uri = editor.write("kanoë.omn", CANOE).as_uri().replace("kano%C3%AB", "%6Banoë")
    for _ in range(2):
        tab = editor.open_unsaved("kanoë.omn", CANOE, uri)
        await tab.checked()
        assert tab.squiggled() == BOUNDS
        tab.close()
        await eventually(lambda: editor.diagnostics(uri) == [])
    assert list(editor.published) == [uri]


async def test_a_buffer_needs_no_file(editor):
    item = types.TextDocumentItem("untitled:Untitled-1", "owl-manchester", 1, CANOE)
    editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    found = await eventually(lambda: editor.diagnostics(item.uri))
    assert found[0].related_information[0].location.uri == item.uri
    editor.client.text_document_did_close(
        types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(item.uri))
    )


async def test_a_setting_that_makes_no_sense_is_named(editor):
    editor.configure(timeout="soon")
    await editor.round_trip()
    assert "timeout must be a number of seconds" in editor.client.messages.pop().message


async def test_a_file_that_is_no_ontology_stays_quiet_until_it_is_one(editor):
    text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n<urn:a> <urn:knows> <urn:b>"
    tab, forced = editor.open("data.ttl", text), editor.open("forced.ttl", text)
    tab.edit(0, 0, "# no full stop\n")
    await editor.round_trip()
    assert (tab.status.state, editor.published) == ("no-ontology", {})
    assert await tab.hover("urn:knows") == ""
    tab.replace("<urn:knows> <urn:b>", "a owl:Nothing .")
    assert await tab.checked() == "conflicts"
    await editor.command("owltally.check", forced.uri)
    assert await forced.checked() == "invalid"
