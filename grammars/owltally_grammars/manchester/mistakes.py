"""Says what is wrong with text that does not parse, in the user's words, and how to mend it."""

from __future__ import annotations

from collections.abc import Mapping

from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.manchester import keywords
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS, SPELLING, WORD_KINDS
from owltally_grammars.manchester.near_keywords import (
    LostFrame,
    bare_iri,
    broken_keyword,
    outdented,
    starts_line,
)
from owltally_grammars.manchester.scanner import (
    COMMENT,
    FULL_IRI,
    INTEGER,
    NAME,
    NAMES,
    OPEN_STRING,
    STRAY,
    STRING,
)
from owltally_grammars.text.hints import c_comment
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import END, Grammar
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.text.spelling import nearest

_OTHER_OPERATORS = {
    **dict.fromkeys(("&", "&&", "⊓"), "and"),
    **dict.fromkeys(("|", "||", "⊔"), "or"),
    **dict.fromkeys(("all", "allvaluesfrom"), "only"),
    **dict.fromkeys(("exists", "somevaluesfrom"), "some"),
    **dict.fromkeys(("atleast", "mincardinality"), "min"),
    **dict.fromkeys(("atmost", "maxcardinality"), "max"),
    **dict.fromkeys(("exact", "cardinality", "="), "exactly"),
    **dict.fromkeys(("has", "hasvalue"), "value"),
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ABOUT_A_CLASS = ("subclassof:", "equivalentto:", "disjointwith:")


def explain(
    grammar: Grammar, tokens: list[Node], index: int, text: str, prefixes: Mapping[str, str]
) -> Misread:
    """`tokens[index]` is the first that does not fit, or more should have followed."""
    if tokens[0].kind == "prefix:" and index < 3:
        return _prefix_line(tokens, index, text)
    for place in range(max(1, index - 2), len(tokens)):
        if place > index and not starts_line(tokens[place], text):
            continue
        if mistake := broken_keyword(tokens, place, text, prefixes):
            return mistake
    if index > 1 and tokens[index - 1].text in keywords.RESERVED:
        index -= tokens[index - 1].text not in grammar.expected(
            tokens[: index - 1]
        )  # taken as a name
    expected = grammar.expected(tokens[:index])
    if expected == {"some", "only"} and (comma := _last(",", tokens[:index])):
        return Misread(
            "Inside brackets, join the parts with 'and' or 'or'.", comma.start, comma.end
        )
    if index == len(tokens):
        return _unfinished(tokens, expected)
    mistake = (
        _bad_token(tokens[index], text)
        or _known_slip(tokens, index, expected, text)
        or _unexpected(tokens, index, expected)
    )
    if any(outdented(token, tokens[0], text) for token in tokens[index:]):
        return _as(LostFrame, mistake)
    return mistake


def _last(kind: str, tokens: list[Node]) -> Node | None:
    return next((token for token in reversed(tokens) if token.kind == kind), None)


def _prefix_line(tokens: list[Node], index: int, text: str) -> Misread:
    token = tokens[min(index, len(tokens) - 1)]
    start, end = token.start, token.end
    if mistake := bare_iri(start, text):
        return mistake
    message = "A prefix is declared like this: Prefix: ex: <http://example.org/>"
    fixes = [replacement("Remove '='", start, end, " ")] if token.text == "=" else []
    return _bad_token(token, text) or Misread(message, start, end, *fixes)


def _as(kind: type[Misread], mistake: Misread) -> Misread:
    problem = mistake.problem
    return kind(problem.message, *problem.span, *problem.suggestions, code=problem.code)


def _bad_token(token: Node, text: str) -> Misread | None:
    kind, start, end, written = token.kind, token.start, token.end, token.text
    if kind == OPEN_STRING:
        return Misread("This string has no closing quotation mark.", start, end)
    if kind == STRAY and written in "'‘’":
        return Misread("This quoted name has no closing quote on its line.", start, end)
    if kind == "<" and text[end : end + 1].isalpha():
        return Misread("This IRI has no closing '>', or has a space in it.", start, end)
    if written.endswith(("...", "…")):
        return Misread("These dots stand for something left out: fill it in.", start, end)
    return None


def odd_comment(token: Node, text: str) -> Problem:
    """OWL API takes `*` as it takes `#`, and refuses the comments of C."""
    kind, start, end = token.kind, token.start, token.end
    if kind != COMMENT:
        return c_comment(text, Span(start, end))
    if token.text[0] == "#":
        message = "The rest of this line is not read: '#' starts a comment, even inside a name."
        fix = replacement("Make it a part of the name", start, start, "\\")
        return Problem("nonstandard", message, Span(start, end), Effect.NONE, (fix,))
    message = "The rest of this line is not read: as in Protégé, '*' starts a comment."
    fix = replacement("Change to a '#' comment", start, start + 1, "#")
    return Problem("nonstandard", message, Span(start, end), Effect.NONE, (fix,))


def odd_name(token: Node, noun: str) -> Misread:
    """For an undeclared word that is more likely a keyword or another notation than a name."""
    start, end, written = token.start, token.end, token.text
    message = f"Expected {noun}, but found {_shown(written)}."
    fixes = []
    if written[0] in "!~¬" and len(written) > 1:
        fixes.append(replacement("Change to 'not'", start, start + 1, "not "))
    elif written[-1] == "." and written[-2:-1].isalnum():
        message = "Nothing ends with a full stop in Manchester syntax."
        fixes.append(replacement("Remove the full stop", end - 1, end, ""))
    return Misread(message, start, end, *fixes)


def _known_slip(tokens: list[Node], index: int, expected: set[str], text: str) -> Misread | None:
    kind, start, end, written = (
        tokens[index].kind,
        tokens[index].start,
        tokens[index].end,
        tokens[index].text,
    )
    previous = tokens[index - 1]
    if previous.kind in ("min", "max", "exactly") and INTEGER in expected and NAME not in expected:
        message = (
            f"'{previous.text}' needs a whole number of 0 or more, but found {_shown(written)}."
        )
        return Misread(message, start, end)
    if kind in ("<", ">", "<=", ">=") and "some" in expected:
        message = (
            f"To count values, write '{previous.text} min 2' or 'max 2'. To compare them, write "
            f"'{previous.text} some xsd:integer[{kind} 2]'."
        )
        return Misread(message, start, end)
    if kind == "," and index == 1:
        return Misread("Nothing stands before this comma.", start, end, _no_comma(tokens[index]))
    if kind == "," and END in expected and SPELLING[tokens[0].kind] in keywords.ENTITY_FRAMES:
        return Misread(f"Each name needs a '{SPELLING[tokens[0].kind]}' of its own.", start, end)
    words = [SPELLING[word] for word in expected & WORD_KINDS]
    meant = _OTHER_OPERATORS.get(written.lower()) or nearest(written, words)
    if meant and meant.lower() in expected and written.lower() not in WORD_KINDS:
        message = f"{_shown(written)} is not a keyword. Did you mean '{meant}'?"
        return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))
    if tokens[0].kind == "facts:" and previous.text == "value" and index > 2:
        fix = replacement("Remove 'value'", previous.start, start, "")
        message = "A fact is a property and its value, without the word 'value'."
        return Misread(message, previous.start, previous.end, fix)
    if kind not in NAMES or END not in expected:
        return None
    if SPELLING[tokens[0].kind] in keywords.ENTITY_FRAMES:
        if kind != NAME or previous.kind != NAME or starts_line(tokens[index], text):
            return None
        name = f"{previous.text}_{written}"
        fix = replacement(f"Change to '{name}'", previous.start, end, name)
        return Misread("A name cannot have a space in it.", previous.start, end, fix)
    if "," in expected and starts_line(tokens[index], text):
        fix = replacement("Add a comma", previous.end, previous.end, ",")
        return Misread(f"A comma is missing before {_shown(written)}.", start, end, fix)
    if "some" in expected:
        message = (
            f"A comma, or a keyword such as 'some' or 'and', is missing before {_shown(written)}."
        )
        return Misread(message, start, end)
    return None


def _unfinished(tokens: list[Node], expected: set[str]) -> Misread:
    start, end, written = tokens[-1].start, tokens[-1].end, tokens[-1].text
    unclosed: list[Node] = []
    for token in tokens:
        if token.kind in _CLOSING:
            unclosed.append(token)
        elif token.kind in _CLOSING.values():
            unclosed.pop()
    if unclosed and (closing := _CLOSING[unclosed[-1].kind]) in expected:
        fix = replacement(f"Add '{closing}'", end, end, closing)
        return Misread(
            f"This '{unclosed[-1].kind}' is never closed.",
            unclosed[-1].start,
            unclosed[-1].end,
            fix,
        )
    if tokens[-1].kind == ",":
        return trailing_comma(tokens[-1])
    return Misread(f"Expected {_choices(expected, tokens)} after {_shown(written)}.", start, end)


def _unexpected(tokens: list[Node], index: int, expected: set[str]) -> Misread:
    kind, start, end, written = (
        tokens[index].kind,
        tokens[index].start,
        tokens[index].end,
        tokens[index].text,
    )
    if kind in _CLOSING.values() and END in expected:
        return Misread(f"This '{kind}' closes nothing.", start, end)
    choices = _choices(expected, tokens[:index])
    message = (
        f"Expected {choices} after {_shown(tokens[index - 1].text)}, but found {_shown(written)}."
    )
    return Misread(message, start, end)


def _choices(expected: set[str], before: list[Node]) -> str:
    choices = []
    if "{" in expected and before[-1].kind != "class:":
        in_range = before[0].kind == "range:"
        choices.append("a class or a datatype" if in_range else "a class expression")
        expected = expected - {*NAMES, "{", "(", "not", "inverse"}
    elif "inverse" in expected and before[-1].kind not in FRAME_KINDS:
        choices.append("a property")
        expected = expected - {*NAMES, "(", "not", "inverse"}
    elif "length" in expected:
        return "a facet such as '>=' or 'length'"
    if NAME in expected:
        choices.append("a name" if FULL_IRI in expected else "a prefix such as 'ex:'")
    elif FULL_IRI in expected:
        choices.append("an IRI in angle brackets")
    if STRING in expected:
        choices.append("a literal")
    elif INTEGER in expected:
        choices.append("a whole number")
    usual = ("and", "or", "o", *map(str.lower, keywords.CHARACTERISTICS), ",", ")", "]", "}", "->")
    choices += [f"'{SPELLING.get(kind, kind)}'" for kind in usual if kind in expected]
    if "some" in expected:
        choices.append("a keyword such as 'some'")
    if END in expected:
        choices.append("a new section or frame" if not choices else "a new section")
    return _either(choices or [f"'{kind}'" for kind in sorted(expected)])


def _either(choices: list[str]) -> str:
    return choices[0] if len(choices) == 1 else f"{', '.join(choices[:-1])} or {choices[-1]}"


def _shown(written: str) -> str:
    if not written.isprintable() and len(written) == 1:
        return f"the character U+{ord(written):04X}"
    written = " ".join(written.split())
    short = written if len(written) <= 60 else written[:57] + "..."
    return short if written[0] in "'\"<" and len(written) > 2 else f"'{short}'"


def trailing_comma(comma: Node) -> Misread:
    return Misread("No item follows this comma.", comma.start, comma.end, _no_comma(comma))


def _no_comma(comma: Node) -> Suggestion:
    return replacement("Remove the comma", comma.start, comma.end, "")


def outside_frame(tokens: list[Node], text: str) -> Misread:
    kind, start, end, written = tokens[0].kind, tokens[0].start, tokens[0].end, tokens[0].text
    if kind in SECTION_KINDS:
        return Misread(f"'{written}' needs a frame such as 'Class:' above it.", start, end)
    second = tokens[1].text.lower().removesuffix(":") + ":" if len(tokens) > 2 else ""
    if kind in NAMES and ":" not in written and second in _ABOUT_A_CLASS:
        section = SPELLING[second]
        message = f"In a file, an axiom goes in a frame, as in 'Class: {written} {section} …'."
        return Misread(message, start, tokens[1].end)
    message = (
        f"Expected 'Prefix:', 'Ontology:' or a frame such as 'Class:', but found {_shown(written)}."
    )
    return (
        broken_keyword(tokens, 0, text, {})
        or _bad_token(tokens[0], text)
        or Misread(message, start, end)
    )


def misplaced_section(keyword: Node, frame: str) -> Misread:
    section = SPELLING[keyword.kind]
    homes = [f"'{home}'" for home, names in keywords.SECTIONS_OF.items() if section in names]
    message = f"'{section}' belongs in a frame of {_either(homes)}, not of '{SPELLING[frame]}'."
    kin = {"subclassof:": ("SubPropertyOf:", "Types:"), "subpropertyof:": ("SubClassOf:",)}
    fixes = [
        replacement(f"Change to '{other}'", keyword.start, keyword.end, other)
        for other in kin.get(keyword.kind, ())
        if other in keywords.SECTIONS_OF[SPELLING[frame]]
    ]
    return Misread(message, keyword.start, keyword.end, *fixes)


def bad_prefix(token: Node) -> Misread:
    start, end, written = token.start, token.end, token.text
    name = written.replace(":", "") + ":"
    fix = replacement(f"Change to '{name}'", start, end, name)
    return Misread(f"A prefix ends with its only colon, as in '{name}'.", start, end, fix)


def ambiguous_label(token: Node, iris: list[str]) -> Misread:
    start, end, written = token.start, token.end, token.text
    shown = [f"<{iri}>" for iri in iris[:5]]
    fixes = [replacement(f"Change to {iri}", start, end, iri) for iri in shown]
    message = f"{written} is the label of {len(iris)} entities, so it may mean {_either(shown)}."
    return Misread(message, start, end, *fixes, code="ambiguous-label")
