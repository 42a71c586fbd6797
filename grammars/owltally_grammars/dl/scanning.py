"""Cuts one line of DL notation into tokens. The kind of a symbol is its Unicode spelling."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Literal, TypeAlias

from owltally_grammars.document import Document, Span
from owltally_grammars.text.assistance import item_start
from owltally_grammars.text.nodes import Node

Style: TypeAlias = Literal["unicode", "ascii", "latex"]

NAME = "NAME"
COUNT = "COUNT"
COMMENT = "COMMENT"
BREAK = "BREAK"  # LaTeX's `\\` or a semicolon
STRAY = "STRAY"
LINE = re.compile(r"[^\r\n\f\v\x85\u2028\u2029]+")


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: kind for kind, spellings in table.items() for spelling in spellings.split()}


MACROS = _spellings(
    {
        "⊑": r"\sqsubseteq \subseteq",
        "⊒": r"\sqsupseteq \supseteq",
        "≡": r"\equiv \doteq",
        "⊓": r"\sqcap",
        "⊔": r"\sqcup",
        "¬": r"\neg \lnot",
        "⊤": r"\top",
        "⊥": r"\bot \perp",
        "∃": r"\exists",
        "∀": r"\forall",
        "≥": r"\geq \ge \geqslant",
        "≤": r"\leq \le \leqslant",
        "∘": r"\circ",
        "=": r"\approx",
        "≠": r"\neq \ne \napprox",
        ":": r"\colon \in",
        ".": r"\ldotp \cdot",
        "(": r"\langle",
        ")": r"\rangle",
        "{": r"\lbrace",
        "}": r"\rbrace",
    }
)
_SYMBOLS = _spellings(
    {
        **{symbol: symbol for symbol in "⊓¬⊤∃∀,<>&~"},
        "⊑": "⊑ ⊆ [=",
        "⊒": "⊒ ⊇",
        "≡": "≡ ≐ ==",
        "⊔": "⊔ |",
        "⊥": "⊥ ⟂",
        "≥": "≥ ⩾ ≧ >=",
        "≤": "≤ ⩽ ≦ <=",
        "∘": "∘ ◦ ○",
        "=": "= ≈",
        "≠": "≠ ≉ != =\u0338 ≈\u0338",
        ":": ": ∈",
        ".": ". · ⋅",
        "(": "( ⟨",
        ")": ") ⟩",
        "{": r"{ \{",
        "}": r"} \}",
        "⁻": "⁻ ⁻¹ − ¯",
        BREAK: ";",
    }
)
_WORDS = _spellings(
    {
        "⊓": "and",
        "⊔": "or",
        "¬": "not",
        "⊤": "Top Thing owl:Thing",
        "⊥": "Bottom Nothing owl:Nothing",
        "∃": "exists",
        "∀": "forall",
        "self": "Self",
    }
)
# These are names wherever they cannot be operators: papers call a nominal `o`.
_INFIX_WORDS = {"o": "∘", "sub": "⊑"}
_INVERSE_WORDS = ("inv", "Inv", "inverse")
OPERAND_ENDS = frozenset((NAME, ")", "}", "⊤", "⊥", "⁻", "self"))
RELATIONS = frozenset("⊑⊒≡")
_STYLED_OPERATORS = RELATIONS | frozenset("⊓⊔¬∃∀≥≤≠")

_SPACE = r"\s\ufeff\u200b"
# Letters are what is not punctuation or a symbol: `\w` would leave out the marks of many scripts.
_LETTER = (
    r"[^\x00-/:-@\[-^`{-\xa9\xab-\xb4\xb6-\xb9\xbb-\xbf×÷\u1680\u2000-\u200b\u200e-\u2031"
    r"\u2035-\u206f⁻\u2190-\u2bff\u3000-\u3003\ufeff\ufffd]"
)
_FONT = r"\\(?:math(?:it|sf|rm|tt|bf|cal)|text(?:it|sf|rm|tt|bf|sc)?|emph|mbox|operatorname)"
_SUBSCRIPT = rf"_\{{\s*(?:{_LETTER}|,)++\s*\}}"
_BARE = rf"(?![0-9])(?:{_SUBSCRIPT}|{_LETTER}|\\_)(?:{_SUBSCRIPT}|-?{_LETTER}|\\_|['’])*+"
_STYLED = rf"(?:{_FONT}\s*\{{|\{{\\(?:sf|it|rm|tt|bf)\s)\s*{_BARE}\s*\}}(?:(?=_){_BARE})?"
_SIZE = r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*"
_LAYOUT = (
    r"\$|\\[,;:!\s()\[\]]|\\\Z"
    r"|\\begin\{(?:array|tabular|alignat\*?)\}\{[^{}]*\}"
    r"|\\(?:begin|end|label|tag|[vh]space|phantom)\*?\{[^{}]*\}"
    r"|\\(?:q?quad|nonumber|notag|displaystyle|noindent|item|enspace|thinspace|hfill)(?![A-Za-z])"
    # As in `R ⊑ S ∈ 𝓡`, which only says which box the axiom is in.
    r"|(?:\\in|∈)\s*(?:\\mathcal\s*\{[RTAKO]\}|[ℛ𝒯𝒜𝒦𝒪])"
)
_SYMBOL = "|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))
_TOKEN = re.compile(
    rf"""(?P<indent>[{_SPACE}]*+)(?:
      (?P<NAME>owl:(?:Thing|Nothing)\b|{_BARE}|{_STYLED}|<[A-Za-z][\w+.-]*:[^<>\s]*>
             |'(?:[^'\\]|\\.)++'|‘[^‘’]++’)
    | (?P<COUNT>[0-9]++)
    | (?P<COMMENT>[\#%].*)
    | (?P<BREAK>\\\\(?:\[[-\w. ]*\])?|\\newline\b)
    | (?P<LAYOUT>{_LAYOUT})
    | (?P<INVERSE>\^\s*(?:[-−]1?|\{{\s*[-−]\s*1?\s*\}}))
    | (?P<UNEQUAL>\\not\s*(?:=|\\approx|\\doteq))
    | (?P<WRAPPER>(?:{_FONT}|\\ensuremath)\s*\{{)
    | (?P<BRACED>\{{\s*(?P<inner>\\[A-Za-z]+)\s*\}})
    | (?:{_SIZE})?(?:(?P<MACRO>\\[A-Za-z]++)(?:\{{\}})?|(?P<SYMBOL>{_SYMBOL}))
    | (?P<STRAY>.)
    | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_FIXED_KINDS = {"INVERSE": "⁻", "UNEQUAL": "≠"}
# Text copied from a PDF has the italic letters of mathematics.
_PLAIN_LETTERS = {ord("’"): "'"} | {
    code: unicodedata.normalize("NFKC", chr(code)) for code in (*range(0x1D434, 0x1D468), 0x210E)
}
_STYLING = re.compile(rf"(?:{_FONT}\s*\{{|\{{\\\w\w\s)\s*({_BARE})\s*\}}")
_LOWERED = re.compile(r"_\{\s*([^{}\s]*)\s*\}|([₀-₉ₐ-ₜᵢ-ᵥⱼ]+)")


# A line is scanned to find where its axiom ends, and again to parse it.
@lru_cache(maxsize=1 << 15)
def scan(line: str) -> Sequence[Node]:
    """The tokens of a line, with its comment but without what only lays out LaTeX."""
    raw = list(_raw_tokens(line))
    tokens: list[Node] = []
    for index, token in enumerate(raw):
        kind, start, end, written = token.kind, token.start, token.end, token.text
        before = tokens[-1].kind if tokens else BREAK
        after = raw[index + 1].kind if index + 1 < len(raw) else BREAK
        if kind == NAME:
            word = spelling(written) if written[0] in "\\{" else written
            if word in _INFIX_WORDS and before in OPERAND_ENDS:
                kind = _INFIX_WORDS[word]
            elif word in _INVERSE_WORDS and after == "(":
                kind = "inv"
            else:
                kind = _WORDS.get(word, NAME)
        elif kind == "&":
            # LaTeX aligns with `&`: beside a relation or an operator, or at the edge of a row.
            at_edge = BREAK in (before, after) and "\\" in line
            if at_edge or before not in (*OPERAND_ENDS, BREAK) or after in (*RELATIONS, *":≠⊓⊔&"):
                continue
            kind = "⊓"
        elif kind == "~":
            # In LaTeX `~` is a space: it is that where it cannot negate, or clings to a macro.
            clings = bool(tokens) and tokens[-1].end == start and tokens[-1].text[0] == "\\"
            if clings or before in (*OPERAND_ENDS, COUNT, "∃", "∀", "≥", "≤"):
                continue
            kind = "¬"
        tokens.append(Node(kind, start, end, written))
    return tokens


def tokens_from(text: str, offset: int) -> Iterator[Node]:
    """Those of all the lines from `offset` on."""
    for line in LINE.finditer(text, offset):
        for token in scan(line[0]):
            yield Node(token.kind, line.start() + token.start, line.start() + token.end, token.text)


def tokens_around(document: Document, span: Span) -> Iterator[Node]:
    """From the start of the axiom that holds `span`, up to the span's end."""
    tokens = tokens_from(document.text, item_start(document, span.start))
    return takewhile(lambda token: token.start < span.end, tokens)


def _raw_tokens(line: str) -> Iterator[Node]:
    wrappers: list[bool] = []  # for each open plain brace, whether it belongs to a font macro
    for match in _TOKEN.finditer(line):
        group = match.lastgroup
        if group is None or group == "indent":
            return
        written = match[group]
        if group == "WRAPPER" or written == "{":
            wrappers.append(group == "WRAPPER")
        if group in ("LAYOUT", "WRAPPER") or (written == "}" and wrappers and wrappers.pop()):
            continue
        if group == "SYMBOL":
            kind = _SYMBOLS[written]
        elif group in ("MACRO", "BRACED"):
            kind = MACROS.get(match["inner"] or written, STRAY)
        else:
            kind = _FIXED_KINDS.get(group, group)
        start, end = match.end("indent"), match.end()
        yield Node(kind, start, end, line[start:end])


@lru_cache(maxsize=1 << 16)
def spelling(written: str) -> str:
    """A name without its quotation marks or LaTeX font."""
    if written[0] in "<‘":
        return written[1:-1]
    if written[0] == "'":
        return re.sub(r"\\(.)", r"\1", written[1:-1])
    return _STYLING.sub(r"\1", written).replace("\\_", "_")


@lru_cache(maxsize=1 << 16)
def identity(written: str) -> str:
    """The same for all spellings of one name, such as `X_1`, `X_{1}` and `X₁`."""
    name = spelling(written).translate(_PLAIN_LETTERS)
    name = _LOWERED.sub(
        lambda low: "_" + unicodedata.normalize("NFKC", low[1] or low[2] or ""), name
    )
    return unicodedata.normalize("NFC", name)


def is_plain_name(text: str) -> bool:
    """Whether `text` is read as that name wherever it stands, without quotation marks."""
    is_word = text in _WORDS or text in _INFIX_WORDS or text in _INVERSE_WORDS
    return not is_word and "\\" not in text and re.fullmatch(_BARE, text) is not None


def style(text: str) -> Style:
    """How most operators in a text are spelt, so that an edit can be spelt alike."""
    return style_of(token for line in text[:20_000].splitlines() for token in scan(line))


def style_of(tokens: Iterable[Node]) -> Style:
    operators = [token.text for token in tokens if token.kind in _STYLED_OPERATORS]
    latex = sum("\\" in operator for operator in operators)
    plain = sum(operator.isascii() for operator in operators) - latex
    if len(operators) - latex - plain >= max(latex, plain):
        return "unicode"
    return "latex" if latex >= plain else "ascii"
