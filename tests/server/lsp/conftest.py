from functools import partial

import pytest_asyncio

from tests.server.lsp.editing import editing, eventually


def _session(encoding):
    @pytest_asyncio.fixture(scope="session", loop_scope="session")
    async def session(tmp_path_factory):
        async with editing(tmp_path_factory.mktemp("work space"), encoding) as editor:
            yield editor

    return session


utf16_session, utf8_session = _session("utf-16"), _session("utf-8")


def _removed(path):
    try:
        path.unlink()
    except PermissionError:  # on Windows, while the worker still reads it
        return False
    return True


async def _lent(editor):
    """Servers are slow to start, so tests share them and leave them as they were."""
    editor.configure(reasonOn="save", timeout=60, delay=20, pictures=False, commandLinks=False)
    yield editor
    for tab in editor.tabs:
        if tab.is_open:
            tab.close()
    await editor.round_trip()
    for path in editor.folder.rglob("*.*"):
        await eventually(partial(_removed, path))
    for log in (editor.tabs, editor.published, editor.statuses):
        log.clear()
    assert not editor.client.messages


@pytest_asyncio.fixture(loop_scope="session")
async def editor(utf16_session):
    async for each in _lent(utf16_session):
        yield each


@pytest_asyncio.fixture(loop_scope="session", params=["utf-16", "utf-8"])
async def any_editor(request, utf16_session, utf8_session):
    async for each in _lent(utf8_session if request.param == "utf-8" else utf16_session):
        yield each
