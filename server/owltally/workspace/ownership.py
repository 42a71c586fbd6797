"""Which files of a closure are the user's own, and which are copies of other people's work."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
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
    imports = [each for each in imports if _is_within(each, inside)]
    if project and project.vendored is not None:
        listed = _keys(project.vendored)
        own = [each for each in imports if not _is_within(each, listed)]
    else:
        own = [each for each in imports if not _looks_vendored(each, root, identity(home))]
    return frozenset(each.file for each in (root, *own))


def _keys(paths: Iterable[str]) -> tuple[str, ...]:
    return tuple(os.path.join(identity(each), "") for each in paths)


def _is_within(unit: Unit, keys: tuple[str, ...]) -> bool:
    return os.path.join(identity(unit.file), "").startswith(keys)


def _looks_vendored(unit: Unit, root: Unit, home: str) -> bool:
    route = os.path.relpath(os.path.dirname(identity(unit.file)), home).split(os.sep)
    ours, theirs = (_HOST.match(each.document.ontology_iri or "") for each in (root, unit))
    is_foreign = bool(ours and theirs and ours[1].lower() != theirs[1].lower())
    return is_foreign or any(map(_VENDORED.fullmatch, route))
