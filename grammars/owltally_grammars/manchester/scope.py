"""Resolves the names of one frame, and records what the frame says and what it relied on."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Class, Entity, Individual

from owltally_grammars.document import Annotation, Effect, Import, Problem, Span, SpanTree
from owltally_grammars.manchester import mistakes, near_keywords
from owltally_grammars.manchester.keywords import ENTITY_FRAMES, RESERVED
from owltally_grammars.manchester.prefixes import iri_for_label, unquoted
from owltally_grammars.manchester.scanner import NAME, QUOTED
from owltally_grammars.manchester.symbols import LABELLED, Answer, Fact, Question, Symbols
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread
from owltally_grammars.text.prefixes import expand
from owltally_grammars.vocabulary import BUILT_IN, NOUNS, WELL_KNOWN_PREFIXES

# The W3C grammar has these as keywords, so no declaration can hide them.
_DATATYPE_KEYWORDS = ("integer", "decimal", "float", "string")
# Other names, such as `¬A` or `Cat.`, have to be declared. The range leaves logic symbols out.
_USUAL_NAME = re.compile(
    r"(?:[^:]*:.*|(?:[-\w./%'’\\·]|[^\x00-\xbf\u2000-\u2bff]|[\u200c\u200d])++)(?<!\.)(?<!^:)"
)
# Twice as fast as calling a NamedTuple's class, and a large file has a million spans.
new_tuple: Any = tuple.__new__


class Reading(NamedTuple):
    """One frame, read. Offsets count from the frame's start. Lists that pair up are kept apart,
    which saves a tuple for each pair."""

    keyword: str  # a token kind; empty for text before the first frame
    subject: Entity | None
    layout: Sequence[tuple[str, int, int]]  # kind, start and end of the head and of each section
    axioms: Sequence[Axiom]
    trees: Sequence[SpanTree]
    entities: Sequence[Entity]  # one for each mention; the subject's comes first
    places: Sequence[SpanTree]
    classes: Sequence[str]  # the IRIs of those that are classes
    references: Sequence[tuple[str, Span]]  # IRIs in annotations, which have no kind
    annotations: Sequence[Annotation]
    imports: Sequence[Import]
    problems: Sequence[Problem]
    unknown_prefixes: Sequence[tuple[str, Span]]
    given: Sequence[Fact]
    asked: Mapping[Question, Answer]


class Context:
    """What the frames that are read in one go have in common."""

    def __init__(self, prefixes: Mapping[str, str], symbols: Symbols, budget: Budget) -> None:
        self.prefixes = prefixes
        self.symbols = symbols
        self.budget = budget
        # By the name as written, for names whose meaning depends on the prefixes alone.
        self.entities: dict[type[Entity], dict[str, Any]] = {kind: {} for kind in NOUNS}
        # Many frames ask the same, and can share the record of it.
        self.questionnaires: dict[object, dict[Question, Answer]] = {}


class Scope:
    def __init__(self, text: str, context: Context) -> None:
        self.text = text
        self.prefixes = context.prefixes
        self.budget = context.budget
        self._symbols = context.symbols
        self._interned = context.entities
        self._questionnaires = context.questionnaires
        self.layout: list[tuple[str, int, int]] = []
        self.axioms: list[Axiom] = []
        self.trees: list[SpanTree] = []
        self.entities: list[Entity] = []
        self.places: list[SpanTree] = []
        self.references: list[tuple[str, Span]] = []
        self.annotations: list[Annotation] = []
        self.imports: list[Import] = []
        self.problems: list[Problem] = []
        self.given: list[Fact] = []
        self._unknown_prefixes: dict[str, Span] = {}
        self._asked: dict[Question, Answer] = {}

    def reading(self, keyword: str, subject: Entity | None) -> Reading:
        return Reading(
            keyword,
            subject,
            tuple(self.layout),
            tuple(self.axioms),
            tuple(self.trees),
            tuple(self.entities),
            tuple(self.places),
            tuple({each.iri for each in self.entities if type(each) is Class}),
            tuple(self.references),
            tuple(self.annotations),
            tuple(self.imports),
            tuple(self.problems),
            tuple(self._unknown_prefixes.items()),
            tuple(self.given),
            self._questionnaires.setdefault(tuple(self._asked.items()), self._asked),
        )

    def warn(self, code: str, message: str, start: int, end: int) -> None:
        self.problems.append(Problem(code, message, Span(start, end), Effect.NONE))

    def ask(self, topic: type[Entity] | str, about: str) -> Answer:
        question = topic, about
        answer = self._asked.get(question)
        if answer is None:
            answer = self._asked[question] = self._symbols.answer(question)
        return answer

    def is_declared(self, kind: type[Entity], token: Node) -> bool:
        """Whether the name is that of a declared or built-in entity of this kind."""
        seen = self._interned[kind].get(token.text)
        iri = self.iri(token, kind) if seen is None else seen.iri
        return bool(self.ask(kind, iri)) or (kind, iri) in _BUILT_IN_FACTS

    def names_something(self, written: str) -> bool:
        """Whether a word that looks like a keyword or a number is also a declared name."""
        iri = self.prefixes[""] + written
        return any(self.ask(kind, iri) for kind in ENTITY_FRAMES.values())

    def mention(
        self, kind: type[Entity], token: Node, declares: bool = False
    ) -> tuple[Entity, SpanTree]:
        start, end, written = token.start, token.end, token.text
        interned = self._interned[kind]
        entity = interned.get(written)
        if entity is None:
            iri = self.iri(token, kind, declares)
            entity = kind(iri)
            if iri.startswith("_:") and kind is not Individual:
                message = f"'{written}' is an anonymous individual, so it cannot be {NOUNS[kind]}."
                raise Misread(message, start, end)
            if token.kind == NAME and (written in RESERVED or not _USUAL_NAME.fullmatch(written)):
                if not declares and not self.ask(kind, iri):
                    raise mistakes.odd_name(token, NOUNS[kind])
            elif token.kind != QUOTED and written not in BUILT_IN and not self._unknown_prefixes:
                interned[written] = entity
        place = new_tuple(SpanTree, (start, end, ()))
        self.entities.append(entity)
        self.places.append(place)
        return entity, place

    def iri(self, token: Node, kind: type[Entity] | None = None, declares: bool = False) -> str:
        """`kind` is what the place calls for. It settles what the name alone leaves open."""
        written = token.text
        if token.kind == QUOTED:
            return self._iri_by_label(token, None if declares else kind)
        iri = expand(written, self.prefixes)
        if iri is None:
            return self._iri_without_prefix(token)
        built_in = BUILT_IN.get(written)
        if built_in is None or type(built_in) is not kind:
            return iri
        hidden = written not in _DATATYPE_KEYWORDS and (declares or self.ask(type(built_in), iri))
        return iri if hidden else built_in.iri

    def _iri_by_label(self, token: Node, kind: type[Entity] | None) -> str:
        start, end, written = token.start, token.end, token.text
        label = unquoted(written)
        if not label:
            raise Misread("There is no name between these quotes.", start, end)
        owners = self.ask(LABELLED, label)
        assert isinstance(owners, frozenset)
        iris = sorted(owners)
        if len(iris) > 1 and kind is not None:
            iris = [iri for iri in iris if self.ask(kind, iri)] or iris
        if len(iris) > 1:
            raise mistakes.ambiguous_label(token, iris)
        return iris[0] if iris else iri_for_label(label, self.prefixes)

    def _iri_without_prefix(self, token: Node) -> str:
        """An unknown prefix is an error, but the name can stay: taking it as distinct from all
        others may hide a conflict and cannot make one."""
        start, end, written = token.start, token.end, token.text
        if mistake := near_keywords.not_a_name(Node(NAME, start, end, written), self.text):
            raise mistake
        prefix = written.partition(":")[0]
        self._unknown_prefixes.setdefault(prefix, Span(start, start + len(prefix) + 1))
        iri: str = expand(written, WELL_KNOWN_PREFIXES) or written
        return iri


_BUILT_IN_FACTS = frozenset((type(entity), entity.iri) for entity in BUILT_IN.values())
