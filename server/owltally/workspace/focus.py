"""Which files of a root's closure a check is about."""

from __future__ import annotations

from typing import NamedTuple


class NotAPart(Exception):
    """The root imports none of the files. A change to one of `consulted` could make it do so."""

    def __init__(self, consulted: frozenset[str]) -> None:
        super().__init__(consulted)
        self.consulted = consulted


class Focus(NamedTuple):
    files: tuple[str, ...]  # each that the root imports gets a report; so does the root itself
    found: frozenset[str] = frozenset()  # those that only a search found: none if it is vendored
    with_modules: bool = False  # with the root come the lesser findings of all its own modules
    opened: frozenset[str] = frozenset()  # identities of files that are as suspect as `files`
