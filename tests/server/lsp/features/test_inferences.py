import asyncio
import json
import re
from urllib.parse import unquote

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.lsp.features.fleet import LABELLED, at_last

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def hover_with(tab, words, wanted):
    """A hover does not wait long for the reasoner, so this asks until the answer is in."""
    await tab.checked()
    for _ in range(200):
        found = await tab.client.text_document_hover_async(types.HoverParams(**at_last(tab, words)))
        if wanted in found.contents.value:
            return found
        await asyncio.sleep(0.05)
    pytest.fail(f"{wanted!r} is not in {found.contents.value!r}")


async def hierarchy(tab, words):
    params = types.TypeHierarchyPrepareParams(**at_last(tab, words))
    [item] = await tab.client.text_document_prepare_type_hierarchy_async(params)
    return item


def above(tab, item):
    return tab.client.type_hierarchy_supertypes_async(types.TypeHierarchySupertypesParams(item))


def below(tab, item):
    return tab.client.type_hierarchy_subtypes_async(types.TypeHierarchySubtypesParams(item))


async def test_a_class_shows_its_inferred_superclasses(tab, sample):
    found = await hover_with(tab, "Ölboot", "Superclasses: `Kayak`; above that `Boat`, `𠮷船`")
    assert tab.under(found.range) == sample.colon + "Ölboot"
    assert "at most" not in found.contents.value


async def test_an_individual_shows_its_inferred_types(tab):
    await hover_with(tab, "eins", "individual `eins`\n\nTypes: `Spare`")


async def test_a_class_of_nominals_shows_how_many_members_it_can_have(tab):
    await hover_with(tab, "Spare", "It can have at most 2 members.")


async def test_label_and_comment_stay_text(any_editor):
    tab = any_editor.open("a.omn", LABELLED)
    shown = "class `B_0001`: **sea kayak 🛶**\n\nLong \\*and\\* \\<b\\>narrow\\</b\\>."
    assert tab.under((await hover_with(tab, "sea kayak", shown)).range) == "'sea kayak 🛶'"


async def test_answers_about_an_earlier_text_say_so(editor):
    tab = editor.open("a.dl", "Kayak ⊑ Boat")
    await hover_with(tab, "Kayak", "`Boat`")
    tab.replace("Boat", "Raft")
    assert (await tab.hover("Kayak")).endswith("`Boat`\n\n*As of the last check.*")
    assert [each.name for each in await above(tab, await hierarchy(tab, "Kayak"))] == ["Raft"]


async def test_the_hierarchy_is_the_inferred_one(tab, sample):
    [kayak] = await above(tab, await hierarchy(tab, "Ölboot"))
    assert (kayak.name, tab.under(kayak.selection_range)) == ("Kayak", sample.colon + "Kayak")
    assert [each.name for each in await above(tab, kayak)] == ["𠮷船"]
    assert [each.name for each in await below(tab, kayak)] == ["Ölboot"]


@pytest.mark.parametrize(
    ("more", "why"), [("", "cannot have any members"), ("Kayak(k)", "ontology is inconsistent")]
)
async def test_where_everything_follows_nothing_is_listed(editor, more, why):
    tab = editor.open("a.dl", f"Kayak ⊑ Boat ⊓ ¬Boat\n{more}")
    with pytest.raises(JsonRpcException, match=why):
        await below(tab, await hierarchy(tab, "Kayak"))
    assert "Superclasses" not in (await hover_with(tab, "Kayak", why)).contents.value


DIET = "Grazer ≡ ∃eats.Plant\nGrass ⊑ Weed\nCow ⊑ ∃eats.Grass\nCalf ⊑ Cow\nCow(daisy)\n"


async def hints(tab, awaited=False):
    """Hints that take a moment come with the next request."""
    await tab.checked()
    everywhere = types.Range(types.Position(0, 0), types.Position(99, 0))
    params = types.InlayHintParams(types.TextDocumentIdentifier(tab.uri), everywhere)
    for _ in range(100):
        if (found := await tab.client.text_document_inlay_hint_async(params)) or not awaited:
            break
    return [(each.position.line, each.label) for each in found]


async def test_an_edited_axiom_says_what_it_did(editor):
    tab = editor.open("a.dl", DIET)
    assert await hints(tab) == []
    tab.replace("Weed", "Plant")
    tab.save()
    ((line, label),) = await hints(tab, awaited=True)
    assert (line, label) == (1, "now 2 more classes and 1 more individual are Grazer")
    tab.replace("Grass ⊑ Plant", "Grass ⊑ (")  # a broken version is no baseline
    tab.save()
    assert await hints(tab) == []
    tab.replace("Grass ⊑ (", "Grass ⊑ ⊤")
    tab.save()
    assert await hints(tab, awaited=True) == [
        (1, "now 2 fewer classes and 1 fewer individual are Grazer")
    ]


async def test_an_inferred_parent_can_be_asked_why(editor):
    editor.configure(commandLinks=True)
    tab = editor.open("a.dl", DIET.replace("Weed", "Plant"))
    assert "why?" not in (await hover_with(tab, "Calf", "`Cow`")).contents.value
    shown = (await hover_with(tab, "Cow", "`Grazer` ([why?]")).contents.value
    arguments = json.loads(unquote(re.search(r"showExplanation\?([^)]*)", shown)[1]))
    assert "So every `Cow` is a `Grazer`." in await editor.command("owltally.why", *arguments)
    assert "does not follow" in await editor.command("owltally.why", tab.uri, "Grass ⊑ Cow", "html")
    with pytest.raises(JsonRpcException, match="has no 'Gras'"):
        await editor.command("owltally.why", tab.uri, "Gras ⊑ Cow")
