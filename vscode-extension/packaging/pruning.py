"""What a self-contained package leaves out. `tests/installed/check_packages.py` checks that every
module that owltally names is still there."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

# The standard library stays whole but for these: windows, terminals, databases, installers, its
# own tests, and accelerators that would bring a library along and have a fallback.
_UNUSED = re.compile(
    r"""(?x) _?tkinter | turtle(demo)? | idlelib | winsound | _?curses(_panel)? | readline | _pyrepl
    | _?sqlite3 | _?g?dbm | shelve | ensurepip | venv | site-packages | config-.* | pydoc_data
    | test | _test.* | _ctypes_test | _?xx.* | __p?hello__ | _uuid | _wmi | __pycache__"""
)
# OR-Tools' native modules load `util` by themselves, which no import statement shows.
_ALWAYS_OF_ORTOOLS = {".libs", "util"}


def is_unused(name: str) -> bool:
    """Of a file or folder at the top of the standard library, or of one of its native modules."""
    return _UNUSED.fullmatch(name.partition(".")[0]) is not None


def imports_in(folder: Path) -> Iterator[tuple[str, str | None]]:
    """The module of each import statement, wherever it stands, with the name taken from it."""
    for file in sorted(folder.glob("owltally*/**/*.py")):
        for node in _nodes_that_run(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((each.name, None) for each in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield from ((node.module, each.name) for each in node.names)


def _nodes_that_run(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    is_for_types = isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"
    for child in node.orelse if is_for_types else ast.iter_child_nodes(node):
        yield from _nodes_that_run(child)


def unused_of_ortools(packages: Path) -> list[Path]:
    """Its solvers that owltally does not import."""
    paths = (f"{module}.{name}".split(".") for module, name in imports_in(packages))
    used = {path[1] for path in paths if path[0] == "ortools"} | _ALWAYS_OF_ORTOOLS
    return [
        each for each in (packages / "ortools").iterdir() if each.is_dir() and each.name not in used
    ]
