"""owl:real in four disjoint layers, the two floating-point spaces, and the booleans."""

from __future__ import annotations

import math
import re
import struct
from decimal import Decimal
from fractions import Fraction

from owltally_reasoner.datatypes.languages import ALL_WORDS, Poll
from owltally_reasoner.datatypes.spaces import DataValue, Dense, Discrete, Unordered
from owltally_reasoner.datatypes.steps import Position, Steps, Stretch
from owltally_reasoner.owl import OWL, XSD, Literal

# OWL has no literal for an irrational number, so examples of them get a datatype of ours.
IRRATIONAL = "urn:owltally:irrational-just-above"

_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"


def exact(digits: str) -> Position:
    """Through `Decimal`, since `int` refuses very long numerals."""
    if len(digits) < 20 and digits.isdecimal():
        return int(digits)
    number = Fraction(Decimal(digits))
    return number.numerator if number.denominator == 1 else number


def decimal_text(number: Position) -> str:
    places = number.denominator.bit_length() if number.denominator > 1 else 0
    digits = str(Decimal(abs(number.numerator) * 10**places // number.denominator))
    if places:
        digits = digits.zfill(places + 1)
        digits = f"{digits[:-places]}.{digits[-places:]}".rstrip("0")
    return "-" + digits if number < 0 else digits


def is_decimal(number: Position) -> bool:
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


def _ratio_text(number: Fraction) -> str:
    return f"{decimal_text(number.numerator)}/{decimal_text(number.denominator)}"


class _Irrationals(Dense):
    """The key q stands for an irrational number closer above q than any bound is."""

    def holds(self, steps: Steps, key: Position, poll: Poll) -> bool:
        return steps.following((key, True)) is ALL_WORDS


INTEGERS = Discrete("integer", lambda n: Literal(decimal_text(n), XSD + "integer"))
DECIMALS = Dense(
    "decimal",
    lambda q: Literal(decimal_text(q), XSD + "decimal"),
    lambda q: q.denominator > 1 and is_decimal(q),
)
RATIOS = Dense(
    "ratio", lambda q: Literal(_ratio_text(q), OWL + "rational"), lambda q: not is_decimal(q), 3
)
IRRATIONALS = _Irrationals("real", lambda q: Literal(_ratio_text(q), IRRATIONAL), lambda _: False)
REALS = (INTEGERS, DECIMALS, RATIOS, IRRATIONALS)

BOOLEANS = Discrete("boolean", lambda n: Literal(("false", "true")[n], XSD + "boolean"), 0, 1)


def read_boolean(text: str) -> DataValue | None:
    key = {"false": 0, "0": 0, "true": 1, "1": 1}.get(text)
    return None if key is None else (BOOLEANS, key)


def read_integer(text: str) -> DataValue | None:
    if len(text) < 19 and text.isascii() and text.isdigit():
        return INTEGERS, int(text)
    return (INTEGERS, exact(text)) if re.fullmatch(r"[+-]?[0-9]+", text) else None


def read_decimal(text: str) -> DataValue | None:
    return rational_value(exact(text)) if re.fullmatch(_DECIMAL, text) else None


def read_rational(text: str) -> DataValue | None:
    match = re.fullmatch(r"([+-]?[0-9]+)/(0*[1-9][0-9]*)", text)
    return rational_value(Fraction(exact(match[1]), exact(match[2]))) if match else None


def read_irrational(text: str) -> DataValue | None:
    value = read_rational(text)
    return value and (IRRATIONALS, value[1])


def rational_value(number: Position) -> DataValue:
    if number.denominator == 1:
        return INTEGERS, number.numerator
    return DECIMALS if is_decimal(number) else RATIOS, number


class _NotANumber(Unordered):
    def count(self, stretch: Stretch, limit: int, poll: Poll) -> int:
        return 1


class Floats(Discrete):
    """IEEE numbers, numbered in order: -0 is -1 and +0 is 0. NaN has a space of its own."""

    def __init__(self, name: str, float_format: str, bits_format: str) -> None:
        self.float_format = float_format
        self.bits_format = bits_format
        self.infinity = self._bits(math.inf)
        self.nan = _NotANumber(f"{name} NaN", lambda _: Literal("NaN", XSD + name), lambda _: 0)
        super().__init__(name, self._write, ~self.infinity, self.infinity)

    def read(self, text: str) -> DataValue | None:
        if text == "NaN":
            return self.nan, 0
        if not re.fullmatch(rf"{_DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF", text):
            return None
        return self, self.nearest(text)

    def nearest(self, numeral: str) -> int:
        bits = self._rounded(numeral.lstrip("+-"))
        return ~bits if numeral.startswith("-") else bits

    def number(self, key: int) -> float:
        packed = struct.pack(self.bits_format, ~key if key < 0 else key)
        magnitude: float = struct.unpack(self.float_format, packed)[0]
        return -magnitude if key < 0 else magnitude

    def _bits(self, magnitude: float) -> int:
        try:
            packed = struct.pack(self.float_format, magnitude)
        except OverflowError:
            packed = struct.pack(self.float_format, math.inf)
        bits: int = struct.unpack(self.bits_format, packed)[0]
        return bits

    def _rounded(self, text: str) -> int:
        double = float(text)
        bits = self._bits(double)
        if self.number(bits) == double:
            return bits
        # Rounding twice goes wrong when the first rounding lands on a tie of the second.
        lower = self._bits(math.nextafter(double, 0))
        upper = self._bits(math.nextafter(double, math.inf))
        if lower == upper or Decimal(text) == Decimal(double):
            return bits
        is_tie = upper == self.infinity or self.number(lower) + self.number(upper) == 2 * double
        return bits if not is_tie else lower if Decimal(text) < Decimal(double) else upper

    def _write(self, key: int) -> Literal:
        number = self.number(key)
        if math.isinf(number):
            return Literal("INF" if number > 0 else "-INF", XSD + self.name)
        spellings = (repr(float(f"{number:.{digits}e}")) for digits in range(17))
        shortest = next(text for text in spellings if self.nearest(text) == key)
        return Literal(shortest, XSD + self.name)


FLOATS = Floats("float", "<f", "<I")
DOUBLES = Floats("double", "<d", "<Q")
