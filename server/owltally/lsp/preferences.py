"""The editor's settings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple


class Preferences(NamedTuple):
    timeout: float = 60.0  # seconds
    on_pause: bool = True
    delay: float = 0.4  # seconds
    pictures: bool = False
    command_links: bool = False  # the client is our VS Code extension, or acts like it

    def updated(self, given: object) -> tuple[Preferences, list[str]]:
        """With the settings that were given, and a complaint about each that makes no sense."""
        updated, complaints = self, []
        for name, value in given.items() if isinstance(given, Mapping) else ():
            match name, value:
                case _, None:
                    pass
                case "timeout", int() | float() if _is_number(value) and value > 0:
                    updated = updated._replace(timeout=float(value))
                case "delay", int() | float() if _is_number(value) and value >= 0:
                    updated = updated._replace(delay=value / 1000)
                case "reasonOn", "pause" | "save":
                    updated = updated._replace(on_pause=value == "pause")
                case "pictures", bool():
                    updated = updated._replace(pictures=value)
                case "commandLinks", bool():
                    updated = updated._replace(command_links=value)
                case _ if name in _EXPECTED:
                    complaints.append(
                        f"The setting {name} must be {_EXPECTED[name]}, not {value!r}."
                    )
        return updated, complaints


_EXPECTED = {
    "timeout": "a number of seconds above 0",
    "delay": "a number of milliseconds",
    "reasonOn": '"pause" or "save"',
    "pictures": "true or false",
    "commandLinks": "true or false",
}


def _is_number(value: float) -> bool:
    return not isinstance(value, bool) and value < 1e9 and math.isfinite(value)
