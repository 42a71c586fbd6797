"""The name checks in an editor."""

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

OBO = "[Term]\nid: X:1\nis_a: X:2\n\n[Term]\nid: X:3\nalt_id: X:2\n"


async def test_a_deprecated_term_is_struck_through_until_it_is_replaced(editor):
    file = editor.open("x.obo", OBO)
    assert await file.checked() == "consistent"
    [diagnostic] = file.diagnostics
    assert (file.squiggled(), [*diagnostic.tags]) == (["X:2"], [types.DiagnosticTag.Deprecated])
    file.apply((await file.fixes("X:2"))[0])
    await file.checked()
    assert (file.text, file.squiggled()) == (OBO.replace("is_a: X:2", "is_a: X:3"), [])
