import inspect

import pytest
import pytest_asyncio

from tests.lsp.editor import start_editor


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(obj):
    """The shared server belongs to one event loop, so every test here runs on that one."""
    if inspect.iscoroutinefunction(obj):
        pytest.mark.asyncio(loop_scope="session")(obj)


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def shared_editor():
    async with start_editor() as editor:
        yield editor


@pytest_asyncio.fixture(loop_scope="session")
async def editor(shared_editor):
    """A warm server with default settings and no open file. To break one, use `start_editor`."""
    yield shared_editor
    for file in shared_editor.files.values():
        file.close()
    shared_editor.configure()
    shared_editor.choose = lambda titles: titles[0]
    for record in ("files", "messages", "reports", "refreshes"):
        getattr(shared_editor, record).clear()
