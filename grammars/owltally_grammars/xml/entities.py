"""Keeps XML entities from blowing up. Sizes are worked out before anything is expanded."""

from __future__ import annotations

import re
from collections import Counter

MAX_GROWTH = 20  # times the size of the text
MAX_DEPTH = 20
_ALLOWANCE = 1_000_000
_MAX_WAITING = 100
_PREDEFINED = ("amp", "lt", "gt", "quot", "apos")
_REFERENCE = re.compile(r"&([^\s&;#<>\"']++);")
_NOT_PLAIN = re.compile(r"[<&\s]")


class TooLarge(Exception):
    pass


class Entities:
    def __init__(self, text: str) -> None:
        self._text = text
        self.values: dict[str, str] = {}  # of those that stand for plain text, without references
        self._uses: Counter[str] | None = None
        self._room = MAX_GROWTH * len(text) + _ALLOWANCE
        self._sizes = dict.fromkeys(_PREDEFINED, 1)
        self._depths = dict.fromkeys(_PREDEFINED, 0)
        self._waiting: dict[str, tuple[int, Counter[str]]] = {}  # for entities declared later

    def declare(self, name: str, value: str) -> None:
        if name not in self._sizes and not _NOT_PLAIN.search(value):
            self.values[name] = value
        self._waiting[name] = len(value), Counter(_REFERENCE.findall(value))
        if len(self._waiting) > _MAX_WAITING:
            raise TooLarge(
                f"More than {_MAX_WAITING} entities use others that are not declared yet."
            )
        while ready := [
            waiting
            for waiting, (_, inner) in self._waiting.items()
            if inner.keys() <= self._sizes.keys()
        ]:
            for each in ready:
                self._measure(each, *self._waiting.pop(each))

    def declare_default(self, value: str) -> None:
        """An attribute's default value may be copied to every element."""
        self._spend(len(value) * self._text.count("<"))

    def undeclared(self, markup: str) -> str | None:
        return next((name for name in _REFERENCE.findall(markup) if name not in self._sizes), None)

    def unresolved(self) -> str | None:
        """An entity that uses itself, or one that is never declared."""
        return next(iter(self._waiting), None)

    def _measure(self, name: str, length: int, inner: Counter[str]) -> None:
        if self._uses is None:
            self._uses = Counter(_REFERENCE.findall(self._text))
        size = length + sum(self._sizes[each] * count for each, count in inner.items())
        self._sizes[name] = size
        self._depths[name] = 1 + max((self._depths[each] for each in inner), default=0)
        if self._depths[name] > MAX_DEPTH:
            raise TooLarge(f"Entities are nested more than {MAX_DEPTH} levels deep.")
        self._spend(size * self._uses[name])

    def _spend(self, characters: int) -> None:
        self._room -= characters
        if self._room < 0:
            raise TooLarge(f"Expanding this would make the file over {MAX_GROWTH} times as large.")
