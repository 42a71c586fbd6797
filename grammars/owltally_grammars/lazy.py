"""A list that is computed when it is first looked at."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, overload

from owltally_reasoner.collector import making_lasting_objects

T = TypeVar("T")


class Lazy(Sequence[T]):
    """Equals, prints and pickles as the list that `compute` returns."""

    __slots__ = ("_content",)

    def __init__(self, compute: Callable[[], list[T]]) -> None:
        self._content: list[T] | Callable[[], list[T]] = compute

    def _items(self) -> list[T]:
        content = self._content
        if not isinstance(content, list):
            with making_lasting_objects():
                content = self._content = content()
        return content

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> list[T]: ...

    def __getitem__(self, index: int | slice) -> T | list[T]:
        return self._items()[index]

    def __len__(self) -> int:
        return len(self._items())

    def __iter__(self) -> Iterator[T]:
        return iter(self._items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lazy | list | tuple) and self._items() == list(other)

    def __repr__(self) -> str:
        return repr(self._items())

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._items(),)


class Windowed(Lazy[T]):
    """The items of a text's parts, which can also be computed for a few parts alone."""

    __slots__ = ("_of_parts", "_starts")

    def __init__(self, starts: Sequence[int], of_parts: Callable[[range], list[T]]) -> None:
        super().__init__(lambda: of_parts(range(len(starts))))
        self._starts = starts
        self._of_parts = of_parts

    def around(self, start: int, end: int) -> list[T]:
        """The items of the parts that touch these offsets, and of the part before."""
        first = max(bisect_right(self._starts, start) - 2, 0)
        return self._of_parts(range(first, bisect_right(self._starts, end)))

    def next_start(self, offset: int) -> int | None:
        """Of the first part that starts at or after this offset."""
        index = bisect_left(self._starts, offset)
        return self._starts[index] if index < len(self._starts) else None
