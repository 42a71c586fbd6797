"""The datatypes that we know: their values, and how their literals are read."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from owltally_reasoner.datatypes import numbers, texts, times
from owltally_reasoner.datatypes.errors import Malformed, TooLong
from owltally_reasoner.datatypes.numbers import BOOLEANS, DOUBLES, FLOATS, INTEGERS, REALS
from owltally_reasoner.datatypes.patterns import compile_pattern
from owltally_reasoner.datatypes.spaces import DataValue, Space, opaque_space
from owltally_reasoner.datatypes.steps import WHOLE, Steps, above, below, closed, matching
from owltally_reasoner.datatypes.texts import BASE64, HEX, IRIS, STRINGS, TAGGED, XML
from owltally_reasoner.datatypes.times import MIXED_DURATIONS, MONTHS, SECONDS
from owltally_reasoner.owl import OWL, RDF, RDFS, XSD, Literal

# Converting a number takes time that grows with the square of its length, and cannot be stopped.
MAX_DIGITS = 1_000
_TEXTS = frozenset((STRINGS, TAGGED, IRIS, HEX, BASE64, XML))

Reader: TypeAlias = Callable[[str], DataValue | None]


class Known(NamedTuple):
    values: Mapping[Space, Steps]
    read: Reader
    example: str  # of a well-formed literal
    in_owl: bool = True  # whether the OWL 2 datatype map has it


def _whole(*spaces: Space) -> dict[Space, Steps]:
    return dict.fromkeys(spaces, WHOLE)


def _read_string(text: str) -> DataValue:
    return STRINGS, text


def _read_plain(text: str) -> DataValue:
    # Only functional syntax and RDF spell the tag inside the lexical form.
    body, at, tag = text.rpartition("@")
    if at and not tag:
        return STRINGS, body
    if at and compile_pattern(texts.LANGUAGE_TAG).matches(map(ord, tag), lambda: None):
        return TAGGED, (body, tag.lower())
    return STRINGS, text


_INTEGER_TYPES = {
    "integer": (WHOLE, "42"),
    "nonNegativeInteger": (above((0, False)), "0 or more"),
    "positiveInteger": (above((1, False)), "1 or more"),
    "nonPositiveInteger": (below((0, True)), "0 or less"),
    "negativeInteger": (below((-1, True)), "-1 or less"),
}
for _name, _bits in (("byte", 8), ("short", 16), ("int", 32), ("long", 64)):
    _half = 1 << _bits - 1
    _INTEGER_TYPES[_name] = closed(-_half, _half - 1), f"{-_half} to {_half - 1}"
    _INTEGER_TYPES[f"unsigned{_name.title()}"] = closed(0, 2 * _half - 1), f"0 to {2 * _half - 1}"

_NO_COLON = r"[\i-[:]][\c-[:]]*"
_STRING_TYPES = {
    "normalizedString": (r"[^\t\n\r]*", "text on one line, without tabs"),
    "token": (r"(\S+( \S+)*)?", "words with single spaces between them"),
    "language": (texts.LANGUAGE_TAG, "en-GB"),
    "NMTOKEN": (r"\c+", "part-1"),
    "Name": (r"\i\c*", "ex:part-1"),
    "NCName": (_NO_COLON, "part-1"),
}
_CALENDAR_EXAMPLES = {"Y": "2024", "M": "12", "D": "31", "C": "23:59:00"}

KNOWN: dict[str, Known] = {
    OWL + "real": Known(_whole(*REALS), lambda _: None, ""),
    OWL + "rational": Known(_whole(*REALS[:3]), numbers.read_rational, "1/3"),
    XSD + "decimal": Known(_whole(*REALS[:2]), numbers.read_decimal, "-1.5"),
    XSD + "float": Known(_whole(FLOATS, FLOATS.nan), FLOATS.read, "1.5E3"),
    XSD + "double": Known(_whole(DOUBLES, DOUBLES.nan), DOUBLES.read, "1.5E3"),
    XSD + "boolean": Known(_whole(BOOLEANS), numbers.read_boolean, "true or false"),
    XSD + "string": Known(_whole(STRINGS), _read_string, "text"),
    XSD + "anyURI": Known(_whole(IRIS), lambda text: (IRIS, text), "urn:example"),
    XSD + "hexBinary": Known(_whole(HEX), texts.read_hex, "0FB7"),
    XSD + "base64Binary": Known(_whole(BASE64), texts.read_base64, "D7c="),
    RDF + "XMLLiteral": Known(_whole(XML), texts.read_xml, "<b>balanced XML</b>"),
    RDF + "PlainLiteral": Known(_whole(STRINGS, TAGGED), _read_plain, "text@en"),
    RDF + "langString": Known(_whole(TAGGED), _read_plain, "text@en", False),
    XSD + "dateTimeStamp": Known(
        _whole(times.DATE_TIME.zoned), times.DATE_TIME.read, "2024-12-31T23:59:00Z"
    ),
    XSD + "duration": Known(
        _whole(MONTHS, SECONDS, MIXED_DURATIONS), times.duration_reader(True, True), "P1Y2D", False
    ),
    XSD + "yearMonthDuration": Known(
        _whole(MONTHS), times.duration_reader(True, False), "P1Y6M", False
    ),
    XSD + "dayTimeDuration": Known(
        {SECONDS: WHOLE, MONTHS: closed(0, 0)}, times.duration_reader(False, True), "P2DT3H", False
    ),
    numbers.IRRATIONAL: Known(_whole(REALS[3]), numbers.read_irrational, "1/3", False),
}
for _name, (_steps, _example) in _INTEGER_TYPES.items():
    KNOWN[XSD + _name] = Known({INTEGERS: _steps}, numbers.read_integer, _example)
for _name, (_pattern, _example) in _STRING_TYPES.items():
    KNOWN[XSD + _name] = Known(
        {STRINGS: matching(compile_pattern(_pattern))}, _read_string, _example
    )
for _name in ("ID", "IDREF", "ENTITY"):
    KNOWN[XSD + _name] = KNOWN[XSD + "NCName"]._replace(in_owl=False)
for _calendar in times.CALENDARS:
    KNOWN[XSD + _calendar.name] = Known(
        _whole(_calendar.local, _calendar.zoned),
        _calendar.read,
        "".join(_CALENDAR_EXAMPLES.get(letter, letter) for letter in _calendar.form),
        _calendar is times.DATE_TIME,
    )

ALL_SPACES = tuple(dict.fromkeys(space for known in KNOWN.values() for space in known.values))
# Other names for all of the data domain. As the datatype of a literal, they say nothing.
UNIVERSAL = frozenset(
    {RDFS + "Literal", RDFS + "Resource", XSD + "anySimpleType", XSD + "anyAtomicType"}
)


def short_name(iri: str) -> str:
    for prefix, namespace in (("xsd", XSD), ("owl", OWL), ("rdf", RDF), ("rdfs", RDFS)):
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return iri.replace("#", "/").rpartition("/")[2] or iri


def is_unreadable(literal: Literal) -> bool:
    """Whether it is ill-formed for a datatype outside the OWL 2 map. OWL 2 does not forbid that,
    so such a literal stands for some value of its datatype, and we do not know which."""
    known = KNOWN.get(literal.datatype)
    if known is not None and not known.in_owl:
        try:
            exact_value(literal)
        except Malformed as error:
            return not isinstance(error, TooLong)
    return False


@lru_cache(maxsize=1 << 16)
def value_key(literal: Literal) -> DataValue:
    """Equal for two literals just when they denote one value. Raises `Malformed` if ill-typed.

    An unreadable literal, like an undefined datatype, gets one of its possible meanings.
    """
    if is_unreadable(literal):
        literal = Literal(KNOWN[literal.datatype].example, literal.datatype)
    return exact_value(literal)


@lru_cache(maxsize=1 << 16)
def exact_value(literal: Literal) -> DataValue:
    text = literal.lexical
    if literal.language:
        return TAGGED, (text, literal.language.lower())
    if literal.datatype in UNIVERSAL:
        return STRINGS, text
    known = KNOWN.get(literal.datatype)
    if known is None:
        return opaque_space(literal.datatype), text
    is_long = len(text) > MAX_DIGITS and _TEXTS.isdisjoint(known.values)
    if is_long and sum(map(len, re.findall("[0-9]+", text))) > MAX_DIGITS:
        raise TooLong(f"a number can have {MAX_DIGITS:,} digits at most")
    keeps_spaces = known.read in (_read_string, _read_plain, texts.read_xml)
    value = known.read(text if keeps_spaces else text.strip(" \t\n\r"))
    if value is not None:
        space, key = value
        steps = known.values.get(space)
        if steps is WHOLE or (steps is not None and space.holds(steps, key, lambda: None)):
            return value
    name = short_name(literal.datatype)
    if not known.example:
        raise Malformed(f"{name} has no literals; use xsd:decimal or owl:rational")
    raise Malformed(f"this is not a value of {name} (expected: {known.example})")
