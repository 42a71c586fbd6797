"""Instants, calendar periods and durations. All lie on a line of seconds, but for months."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from itertools import islice
from typing import Any

from owltally_reasoner.datatypes.languages import Poll
from owltally_reasoner.datatypes.numbers import decimal_text, exact, is_decimal
from owltally_reasoner.datatypes.spaces import DataValue, Dense, Discrete, Space, Unordered
from owltally_reasoner.datatypes.steps import Cut, Position, Stretch
from owltally_reasoner.owl import XSD, Literal

DAY = 86_400
WIDEST_ZONE = 14 * 3600

_DAYS_IN_400_YEARS = 146_097
_FIELDS = {
    "Y": r"(?P<Y>-?(?:[1-9][0-9]{4,99}|[0-9]{4}))",
    "M": r"(?P<M>[0-9]{2})",
    "D": r"(?P<D>[0-9]{2})",
    "C": r"(?P<C>(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)",
}
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
# What a form leaves out is taken from here: a leap year, and a month of 31 days.
_YEAR, _MONTH = 1972, 1


def _day_number(year: int, month: int, day: int) -> int:
    cycles, rest = divmod(year - 1, 400)
    return cycles * _DAYS_IN_400_YEARS + date(rest + 1, month, day).toordinal() - 1


def _civil(seconds: Position) -> tuple[int, int, int]:
    cycles, rest = divmod(math.floor(seconds) // DAY, _DAYS_IN_400_YEARS)
    found = date.fromordinal(rest + 1)
    return found.year + 400 * cycles, found.month, found.day


def _spell(form: str, seconds: Position) -> str:
    year, month, day = _civil(seconds)
    minutes, second = divmod(seconds % DAY, 60)
    clock = f"{minutes // 60:02}:{minutes % 60:02}:{'0' * (second < 10)}{decimal_text(second)}"
    fields = {"Y": f"{'-' * (year < 0)}{abs(year):04}", "M": f"{month:02}", "D": f"{day:02}"}
    return "".join((fields | {"C": clock}).get(letter, letter) for letter in form)


class _Periods(Discrete):
    """Days (`months` = 0), months or years, each placed where it starts."""

    def __init__(self, name: str, form: str, months: int) -> None:
        super().__init__(name, lambda n: Literal(_spell(form, self.position(n)), XSD + name))
        self.months = months
        if "Y" not in form:
            self.first = self.containing(_day_number(_YEAR, 1, 1) * DAY)
            self.last = self.containing(_day_number(_YEAR, 12 if "M" in form else 1, 31) * DAY)

    def position(self, key: int) -> int:
        if not self.months:
            return key * DAY
        year, month = divmod(key * self.months, 12)
        return _day_number(year, month + 1, 1) * DAY

    def containing(self, seconds: Position) -> int:
        if not self.months:
            return math.floor(seconds) // DAY
        year, month, _ = _civil(seconds)
        return (12 * year + month - 1) // self.months

    def ends(self, stretch: Stretch) -> tuple[int | None, int | None]:
        def numbered(cut: Cut) -> Cut:
            key = self.containing(cut[0])
            return key, cut[1] or self.position(key) < cut[0]

        start, end, _ = stretch
        return super().ends(Stretch(start and numbered(start), end and numbered(end)))


class _TimesOfDay(Dense):
    def _clipped(self, stretch: Stretch) -> Stretch:
        midnight = _day_number(_YEAR, _MONTH, 1) * DAY
        start, end = (midnight, False), (midnight + DAY, False)
        return Stretch(max(stretch.start or start, start), min(stretch.end or end, end))

    def count(self, stretch: Stretch, limit: int, poll: Poll) -> int:
        return super().count(self._clipped(stretch), limit, poll)

    def keys(self, stretch: Stretch, poll: Poll) -> Iterator[Position]:
        return super().keys(self._clipped(stretch), poll)


class _Zoned(Space):
    """Pairs of a local value and an offset in seconds. Noon UTC and 13:00+01:00 are one instant
    to a facet, and still two values."""

    def __init__(self, local: Space) -> None:
        super().__init__(f"{local.name} with a time zone")
        self.local = local

    def position(self, key: tuple[Any, int]) -> Position:
        return self.local.position(key[0]) - key[1]

    def _by_zone(self, stretch: Stretch) -> Iterator[tuple[int, Stretch]]:
        start, end, _ = stretch
        for offset in (*range(0, WIDEST_ZONE + 1, 60), *range(-WIDEST_ZONE, 0, 60)):
            local_start = start and (start[0] + offset, start[1])
            yield offset, Stretch(local_start, end and (end[0] + offset, end[1]))

    def count(self, stretch: Stretch, limit: int, poll: Poll) -> int:
        total = 0
        for _, local in self._by_zone(stretch):
            total += self.local.count(local, limit, poll)
            if total >= limit:
                return limit
        return total

    def keys(self, stretch: Stretch, poll: Poll) -> Iterator[tuple[Any, int]]:
        for offset, local in self._by_zone(stretch):
            there_are = self.local.count(local, 2**31, poll)
            yield from ((key, offset) for key in islice(self.local.keys(local, poll), there_are))

    def literal(self, key: tuple[Any, int]) -> Literal:
        local, offset = self.local.literal(key[0]), key[1]
        hours, minutes = divmod(abs(offset) // 60, 60)
        zone = f"{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}" if offset else "Z"
        return Literal(local.lexical + zone, local.datatype)


class Calendar:
    """One of XML Schema's date and time types. In `form`, C stands for the clock."""

    def __init__(self, name: str, form: str) -> None:
        self.name = name
        self.form = form
        self._pattern = "".join(_FIELDS.get(each, each) for each in form) + _ZONE
        self.local: Space
        if "C" in form:
            shape = Dense if "D" in form else _TimesOfDay
            self.local = shape(name, lambda at: Literal(_spell(form, at), XSD + name), is_decimal)
        else:
            self.local = _Periods(name, form, 0 if "D" in form else 1 if "M" in form else 12)
        self.zoned = _Zoned(self.local)

    def read(self, text: str) -> DataValue | None:
        match = re.fullmatch(self._pattern, text)
        if match is None:
            return None
        fields = {"Y": _YEAR, "M": _MONTH, "D": 1} | match.groupdict()
        try:
            key: Position = _day_number(*(int(fields[name]) for name in "YMD")) * DAY
        except ValueError:
            return None
        if isinstance(self.local, _Periods):
            key = self.local.containing(key)
        else:
            hour, minute, second = map(exact, match["C"].split(":"))
            clock = hour * 3600 + minute * 60 + second
            key += clock if "D" in self.form else clock % DAY
        zone = match["zone"]
        if zone is None:
            return self.local, key
        offset = 0 if zone == "Z" else int(zone[1:3]) * 3600 + int(zone[4:]) * 60
        return self.zoned, (key, -offset if zone[0] == "-" else offset)


DATE_TIME = Calendar("dateTime", "Y-M-DTC")
CALENDARS = (
    DATE_TIME,
    Calendar("date", "Y-M-D"),
    Calendar("time", "C"),
    Calendar("gYear", "Y"),
    Calendar("gYearMonth", "Y-M"),
    Calendar("gMonthDay", "--M-D"),
    Calendar("gMonth", "--M"),
    Calendar("gDay", "---D"),
)


def _duration(months: int, seconds: Position) -> Literal:
    sign = "-" if months < 0 or seconds < 0 else ""
    month_part = f"{decimal_text(abs(months))}M" if months or not seconds else ""
    second_part = f"T{decimal_text(max(seconds, -seconds))}S" if seconds else ""
    return Literal(f"{sign}P{month_part}{second_part}", XSD + "duration")


# The zero duration is a number of months.
MONTHS = Discrete("months", lambda months: _duration(months, 0))
SECONDS = Dense("seconds", lambda at: _duration(0, at), lambda at: at != 0 and is_decimal(at))
MIXED_DURATIONS = Unordered("duration", lambda key: _duration(*key), lambda n: (1, Fraction(n)))

_YEAR_MONTH = r"(?:(?P<years>[0-9]+)Y)?(?:(?P<months>[0-9]+)M)?"
_DAY_TIME = (
    r"(?:(?P<days>[0-9]+)D)?(?:T(?=.)(?:(?P<hours>[0-9]+)H)?(?:(?P<minutes>[0-9]+)M)?"
    r"(?:(?P<seconds>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)S)?)?"
)


def duration_reader(months: bool, seconds: bool) -> Callable[[str], DataValue | None]:
    def read(text: str) -> DataValue | None:
        match = re.fullmatch(f"-?P(?=.){_YEAR_MONTH * months}{_DAY_TIME * seconds}", text)
        if match is None:
            return None
        fields = match.groupdict()

        def total(**units: int) -> Position:
            amount = sum(exact(fields.get(unit) or "0") * size for unit, size in units.items())
            return -amount if text[0] == "-" else amount

        key = total(years=12, months=1), total(days=DAY, hours=3600, minutes=60, seconds=1)
        if all(key):
            return MIXED_DURATIONS, key
        return (SECONDS, key[1]) if key[1] else (MONTHS, key[0])

    return read
