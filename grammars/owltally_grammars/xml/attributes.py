"""Writes text so that XML reads it back."""

from __future__ import annotations

from collections.abc import Mapping

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_QUOTES = str.maketrans({'"': "&quot;", "'": "&apos;", "\n": "&#10;", "\t": "&#9;"})


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def attribute_value(text: str, entities: Mapping[str, str] | None = None) -> str:
    """Safe between either kind of quotation mark. It begins with an entity if one fits."""
    fitting = [name for name, value in (entities or {}).items() if value and text.startswith(value)]
    if entities is None or not fitting:
        return escaped(text).translate(_QUOTES)
    name = max(fitting, key=lambda each: len(entities[each]))
    return f"&{name};{attribute_value(text[len(entities[name]) :])}"
