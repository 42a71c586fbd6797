import pytest
from lsprotocol import types
from owltally.language.colouring import TYPES

from tests.server.lsp.features.fleet import LABELLED, edited, whole

pytestmark = pytest.mark.asyncio(loop_scope="session")


NAMES = {"trägt", "Boat", "𠮷船", "Kayak", "Ölboot", "Spare", "𠮷", "eins"}
LAYOUT = types.FormattingOptions(tab_size=2, insert_spaces=True)


def decoded(tab, tokens):
    found, line, column = [], 0, 0
    for index in range(0, len(tokens.data), 5):
        down, right, length, kind, _ = tokens.data[index : index + 5]
        line, column = line + down, right + (0 if down else column)
        where = types.Range(types.Position(line, column), types.Position(line, column + length))
        found.append((tab.under(where), TYPES[kind]))
    return found


async def all_tokens(tab):
    params = types.SemanticTokensParams(tab.id)
    return decoded(tab, await tab.client.text_document_semantic_tokens_full_async(params))


async def test_semantic_tokens(tab, sample):
    tokens = await all_tokens(tab)
    kinds = {"trägt": "method", "𠮷": "enumMember", "eins": "enumMember"}
    names = {(sample.colon + name, kinds.get(name, "class")) for name in NAMES}
    assert {each for each in tokens if each[1] in ("class", "method", "enumMember")} == names
    assert {("# The fleet 🛶", "comment"), ("2", "number")} <= set(tokens)

    start = tab.text.rindex("trägt") - len(sample.colon)
    part = types.Range(tab.position(start), tab.position(tab.text.rindex("Kayak") + 1))
    params = types.SemanticTokensRangeParams(tab.id, part)
    some = decoded(tab, await tab.client.text_document_semantic_tokens_range_async(params))
    assert (some[0], some[-1]) == (
        (sample.colon + "trägt", "method"),
        (sample.colon + "Kayak", "class"),
    )


async def test_a_long_file_has_each_token_and_symbol_once(editor, sample):
    short = await all_tokens(editor.open(sample.file, sample.text))
    tab = editor.open("long" + sample.file, sample.text * 60)
    assert await all_tokens(tab) == short * 60
    symbols = await tab.client.text_document_document_symbol_async(
        types.DocumentSymbolParams(tab.id)
    )
    assert len(symbols) == len(NAMES) * (1 if sample.file.endswith(".dl") else 60)


async def test_a_string_of_several_lines_is_a_token_on_each(any_editor):
    tab = any_editor.open("a.omn", 'Class: 𠮷 Annotations: rdfs:comment "🛶\r\nboat" Class: B')
    strings = [text for text, kind in await all_tokens(tab) if kind == "string"]
    assert strings == ['"🛶', 'boat"']


async def test_document_symbols(tab, sample):
    found = await tab.client.text_document_document_symbol_async(types.DocumentSymbolParams(tab.id))
    written = {each.name: tab.under(each.selection_range) for each in found}
    assert written == {name: sample.colon + name for name in NAMES}


async def test_workspace_symbols_by_name_and_by_label(any_editor, sample):
    any_editor.write("closed.omn", LABELLED)
    tab = any_editor.open(sample.file, sample.text)
    found = await tab.client.workspace_symbol_async(types.WorkspaceSymbolParams("kayak"))
    assert [each.name for each in found] == ["Kayak", "B_0001 (sea kayak 🛶)"]
    assert tab.under(found[0].location.range) == sample.colon + "Kayak"


async def test_folding(tab):
    found = await tab.client.text_document_folding_range_async(types.FoldingRangeParams(tab.id))
    lines = tab.text.split("\n")
    comment, axiom = ("\n".join(lines[each.start_line : each.end_line + 1]) for each in found)
    assert (comment, found[0].kind) == ("# The fleet 🛶\n# of the club", "comment")
    assert axiom.count("\n") == 1 and "Kayak" in axiom and "trägt" in axiom


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.omn", LABELLED),
        ("a.ofn", 'Prefix(:=<http://e/#>) Ontology(SubClassOf(:𠮷 :B_0001)\n'
         'AnnotationAssertion(rdfs:label :B_0001 "sea kayak 🛶"))'),
    ],
)  # fmt: skip
async def test_labels_follow_numeric_ids(any_editor, name, text):
    tab = any_editor.open(name, text)
    hints = await tab.client.text_document_inlay_hint_async(
        types.InlayHintParams(tab.id, whole(tab))
    )
    assert [hint.label for hint in hints] == ["sea kayak 🛶"] * 2
    assert all(text.endswith("B_0001", 0, tab.offset(hint.position)) for hint in hints)


async def test_a_label_that_a_comment_gives_is_not_shown_again(editor):
    terms = "[Term]\nid: X:0000001\nname: cat\n\n[Term]\nid: X:0000002\nis_a: X:0000001 ! cat\n"
    tab = editor.open("a.obo", f"format-version: 1.4\n\n{terms}disjoint_from: X:0000001 ! old\n")
    hints = await tab.client.text_document_inlay_hint_async(
        types.InlayHintParams(tab.id, whole(tab))
    )
    assert {hint.position.line for hint in hints} & {8, 9} == {9}


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("a.omn", "Class:  𠮷 SubClassOf:  Ö # 🛶\n", "Class: 𠮷\n  SubClassOf: Ö # 🛶\n"),
        ("a.ofn", "SubClassOf( :𠮷  :Ö ) # 🛶\n", "SubClassOf(:𠮷 :Ö) # 🛶\n"),
        ("a.dl", "𠮷⊑∃ r.Ö # 🛶\n", "𠮷 ⊑ ∃r.Ö # 🛶\n"),
    ],
)
async def test_formatting(any_editor, name, before, after):
    tab = any_editor.open(name, before)
    params = types.DocumentFormattingParams(tab.id, LAYOUT)
    assert edited(tab, await tab.client.text_document_formatting_async(params)) == after

    tab.rewrite(f"{before}\n{before}")
    start = types.Range(tab.position(0), tab.position(1))
    params = types.DocumentRangeFormattingParams(tab.id, start, LAYOUT)
    edits = await tab.client.text_document_range_formatting_async(params)
    assert edited(tab, edits) == f"{after}\n{before}"
