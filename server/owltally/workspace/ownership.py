"""Which files of a closure are the user's own, and which are copies of other people's work."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from itertools import dropwhile, zip_longest
from typing import TYPE_CHECKING

from owltally.workspace.units import Unit, identity

if TYPE_CHECKING:
    from owltally.workspace.closure import Closure
    from owltally.workspace.project import Project

_VENDORED = re.compile(r"imports?|mirrors?|vendor(ed)?|externals?|third[-_]?party", re.IGNORECASE)
_HOST = re.compile(r"https?://(?:www\.)?([^/#?]+)", re.IGNORECASE)


def own_files(closure: Closure, project: Project | None, folders: Sequence[str]) -> frozenset[str]:
    """The root, and the imports in its project or workspace that are not vendored."""
    root, *imports = closure.units
    if not imports:
        return frozenset([root.file])
    home = os.path.dirname(root.file)
    inside = _keys([home, *([project.folder] if project else folders)])
    imports = [each for each in imports if _is_within(each.file, inside)]
    is_listed = project is not None and project.vendored is not None
    own = [
        each.file
        for each in imports
        if not is_vendored(each.file, home, project) and (is_listed or not _is_foreign(each, root))
    ]
    return frozenset([root.file, *own])


def is_vendored(file: str, home: str, project: Project | None) -> bool:
    """By its path alone, as seen from a folder of the user's own files."""
    if project and project.vendored is not None:
        return _is_within(file, _keys(project.vendored))
    folders, ours = (identity(each).split(os.sep) for each in (os.path.dirname(file), home))
    apart = dropwhile(lambda pair: pair[0] == pair[1], zip_longest(folders, ours, fillvalue=""))
    return any(_VENDORED.fullmatch(folder) for folder, _ in apart)


def _keys(paths: Iterable[str]) -> tuple[str, ...]:
    return tuple(os.path.join(identity(each), "") for each in paths)


def _is_within(file: str, keys: tuple[str, ...]) -> bool:
    return os.path.join(identity(file), "").startswith(keys)


def _is_foreign(unit: Unit, root: Unit) -> bool:
    ours, theirs = (_HOST.match(each.document.ontology_iri or "") for each in (root, unit))
    return bool(ours and theirs and ours[1].lower() != theirs[1].lower())
