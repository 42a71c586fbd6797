"""Runs Lark's LALR parser on the tokens of one of our scanners, one piece of a text at a time."""

from __future__ import annotations

import os
import re
import sys
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import lark
from lark import Lark, UnexpectedInput, UnexpectedToken
from lark.lexer import Lexer
from owltally_reasoner.budget import Budget

from owltally_grammars.text.nodes import Node

END = "$END"
_VERBATIM = re.compile(r"^!(\w+)", re.MULTILINE)
_CHECK_EVERY = 4096  # tokens


class Mismatch(Exception):
    """`tokens[index]` does not fit. An index past the last token means that more was expected."""

    def __init__(self, index: int) -> None:
        self.index = index


class Grammar:
    """A `.lark` file whose named terminals are all `%declare`d.

    `parse` gives a tree of `Node`s. Tokens that the grammar spells out count towards a node's span,
    but are its children only in a `!rule`. No named rule may match nothing. With a
    `transformer`, `parse` gives what that makes of Lark's own shape of the tree.

    A token whose kind is in `soft` is taken as a `fallback` token where it does not fit as itself.
    """

    def __init__(
        self,
        path: str,
        *,
        start: str = "start",
        transformer: object | None = None,
        soft: Collection[str] = (),
        fallback: str = "NAME",
    ) -> None:
        spelt: set[str] = set()
        with open(path, encoding="utf-8") as file:
            source = file.read()
        maker = transformer or _NodeMaker(spelt, _VERBATIM.findall(source))
        self._lark = _load(path, source, start, maker, keeps_all=transformer is None)
        used = {each.name for rule in self._lark.rules for each in rule.expansion if each.is_term}
        spellings = {each.name: each.pattern.value.lower() for each in self._lark.terminals}
        spelt.update(spellings)
        self._kinds = {name: spellings.get(name, name) for name in (*used, END)}
        self._terminals = {kind: name for name, kind in self._kinds.items()}
        self._soft = soft
        self._fallback = fallback

    def parse(self, tokens: Sequence[Node], budget: Budget | None = None) -> Any:
        """Raises `Mismatch`."""
        terminal = self._terminals.get
        for token in tokens:
            token.type = terminal(token.kind, "")
        return self.parse_typed(tokens, budget)

    def typed(self, token: Node) -> Node:
        """For `parse_typed`: a token that stands in many places need be prepared only once."""
        token.type = self._terminals.get(token.kind, "")
        return token

    def parse_typed(self, tokens: Sequence[Node], budget: Budget | None = None) -> Any:
        is_long = budget is not None and len(tokens) > _CHECK_EVERY
        stream: Any = _watched(tokens, budget) if budget and is_long else iter(tokens)
        try:
            return self._lark.parse(stream, on_error=self._softened if self._soft else None)
        except UnexpectedToken as error:
            # By place, since a soft keyword may have been replaced.
            start = getattr(error.token, "start", None)
            error.__traceback__ = error.__context__ = None  # or the frames would form a cycle
        places = (index for index, token in enumerate(tokens) if token.start == start)
        raise Mismatch(next(places, len(tokens)))

    def _softened(self, error: UnexpectedInput) -> bool:
        token = getattr(error, "token", None)
        if not isinstance(token, Node) or token.kind not in self._soft:
            return False
        name: Any = Node(self._fallback, token.start, token.end, token.text, (), self._fallback)
        error.interactive_parser.feed_token(name)
        return True

    def expected(self, tokens: Iterable[Node]) -> set[str]:
        """The kinds of token that can follow `tokens`, with `END` if they are complete."""
        parser: Any = self._lark.parse_interactive()

        def fits(kind: str, token: Node) -> bool:
            try:
                terminal = self._terminals.get(kind, "")
                parser.feed_token(Node(kind, token.start, token.end, token.text, (), terminal))
            except UnexpectedToken:
                return False
            return True

        for token in tokens:
            if not (
                fits(token.kind, token)
                or (token.kind in self._soft and fits(self._fallback, token))
            ):
                return set()
        return {self._kinds[name] for name in parser.accepts()}


def _watched(tokens: Sequence[Node], budget: Budget) -> Iterator[Node]:
    for start in range(0, len(tokens), _CHECK_EVERY):
        budget.check()
        yield from tokens[start : start + _CHECK_EVERY]


class _Scanned(Lexer):
    """Lark's lexer for input that is an iterator of tokens already."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Any:  # type: ignore[override]
        return tokens


class _NodeMaker:
    """The inline transformer: Lark asks it for the method of each rule, once."""

    def __init__(self, spelt: Collection[str], verbatim: Collection[str]) -> None:
        self._spelt = spelt
        self._verbatim = verbatim

    def __getattr__(self, rule: str) -> Callable[[list[Node]], Node]:
        if rule.isupper() or rule.endswith("__"):
            raise AttributeError(rule)
        kind, spelt = sys.intern(str(rule)), self._spelt
        if kind[0] == "_":  # Lark splices its children into the parent
            return lambda parts: Node(kind, 0, 0, "", parts)
        if kind in self._verbatim:
            return lambda parts: Node(kind, parts[0].start, parts[-1].end, "", parts)
        return lambda parts: Node(
            kind, parts[0].start, parts[-1].end, "", [p for p in parts if p.type not in spelt]
        )


class _CacheFile(str):
    """Lark's key for its cache takes in `str` of this path, and the file must be free to move."""

    def __str__(self) -> str:
        return "file"


def _load(path: str, source: str, start: str, transformer: object, keeps_all: bool) -> Lark:
    """Building the tables takes longer than checking a small ontology, so Lark caches them."""

    def build(cache: str | None) -> Lark:
        return Lark(
            source,
            start=start,
            parser="lalr",
            lexer=_Scanned,
            transformer=transformer,
            keep_all_tokens=keeps_all,
            maybe_placeholders=False,
            cache=cache is not None and _CacheFile(cache),
        )

    key = f"{source}{start}{keeps_all}{lark.__version__}{sys.version_info[:2]}"
    name = f"{os.path.basename(path)}.{zlib.crc32(key.encode()):08x}.cache"
    places = [os.path.join(folder, name) for folder in _cache_folders(path)]
    for place in filter(os.path.isfile, places):
        return build(place)
    for place in places:
        # Through a draft, so that no other process sees half a file.
        draft = f"{place}.{os.getpid()}"
        try:
            os.makedirs(os.path.dirname(place), exist_ok=True)
            open(draft, "wb").close()
        except OSError:
            continue
        try:
            parser = build(draft)
            with suppress(OSError):
                if _is_whole(draft):
                    os.replace(draft, place)
            return parser
        finally:
            with suppress(OSError):
                os.remove(draft)
    return build(None)


def _is_whole(cache: str) -> bool:
    """Lark does not tell when the disk is full. A pickle ends with a full stop."""
    with open(cache, "rb") as file:
        return file.read().endswith(b".")


def _cache_folders(path: str) -> Iterator[str]:
    """Never the shared temporary folder, which is Lark's default: the cache is a pickle."""
    yield os.path.join(os.path.dirname(path), "__pycache__")
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser(os.path.join("~", ".cache"))
    if os.path.isabs(home):
        yield os.path.join(home, "owltally")
