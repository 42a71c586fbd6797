"""The attribute whose value is being typed. The text around it need not be well-formed."""

from __future__ import annotations

import re
from typing import NamedTuple

from owltally_grammars.document import Span

_LONGEST_TAG = 2_000
_OPEN_VALUE = re.compile(
    r"""<([^\s<>/]++)(?:\s++[^\s=<>]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'))*"""
    r"""\s++([^\s=<>]++)\s*+=\s*+["']([^\s"'<>]*+)\Z"""
)
_NAMESPACE = re.compile(r".*[#/:;]|")


class OpenValue(NamedTuple):
    element: str
    attribute: str
    span: Span  # of what is typed so far
    lead: int  # the length of its part that spells a namespace


def open_value(text: str, offset: int) -> OpenValue | None:
    start = text.rfind("<", max(offset - _LONGEST_TAG, 0), offset)
    match = _OPEN_VALUE.match(text, start, offset) if start >= 0 else None
    if match is None:
        return None
    namespace = _NAMESPACE.match(match[3])
    return OpenValue(match[1], match[2], Span(*match.span(3)), namespace.end() if namespace else 0)
