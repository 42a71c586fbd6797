"""The SWRL built-ins for comparison, arithmetic and strings, with XPath's meaning.

A built-in is false of values of the wrong type, and where XPath has an error such as a division
by zero.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from owltally_reasoner.datatypes.errors import Unsupported
from owltally_reasoner.datatypes.languages import ALL_WORDS, Language, Poll, any_of, sequence
from owltally_reasoner.datatypes.numbers import BOOLEANS, INTEGERS, is_decimal
from owltally_reasoner.datatypes.patterns import compile_pattern
from owltally_reasoner.datatypes.spaces import DataValue
from owltally_reasoner.datatypes.texts import IRIS, STRINGS, TAGGED
from owltally_reasoner.owl import SWRLB
from owltally_reasoner.swrl.ordering import COMPARISONS, Number, compare, number_value, promoted

Values = tuple[DataValue, ...]

LONGEST_VALUE = 1000  # digits or characters of a computed value
_QUOTIENT = Context(prec=34)  # for a division that does not end
MATCHES = SWRLB + "matches"
EQUAL = SWRLB + "equal"


class TooLarge(Exception):
    """A computed value would be longer than `LONGEST_VALUE`."""


class Function(NamedTuple):
    """A built-in whose first argument is computed from the others."""

    fewest: int
    most: float
    apply: Callable[[Values], DataValue | None]


def _numeric(fewest: int, most: float, operation: Callable[..., Number]) -> Function:
    def apply(values: Values) -> DataValue | None:
        if (numbers := promoted(values)) is None:
            return None
        try:
            result = operation(*numbers[1])
        except (ZeroDivisionError, OverflowError, ValueError):
            return None
        if not isinstance(result, float) and _digits(result) > LONGEST_VALUE:
            raise TooLarge
        return number_value(result, None if operation is _integer_divide else numbers[0])

    return Function(fewest, most, apply)


def _digits(number: int | Fraction) -> float:
    return math.log10(max(abs(number.numerator), number.denominator))


def _divide(dividend: Number, divisor: Number) -> Number:
    if isinstance(dividend, float) or isinstance(divisor, float):
        return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)
    quotient = Fraction(dividend) / divisor
    if is_decimal(quotient):
        return quotient
    return Fraction(_QUOTIENT.divide(Decimal(quotient.numerator), Decimal(quotient.denominator)))


def _integer_divide(dividend: Number, divisor: Number) -> Number:
    return math.trunc(Fraction(dividend) / Fraction(divisor))


def _mod(dividend: Number, divisor: Number) -> Number:
    if isinstance(dividend, float):
        return math.fmod(dividend, divisor)
    return dividend - divisor * _integer_divide(dividend, divisor)


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, float) or isinstance(exponent, float):
        return math.pow(base, exponent)
    if exponent.denominator > 1:
        return Fraction(repr(math.pow(base, exponent)))
    if abs(exponent.numerator) * _digits(base) > LONGEST_VALUE:
        raise TooLarge
    power: Number = base ** abs(exponent.numerator)
    return power if exponent >= 0 else _divide(1, power)


def _round(number: Number) -> int:
    return math.floor(Fraction(number) + Fraction(1, 2))


def _round_to_even(number: Number, places: Number = 0) -> Number:
    if abs(int(places)) > LONGEST_VALUE:
        raise TooLarge
    return round(Fraction(number), int(places))


def _texts(values: Values) -> list[str] | None:
    if any(space not in (STRINGS, TAGGED, IRIS) for space, _ in values):
        return None
    return [key[0] if space is TAGGED else key for space, key in values]


def _textual(count: int, operation: Callable[..., str | int]) -> Function:
    def apply(values: Values) -> DataValue | None:
        if (texts := _texts(values)) is None:
            return None
        result = operation(*texts)
        return (STRINGS if isinstance(result, str) else INTEGERS), result

    return Function(count, count, apply)


def _concatenate(values: Values) -> DataValue:
    text = "".join((_texts(((s, key),)) or [s.literal(key).lexical])[0] for s, key in values)
    if len(text) > LONGEST_VALUE:
        raise TooLarge
    return STRINGS, text


def _substring(values: Values) -> DataValue | None:
    texts, numbers = _texts(values[:1]), promoted(values[1:])
    if texts is None or numbers is None or any(n - n != 0 for n in numbers[1]):  # NaN or infinite
        return None
    start, *length = map(_round, numbers[1])
    end = max(start - 1 + length[0], 0) if length else None
    return STRINGS, texts[0][max(start - 1, 0) : end]


def _translate(text: str, old: str, new: str) -> str:
    return text.translate({ord(c): new[old.index(c) : old.index(c) + 1] for c in old})


def _before(text: str, part: str) -> str:
    return text[: max(text.find(part), 0)]


def _after(text: str, part: str) -> str:
    return text.partition(part)[2] if part else text


def _negation(values: Values) -> DataValue | None:
    return (BOOLEANS, 1 - values[0][1]) if values[0][0] is BOOLEANS else None


FUNCTIONS = {
    SWRLB + name: function
    for name, function in {
        "add": _numeric(1, math.inf, lambda *terms: sum(terms)),
        "subtract": _numeric(2, 2, lambda first, second: first - second),
        "multiply": _numeric(1, math.inf, lambda *factors: math.prod(factors)),
        "divide": _numeric(2, 2, _divide),
        "integerDivide": _numeric(2, 2, _integer_divide),
        "mod": _numeric(2, 2, _mod),
        "pow": _numeric(2, 2, _power),
        "unaryPlus": _numeric(1, 1, lambda number: number),
        "unaryMinus": _numeric(1, 1, lambda number: -number),
        "abs": _numeric(1, 1, abs),
        "ceiling": _numeric(1, 1, math.ceil),
        "floor": _numeric(1, 1, math.floor),
        "round": _numeric(1, 1, _round),
        "roundHalfToEven": _numeric(1, 2, _round_to_even),
        "booleanNot": Function(1, 1, _negation),
        "stringConcat": Function(1, math.inf, _concatenate),
        "substring": Function(2, 3, _substring),
        "stringLength": _textual(1, len),
        "normalizeSpace": _textual(1, lambda text: " ".join(re.findall(r"[^ \t\r\n]+", text))),
        "upperCase": _textual(1, str.upper),
        "lowerCase": _textual(1, str.lower),
        "translate": _textual(3, _translate),
        "substringBefore": _textual(2, _before),
        "substringAfter": _textual(2, _after),
    }.items()
}
_TEXT_TESTS: dict[str, Callable[[str, str], bool]] = {
    SWRLB + "stringEqualIgnoreCase": lambda text, other: text.casefold() == other.casefold(),
    SWRLB + "contains": lambda text, part: part in text,
    SWRLB + "containsIgnoreCase": lambda text, part: part.casefold() in text.casefold(),
    SWRLB + "startsWith": str.startswith,
    SWRLB + "endsWith": str.endswith,
}
_PATTERN_TOKEN = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]+|.", re.DOTALL)


def arity(iri: str) -> tuple[int, float] | None:
    """The fewest and the most arguments; None for a built-in that we cannot evaluate."""
    if function := FUNCTIONS.get(iri):
        return function.fewest + 1, function.most + 1
    return (2, 2) if iri in COMPARISONS or iri in _TEXT_TESTS or iri == MATCHES else None


def result_of(iri: str, others: Values) -> DataValue | None:
    """The one argument that a function or `equal` lacks. Raises `TooLarge`."""
    return FUNCTIONS[iri].apply(others) if iri in FUNCTIONS else others[0]


def holds(iri: str, values: Values, poll: Poll) -> bool:
    """Raises `TooLarge`, or `Malformed` for a pattern."""
    if iri in COMPARISONS:
        return compare(*values) in COMPARISONS[iri]
    if function := FUNCTIONS.get(iri):
        result = function.apply(values[1:])
        return result is not None and compare(values[0], result) == 0
    if (texts := _texts(values)) is None:
        return False
    if iri == MATCHES:
        return search_pattern(texts[1]).matches(map(ord, texts[0]), poll)
    return _TEXT_TESTS[iri](*texts)


@lru_cache(maxsize=256)
def search_pattern(pattern: str) -> Language:
    """The strings in which XPath finds the pattern. Unlike a facet's, it has anchors."""
    branches: list[list[str]] = [[]]
    depth = 0
    for token in _PATTERN_TOKEN.findall(pattern):
        depth += (token == "(") - (token == ")")
        if token == "|" and not depth:
            branches.append([])
        else:
            branches[-1].append(token)
    languages = []
    for tokens in branches:
        at_start, at_end = tokens[:1] == ["^"], tokens[-1:] == ["$"]
        inner = tokens[at_start : len(tokens) - at_end]
        if "^" in inner or "$" in inner:
            raise Unsupported("`^` and `$` are supported only at the ends of a pattern")
        before, after = [ALL_WORDS] * (not at_start), [ALL_WORDS] * (not at_end)
        languages.append(sequence(*before, compile_pattern("".join(inner)), *after))
    return any_of(languages)
