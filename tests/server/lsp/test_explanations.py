import json
import re
from urllib.parse import unquote

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.lsp.samples import CANOE

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_the_hover_has_the_tally_and_its_lines_follow_the_text(any_editor):
    tab = any_editor.open("canoe.omn", CANOE)
    await tab.checked()
    before = await tab.hover("max 2")
    assert "needed" in before and f"[line 7]({tab.uri}#L7)" in before
    assert "data:image" not in before
    tab.edit(0, 0, "\n\n\n")
    assert f"[line 10]({tab.uri}#L10)" in await tab.hover("max 2")
    any_editor.configure(pictures=True)
    assert "data:image/svg+xml" in await tab.hover("min 3")
    assert "needed" not in await tab.hover("Ontology")


async def test_each_quick_fix_mends_the_conflict(any_editor):
    tab = any_editor.open("canoe.omn", CANOE)
    await tab.checked()
    actions = await tab.fixes("min 3")
    assert [each.is_preferred for each in actions[:2]] == [True, False]
    assert any("max 3" in each.title for each in actions)
    for number in range(len(actions)):
        tab.apply((await tab.fixes("min 3"))[number])
        tab.save()
        assert (await tab.checked(), tab.diagnostics) == ("consistent", [])
        tab.rewrite(CANOE)
        tab.save()
        await tab.checked()


async def test_fixes_for_an_older_version_are_not_offered(editor):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    tab.edit(0, 0, "# one more line\n")
    assert await tab.fixes("max 2") == []
    tab.apply((await tab.fixes("max 2", types.CodeActionTriggerKind.Invoked))[0])
    tab.save()
    assert await tab.checked() == "consistent"


async def test_an_axiom_outside_owl_2_dl_has_a_fix(editor):
    text = CANOE.replace("max 2", "max 3")
    tab = editor.open(
        "canoe.omn", text.replace("hasSeat\n", "hasSeat Characteristics: Transitive\n")
    )
    assert await tab.checked() == "invalid"
    tab.apply((await tab.fixes("max 3"))[0])
    tab.save()
    await tab.checked()
    assert "hasSeat max 3 Seat" not in tab.squiggled("non-simple-property")


async def test_a_misspelt_name_is_fixed_on_request_before_it_is_saved(any_editor):
    tab = any_editor.open("canoe.omn", CANOE)
    await tab.checked()
    tab.replace("min 3 Seat", "min 3 Saet")
    tab.apply((await tab.fixes("Saet", types.CodeActionTriggerKind.Invoked))[0])
    assert tab.text == CANOE


async def test_the_page_explains_the_current_text(editor):
    tab = editor.open("canoe.omn", CANOE)
    tab.replace("min 3", "min 77")
    assert "77" in await editor.command("owltally.explain", tab.uri, "markdown")
    assert "<svg" in await editor.command("owltally.explain", tab.uri, "html")
    with pytest.raises(JsonRpcException, match="URI of an open file"):
        await editor.command("owltally.explain", "file:///not-open.omn")


def commands_in(text):
    """As VS Code reads them, which decodes twice."""
    found = re.findall(r"command:([\w.]+)\?([^\")]*)", text)
    return [(name, json.loads(unquote(unquote(query)))) for name, query in found]


async def test_with_command_links_the_hover_and_the_page_lead_on(editor):
    editor.configure(commandLinks=True)
    tab = editor.open("100% canoe.omn", CANOE)
    await tab.checked()
    error = next(each for each in tab.diagnostics if each.severity == 1)
    hover = await tab.hover(tab.under(error.range))
    assert hover.startswith("[Explanation and fixes]")  # the diagnostic has said the sentence
    assert commands_in(hover) == [("owltally.showExplanation", [tab.uri])]
    page = await editor.command("owltally.explain", tab.uri, "html")
    assert "<h2><code>Canoe</code> can" in page and "max <ins>3</ins> Seat" in page
    assert ("owltally.showLine", [tab.uri, 7]) in commands_in(page)
    [uri, _, edits] = dict(commands_in(page))["owltally.applyFix"]
    assert uri == tab.uri and edits
    tab.edit(0, 0, "\n")
    with pytest.raises(JsonRpcException, match="did not finish"):
        await editor.command("owltally.explain", tab.uri, "html", {"check": False})


async def test_conflicts_that_one_change_would_mend_are_one_section_and_one_hover(editor):
    kinds = "".join(f"Class: K{n} SubClassOf: hasSeat some Boat\n" for n in range(5))
    text = (
        f"Class: Boat DisjointWith: Seat\nClass: Seat\n{kinds}ObjectProperty: hasSeat Range: Seat"
    )
    tab = editor.open("boats.omn", text)
    await tab.checked()
    page = await editor.command("owltally.explain", tab.uri, "html")
    assert page.count("<section") == 1 and "4 more conflicts on this line" in page
    assert all(f"<code>K{n}</code>" in page for n in range(5))
    assert (await tab.hover("Seat\nClass: Seat")).count("**`K") == 1


MEMBERS = [f"Member{number}" for number in range(1, 30)]
EU_IN_DL = (
    "".join(f"EU ⊑ ∃hasMember.{each}\n" for each in MEMBERS)
    + f"EU ⊑ ∀hasMember.Country\nCountry ≡ {{{', '.join(f'c{n}' for n in range(28))}}}\n"
    + f"Disjoint({', '.join(MEMBERS)})\nEU(eu)\n"
)
# The paper's worked example, with room for only one of the two neighbours that A needs.
WORKED_EXAMPLE_IN_LATEX = r"""\begin{align*}
R &\sqsubseteq S \\
A &\sqsubseteq \exists R.B \sqcap \exists R.\{o_1\} \sqcap {\leq} 1 R.\top \\
B &\sqsubseteq \exists R.C \sqcap \exists R^-.D \sqcap \forall S^-.\{o_2\} \\
C &\sqsubseteq \exists R.E \\
E &\sqsubseteq \forall S^-.\{o_1\} \\
C \sqcap D &\sqsubseteq \bot \\
B \sqcap \{o_1\} &\sqsubseteq \bot
\end{align*}
"""


@pytest.mark.parametrize(
    "text, words, needed",
    [(EU_IN_DL, "∀hasMember", 29), (WORKED_EXAMPLE_IN_LATEX, "1 R.", 2)],
    ids=["eu", "latex"],
)
async def test_dl_notation_gets_squiggles_the_tally_and_fixes(editor, text, words, needed):
    tab = editor.open("paper.dl", text)
    assert await tab.checked() == "conflicts"
    assert any(words in each for each in tab.squiggled())
    hover = await tab.hover(words)
    assert f"{needed} different" in hover and re.search(rf"\| available \|\D*{needed - 1}\D", hover)
    tab.apply((await tab.fixes(words))[0])
    tab.save()
    assert await tab.checked() == "consistent"
