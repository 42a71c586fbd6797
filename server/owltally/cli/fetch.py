"""`owltally fetch`."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Sequence

from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget

from owltally.cli.formats.excerpts import printable
from owltally.cli.output import complain, inert, write
from owltally.findings.model import counted
from owltally.workspace.closure import Loader
from owltally.workspace.fetching.download import OnBytes
from owltally.workspace.fetching.fetcher import Fetcher
from owltally.workspace.fetching.listing import BadCatalog
from owltally.workspace.folders import workspace
from owltally.workspace.project import is_project_file, project_in, read_project
from owltally.workspace.units import identity


def fetch(options: Namespace) -> int:
    file = options.file
    project = read_project(file) if is_project_file(file) else project_in(os.path.dirname(file))
    roots = project.roots if project else ()
    folders = (*workspace([file]), *([project.folder] if project else []))
    fetched = lacking = 0
    try:
        if not (roots and is_project_file(file)):
            roots = tuple(root for root in roots if _imports(root, file, folders)) or (file,)
        for file in roots:
            fetcher = Fetcher(file, folders, options.timeout, _announce)
            for iri, path, why_not in fetcher.outcomes():
                _draw("")
                if path is None:
                    lacking += 1
                    complain(f"<{iri}> was not fetched: {why_not.removesuffix('.')}.")
                else:
                    fetched += 1
                    _say(f"Saved it as {path}, and listed it in {fetcher.catalog}.")
    except (Unreadable, BadCatalog) as error:
        _draw("")
        complain(f"{file}: {error}")
        return 2
    done = [f"{counted(fetched, 'import')} fetched"] * bool(fetched)
    left = f"{counted(lacking, 'import')} still missing" if lacking else "no import is missing"
    _say(f"owltally: {options.file}: {'; '.join([*done, left])}")
    return 3 if lacking else 0


def _imports(root: str, file: str, folders: Sequence[str]) -> bool:
    """A module's imports are fetched for its root, beside which the catalog is looked for."""
    try:
        units = Loader().load(root, Budget(), folders).units
    except Unreadable:
        return False
    return identity(file) in (identity(unit.file) for unit in units)


def _announce(url: str) -> OnBytes:
    _say(f"Fetching <{url}>")

    def progress(received: int, length: int | None) -> None:
        _draw(f"  {received / 1e6:,.1f}" + (f" of {length / 1e6:,.1f} MB" if length else " MB"))

    return progress


def _say(line: str) -> None:
    write(inert(printable(line)) + "\n")


def _draw(line: str) -> None:
    if sys.stderr.isatty():
        width = min(shutil.get_terminal_size().columns - 1, 40)
        print(f"\r{line[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)
