"""What scanners and parsers make of a text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar


@dataclass(slots=True)
class Node:
    """A token with its `text`, or what a rule matched with its `children`.

    The kind of a token that the grammar spells out is that spelling in lower case, and the kind of
    any other is its terminal's name. A rule's node has the name of the rule or of its alias.
    """

    kind: str
    start: int
    end: int
    text: str = ""
    children: Sequence[Node] = ()

    # What Lark asks of a token. Its own class takes four times as long to make.
    type: str = field(default="", compare=False, repr=False)
    start_pos: ClassVar[None] = None
    end_pos: ClassVar[None] = None
    line: ClassVar[None] = None
    end_line: ClassVar[None] = None
    column: ClassVar[None] = None
    end_column: ClassVar[None] = None
