"""The limits of what is read. All are far above what ontologies need; past them comes a refusal."""

from __future__ import annotations

from owltally_grammars.document import Effect, Problem, Span

MAX_CHARACTERS = 200_000_000
# Hashing, comparing, pickling and printing a term recurse, at up to five Python frames a level.
# At this depth they all stay clear of Python's default limit of 1,000 frames.
MAX_NESTING = 100
# Sums of many such counts are still exact in the solver's doubles.
MAX_CARDINALITY = 10**12
MAX_DIGITS = 1_000

CODE = "limit"


def too_large(characters: int) -> Problem:
    message = f"The text has {characters:,} characters; the limit is {MAX_CHARACTERS:,}."
    return Problem(CODE, message, Span(0, 1), Effect.INVALID)


def too_deep(span: Span) -> Problem:
    message = f"This is nested more than {MAX_NESTING} levels deep. Give an inner part a name."
    return Problem(CODE, message, span, Effect.INVALID)


def too_many(span: Span) -> Problem:
    return Problem(CODE, f"A cardinality can be {MAX_CARDINALITY:,} at most.", span, Effect.INVALID)


def too_long(span: Span) -> Problem:
    return Problem(CODE, f"A number can have {MAX_DIGITS:,} digits at most.", span, Effect.INVALID)


def cardinality(digits: str) -> int | None:
    """The value of a string of digits, or None if it is past the limit."""
    if len(digits) > MAX_DIGITS or int(digits) > MAX_CARDINALITY:
        return None
    return int(digits)
