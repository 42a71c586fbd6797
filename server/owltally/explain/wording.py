"""Names, expressions and line numbers in words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePath

from owltally_grammars.notation import notation_of
from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Expression, Property, Term

from owltally.explain.model import Code, Link, Text
from owltally.explain.sources import Sources, distinct
from owltally.explain.text import after, joined, listed, number, plural, say

MOST_NAMES = 5
MOST_LINE_RUNS = 4
LONGEST_CODE = 90

# What keeps an anonymous individual of an import apart from those of other files.
_FILE_MARK = re.compile(r"-[0-9a-f]{8}\b")
NUMBERED = re.compile(r"(.*?)(\d{1,9})")
# Where the first letter alone would give the wrong article.
_TAKES_AN = re.compile(
    r"\W*(?![FHLMNRSX][AEIOU][A-Z]{2})(?:[AEFHILMNORSX](?![a-z])|[fhlmnrsx](?![A-Za-z])|(?i:xs|hour|heir|hono|[ai]|e(?!u)|o(?!ne|nce)|u(?!ni|[rst][aei])))"
)
_BOUNDS = {
    owl.Min: "at least",
    owl.Max: "at most",
    owl.Exactly: "exactly",
}
_ANYTHING = (owl.THING, owl.ANY_LITERAL)
_SUPPOSED = {"is not ": "would not be ", "is ": "would be ", "has ": "would have "}


class Wording:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self._names = sources.names.for_reading()
        self._notation = notation_of(sources.main.document).prose

    def spelt(self, term: Term) -> str:
        """On one line, with labels for numeric ids, and cut short if it is long."""
        text = self._notation.render(term, self._names)
        if "_:" in text:
            text = _FILE_MARK.sub("", text)
        text = "".join(letter if letter.isprintable() else " " for letter in text)
        if len(text) <= LONGEST_CODE:
            return text
        return text[:LONGEST_CODE].rsplit(" ", 1)[0] + " …"

    def bound(self, restriction: owl.Cardinality) -> str:
        """Its keyword and number, as in "max 3"."""
        return self._notation.bound(restriction)

    def code(self, term: Term) -> Code:
        return Code(self.spelt(term))

    def as_written(self, axiom: Axiom) -> Code:
        """The file's own text where sentences use another notation, if it is short and telling."""
        places, notation = self.sources.places(axiom), notation_of(self.sources.main.document)
        is_opaque = any(map(self._names.is_opaque, owl.signature([axiom])))
        if notation.prose is not notation and not is_opaque and places:
            document, statement = places[0].source.document, places[0].statement
            excerpt = notation_of(document).quotation(document, statement) or ""
            # One word does not tell the axiom.
            if " " in excerpt and len(excerpt) <= LONGEST_CODE and excerpt.isprintable():
                return Code(excerpt)
        return self.code(axiom)

    def names(self, terms: Sequence[Term], last: str = "and", most: int = MOST_NAMES) -> Text:
        if len(terms) <= most:
            return listed(map(self.code, terms), last)
        run = self.run(terms)
        if run is not None:
            return say(Code(run[0]), " … ", Code(run[1]))
        first = map(self.code, terms[: most - 3])
        return say(joined(first, ", "), f" {last} {number(len(terms) - most + 3)} more")

    def run(self, terms: Sequence[Term]) -> tuple[str, str] | None:
        """The first and the last, if the names are one stem numbered without a gap."""
        found = [match for term in terms if (match := NUMBERED.fullmatch(self.spelt(term)))]
        found.sort(key=lambda match: int(match[2]))
        numbers = {int(match[2]) for match in found}
        if len(numbers) < len(terms) or len({match[1] for match in found}) != 1:
            return None
        return (found[0][0], found[-1][0]) if max(numbers) - min(numbers) < len(terms) else None

    def a(self, term: Term) -> Text:
        code = self.code(term)
        return say("an " if _TAKES_AN.match(code.text) else "a ", code)

    def one_of(self, members: Sequence[Term]) -> Text:
        if len(members) <= 2:
            return self.names(members, "or")
        return say("one of ", self.names(members))

    def values(self, prop: Property, count: int = 1) -> Text:
        return say(self.code(prop), " ", plural(count, "value"))

    def noun(self, expression: Expression) -> Text:
        """What a member is, as in "a Cat" or "something that has a tail"."""
        match expression:
            case owl.THING | owl.ANY_LITERAL:
                return ("something",)
            case owl.Class() | owl.Datatype() | owl.Restricted():
                return self.a(expression)
            case owl.OneOf(members):
                return self.one_of(members)
            case owl.Or(operands) if _all_named(operands):
                return self._nouns(operands, "or")
            case owl.And(operands) if _all_named(operands):
                return say("both " * (len(operands) == 2), self._nouns(operands, "and"))
        return say("something that ", self.predicate(expression))

    def _nouns(self, operands: Sequence[Expression], last: str) -> Text:
        if len(operands) > MOST_NAMES:
            return say("one of " if last == "or" else "all of ", self.names(operands))
        return listed(map(self.noun, operands), last)

    def predicate(self, expression: Expression, depth: int = 0) -> Text:
        """What is true of a member, as in "is a Cat" or "has at most 2 owner values"."""
        match expression:
            case owl.THING:
                return ("exists",)
            case owl.NOTHING | owl.Not(owl.THING):
                return ("cannot exist",)
            case owl.Class() | owl.Datatype() | owl.Restricted() | owl.OneOf():
                return say("is ", self.noun(expression))
            case owl.And(operands) | owl.Or(operands) if _all_named(operands):
                return say("is ", self.noun(expression))
            case owl.Not(owl.OneOf((one, other))):
                return say("is neither ", self.code(one), " nor ", self.code(other))
            case owl.Not(owl.Class() | owl.Datatype() | owl.Restricted() | owl.OneOf() as operand):
                return say("is not ", self.noun(operand))
            case owl.Not(owl.Some(prop, filler)) | owl.Only(prop, owl.Not(filler)):
                return self.predicate(owl.Max(0, prop, filler), depth)
            case owl.Not(owl.Only(prop, filler)):
                return self.predicate(owl.Some(prop, owl.Not(filler)), depth)
            case owl.Not(owl.Not(operand)):
                return self.predicate(operand, depth)
            case owl.Not(owl.Max(count, prop, filler)):
                return self.predicate(owl.Min(count + 1, prop, filler), depth)
            case owl.Not(owl.Min(count, prop, filler)) if count:
                return self.predicate(owl.Max(count - 1, prop, filler), depth)
            case owl.Not(owl.Value(prop, value)):
                return say("does not have ", self.code(value), " as ", self.a(prop), " value")
            case owl.And(operands) | owl.Or(operands) if not depth and len(operands) <= MOST_NAMES:
                last = "and" if isinstance(expression, owl.And) else "or"
                return listed([self.predicate(operand, 1) for operand in operands], last)
            case owl.Value(owl.Inverse(prop), value):
                return say("is ", self.a(prop), " value of ", self.code(value))
            case owl.Value(prop, value):
                return say("has ", self.code(value), " as ", self.a(prop), " value")
            case owl.HasSelf(role):
                return say("has itself as ", self.a(role), " value")
            case owl.Some() | owl.Only() | owl.Min() | owl.Max() | owl.Exactly():
                return self._restriction(expression, depth)
        return say("is in ", self.code(expression))

    def would(self, expression: Expression) -> Text:
        """The predicate as a consequence, as in "would be a Cat"."""
        if not isinstance(expression, owl.And | owl.Or):
            predicate = self.predicate(expression)
            for verb, supposed in _SUPPOSED.items():
                if (rest := after(predicate, (verb,))) is not None:
                    return say(supposed, rest)
        return say("would be ", self.noun(expression))

    def _restriction(self, restriction: owl.Some | owl.Only | owl.Cardinality, depth: int) -> Text:
        prop, filler = restriction.property, restriction.filler
        if isinstance(restriction, owl.Only):
            if filler == owl.NOTHING:
                return self._restriction(owl.Max(0, prop, owl.THING), depth)
            if isinstance(prop, owl.Inverse):
                return say("is ", self.a(prop.property), " value only of ", self._kind(filler))
            return say(
                "has ", self.values(prop, 2), " only", self.that(filler, 2) or " of any kind"
            )
        if isinstance(restriction, owl.Some):
            if isinstance(prop, owl.Inverse):
                return say("is ", self.a(prop.property), " value of ", self._kind(filler))
            # Within a list, a reader could not tell where such a clause ends.
            if isinstance(filler, owl.Some | owl.Value) and not depth:
                return say("has ", self.a(prop), " value that ", self.predicate(filler, 1))
            return say("has ", self.a(prop), " value", self.that(filler, 1))
        count = restriction.count
        bound = _BOUNDS[type(restriction)]
        amount = f"{bound} {number(count)}"
        if not count and not isinstance(restriction, owl.Min):
            amount, count = "no", 1
        if isinstance(prop, owl.Inverse) and count == 1 and _is_a_kind(filler):
            return say("is ", self.a(prop.property), f" value of {amount} ", self.code(filler))
        if isinstance(prop, owl.Inverse):
            how_many = "nothing" if amount == "no" else f"{amount} {plural(count, 'thing')}"
            things = say(how_many, self.that(filler, count))
            return say("is ", self.a(prop.property), " value of ", things)
        return say(f"has {amount} ", self.values(prop, count), self.that(filler, count))

    def _kind(self, filler: Expression) -> Text:
        return self.noun(filler) if _is_simple(filler) else say("something in ", self.code(filler))

    def that(self, filler: Expression, count: int) -> Text:
        """What follows "value" or "values" to say which ones."""
        if filler in _ANYTHING:
            return ()
        if count == 1 and _is_simple(filler):
            return say(" that is ", self.noun(filler))
        if count == 1 and isinstance(filler, owl.Not) and _is_simple(filler.operand):
            return say(" that is not ", self.noun(filler.operand))
        if isinstance(filler, owl.OneOf):
            return say(" among ", self.names(filler.members))
        return say(" in ", self.code(filler))

    def lines(self, axioms: Iterable[Axiom]) -> Text:
        """As in " (lines 3, 7–9)", each a link. Nothing if no axiom is written anywhere."""
        by_file: dict[str, set[int]] = {}
        for axiom in distinct(axioms):
            for written in self.sources.places(axiom)[:1]:
                by_file.setdefault(written.source.file, set()).add(written.line)
        cited = [self._lines_of(file, sorted(lines)) for file, lines in by_file.items()]
        return say(" (", joined(cited, "; "), ")") if cited else ()

    def _lines_of(self, file: str, lines: list[int]) -> Text:
        runs: list[list[int]] = []
        for line in lines:
            if runs and runs[-1][-1] == line - 1:
                runs[-1].append(line)
            else:
                runs.append([line])
        start = "" if file == self.sources.implied else f"{PurePath(file).name}, "
        if len(runs) > MOST_LINE_RUNS:
            words = f"{start}lines {lines[0]}, {lines[1]} and {number(len(lines) - 2)} more"
            return (Link(words, file, lines[0]),)
        links = [Link(f"{r[0]}–{r[-1]}" if r[1:] else str(r[0]), file, r[0]) for r in runs]
        links[0] = replace(links[0], text=f"{start}{plural(len(lines), 'line')} {links[0].text}")
        return joined(links, ", ")


def ruled_out(expression: Expression) -> owl.Some | None:
    """What the expression forbids, if it says that there is no value of some kind."""
    match expression:
        case owl.Only(prop, owl.NOTHING):
            return owl.Some(prop, owl.THING)
        case (
            owl.Not(owl.Some(prop, filler))
            | owl.Only(prop, owl.Not(filler))
            | owl.Max(0, prop, filler)
            | owl.Exactly(0, prop, filler)
        ):
            return owl.Some(prop, filler)
    return None


def _is_a_kind(filler: Expression) -> bool:
    return isinstance(filler, owl.Class) and filler != owl.THING


def _all_named(operands: Sequence[Expression]) -> bool:
    return all(isinstance(each, owl.Class | owl.Datatype | owl.Restricted) for each in operands)


def _is_simple(filler: Expression) -> bool:
    if isinstance(filler, owl.And | owl.Or):
        return _all_named(filler.operands)
    return isinstance(filler, owl.OneOf) or _all_named([filler])
