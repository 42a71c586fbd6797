"""The ontologies in a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget

from owltally.workspace.relevance import is_meant_as_ontology
from owltally.workspace.units import read_file

EXTENSIONS = (".omn", ".dl", ".ofn", ".owl", ".owx", ".rdf", ".ttl", ".nt", ".obo")
# Most such files hold other data.
_DOUBTFUL = (".jsonld", ".trig")
_SKIPPED = ("node_modules", "__pycache__", "site-packages")


def is_ontology(path: str) -> bool:
    """By its name alone."""
    name = os.path.basename(path)
    return not name.startswith(".") and name.lower().endswith(EXTENSIONS + _DOUBTFUL)


def is_searched(folder_name: str) -> bool:
    return not folder_name.startswith(".") and folder_name not in _SKIPPED


def ontologies_in(folder: str, budget: Budget | None = None) -> Iterator[str]:
    """In a fixed order. Passes over what is hidden, links to folders, and JSON-LD or TriG data."""
    for parent, folders, names in os.walk(folder or "."):
        if budget is not None:
            budget.check()
        folders[:] = sorted(filter(is_searched, folders))
        for name in sorted(names):
            path = os.path.normpath(os.path.join(parent, name))
            if is_ontology(name) and os.path.isfile(path) and not _holds_other_data(path):
                yield path


def _holds_other_data(path: str) -> bool:
    if not path.lower().endswith(_DOUBTFUL):
        return False
    try:
        return not is_meant_as_ontology(path, read_file(path).text)
    except Unreadable:
        return True


def workspace(paths: Sequence[str]) -> tuple[str, ...]:
    """The folders that were named, and the Git checkouts that hold what was named."""
    folders = [path for path in paths if os.path.isdir(path)]
    for folder in dict.fromkeys(map(os.path.dirname, paths)):
        if checkout := _checkout_around(folder):
            folders.append(checkout)
    return tuple(dict.fromkeys(folders))


def _checkout_around(folder: str) -> str | None:
    """The top of the Git checkout that holds the folder, relative if the folder is."""
    folder = os.path.normpath(folder)
    while not os.path.exists(os.path.join(folder, ".git")):
        parent = os.path.normpath(os.path.join(folder, os.pardir))
        if os.path.abspath(parent) == os.path.abspath(folder):
            return None
        folder = parent
    # A home folder under version control is no project, and far too large to search.
    return None if os.path.abspath(folder) == os.path.expanduser("~") else folder
