"""Finds the word that was probably meant."""

from __future__ import annotations

from collections.abc import Iterable


def tolerance(word: str) -> int:
    """How many slips a word of this length can have and still be recognised."""
    return 0 if len(word) < 3 else 1 if len(word) < 8 else 2


def distance(first: str, second: str, limit: int) -> int:
    """How many letters were added, dropped, changed or swapped; `limit + 1` if more than that."""
    if abs(len(first) - len(second)) > limit:
        return limit + 1
    same = 0
    for one, other in zip(first, second, strict=False):
        if one != other:
            break
        same += 1
    first, second = first[same:], second[same:]
    if not first or not second:
        return len(first) + len(second)
    if limit == 0:
        return 1
    rests = [(first[1:], second[1:]), (first[1:], second), (first, second[1:])]
    if first[:2] == second[1::-1]:
        rests.append((first[2:], second[2:]))
    return 1 + min(distance(one, other, limit - 1) for one, other in rests)


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` is a misspelling of, if any. Case does not count."""
    word = word.lower()
    limit = tolerance(word)
    scored = ((distance(word, candidate.lower(), limit), candidate) for candidate in candidates)
    slips, best = min(scored, default=(limit + 1, ""))
    return best if slips <= limit else None
