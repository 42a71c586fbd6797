"""What every parser returns: the axioms it understood, where they stand, and the problems.

All offsets count code points from the start of the decoded text, and an end is exclusive.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple, Protocol, TypeVar

from owltally_reasoner.owl import Axiom, Entity, Literal, Path

from owltally_grammars.clues import Clue
from owltally_grammars.lazy import Lazy, Windowed


class Syntax(Enum):
    MANCHESTER = "manchester"
    DL = "dl"
    FUNCTIONAL = "functional"
    RDF_XML = "rdf-xml"
    TURTLE = "turtle"
    OWL_XML = "owl-xml"
    OBO = "obo"
    JSON_LD = "json-ld"
    TRIG = "trig"


class Span(NamedTuple):
    start: int
    end: int


class SpanTree(NamedTuple):
    """Where a term is written. `children[i]` belongs to `owl.parts(term)[i]`.

    A child is None where the part is not written (a filler left out). `children` is empty for a
    leaf, and where the notation does not show the parts. The subject of a Manchester frame has its
    span in the frame's header, outside its parent's span.
    """

    start: int
    end: int
    children: tuple[SpanTree | None, ...] = ()


class Spans(Protocol):
    """A `SpanTree`, or something that works one out when it is first looked at."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...

    @property
    def children(self) -> tuple[SpanTree | None, ...]: ...


class Statement(NamedTuple):
    """One logical axiom as written. `tree` is relative to `offset`, so that it survives edits."""

    axiom: Axiom
    offset: int
    tree: Spans

    @property
    def span(self) -> Span:
        """The item of a Manchester section; the whole axiom in the other notations."""
        return Span(self.offset + self.tree.start, self.offset + self.tree.end)

    def span_at(self, path: Path) -> Span | None:
        tree = self.tree
        for step in path:
            child = tree.children[step] if step < len(tree.children) else None
            if child is None:
                return None
            tree = child
        return Span(self.offset + tree.start, self.offset + tree.end)


class Effect(Enum):
    """What a problem does to the verdict."""

    NONE = "none"  # the meaning is plain: a warning
    UNKNOWN = "unknown"  # something valid was set aside, such as a rule
    INVALID = "invalid"  # something could not be read: an error


class TextEdit(NamedTuple):
    span: Span
    text: str


class Suggestion(NamedTuple):
    title: str
    edits: Sequence[TextEdit]


@dataclass(frozen=True, slots=True)
class Problem:
    code: str
    message: str  # plain text
    span: Span
    effect: Effect
    suggestions: tuple[Suggestion, ...] = ()
    leaves_out: bool = False  # text that may be meant as logic is not checked


class Import(NamedTuple):
    iri: str
    span: Span


class Mention(NamedTuple):
    """One occurrence of a name; `declares` where it heads a frame or a declaration."""

    entity: Entity
    span: Span
    declares: bool


class Annotation(NamedTuple):
    """An annotation of an entity, such as its label. A `str` value is an IRI."""

    subject: str
    property: str
    value: Literal | str


class Skimmed(Lazy[Annotation]):
    """Annotations that are read when they are asked for: those of some properties, or all."""

    __slots__ = ("having",)

    def __init__(self, having: Callable[[Collection[str] | None], list[Annotation]]) -> None:
        super().__init__(lambda: having(None))
        self.having = having


class Searchable(Windowed[Mention]):
    """Mentions among which those of a few names can be found without computing the rest."""

    __slots__ = ("naming",)
    naming: Callable[[Collection[str]], list[Mention]]


class Section(NamedTuple):
    keyword: str  # in its usual spelling, such as "SubClassOf:"
    span: Span


class Frame(NamedTuple):
    """A Manchester frame, from its keyword to its last token. `Prefix:` lines count as frames."""

    keyword: str
    span: Span
    subject: Mention | None  # the entity that it declares
    sections: tuple[Section, ...]


@dataclass(slots=True)
class Document:
    """The sequences may be computed on first use, so that a keystroke pays only for `problems`."""

    text: str
    syntax: Syntax
    statements: Sequence[Statement] = ()
    problems: Sequence[Problem] = ()
    mentions: Sequence[Mention] = ()  # in text order
    annotations: Sequence[Annotation] = ()
    declared: Sequence[Entity] = ()
    imports: Sequence[Import] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)  # "ex" (or "") to its IRI
    ontology_iri: str | None = None
    version_iri: str | None = None
    frames: Sequence[Frame] = ()
    mentioned: Sequence[Entity] | None = field(default=None, compare=False)  # see `entities`
    # Names that are not IRIs mean nothing outside the file, and their first use declares them.
    has_iris: bool = True
    guesses_kinds: bool = False  # its axioms do not show what kind of property a name is
    clues: frozenset[Clue] = frozenset()  # about the properties whose kind the file leaves open
    heard: frozenset[Clue] = field(default=frozenset(), compare=False)  # from the other files
    # What else the syntax needs to write a name. Nothing outside its folder looks inside.
    context: object = field(default=None, compare=False, repr=False)

    def annotations_with(self, properties: Collection[str]) -> Sequence[Annotation]:
        """In a large file, this costs far less than all the annotations do."""
        if isinstance(self.annotations, Skimmed):
            return self.annotations.having(properties)
        return [each for each in self.annotations if each[1] in properties]

    def mentions_of(self, iris: Collection[str]) -> Sequence[Mention]:
        """In text order. It computes few others, and may miss those in annotations."""
        if isinstance(self.mentions, Searchable):
            return self.mentions.naming(iris)
        return [each for each in self.mentions if each.entity.iri in iris]

    def entities(self) -> Iterable[Entity]:
        """Those that it mentions, perhaps with repeats. In a large file, far cheaper than that."""
        return (each.entity for each in self.mentions) if self.mentioned is None else self.mentioned

    def mentions_in(self, span: Span) -> Sequence[Mention]:
        """Those that overlap or touch `span`. In Manchester text this does not compute the rest."""
        return _touching(self.mentions, span)

    def frames_in(self, span: Span) -> Sequence[Frame]:
        return _touching(self.frames, span)

    def frame_before(self, offset: int) -> Frame | None:
        """The last frame that starts before `offset`."""
        frames = self.frames
        near = frames.around(offset, offset) if isinstance(frames, Windowed) else frames
        index = bisect_left(near, offset, key=lambda frame: frame.span.start)
        return near[index - 1] if index else None


_Placed = TypeVar("_Placed", Mention, Frame)


def _touching(items: Sequence[_Placed], span: Span) -> Sequence[_Placed]:
    if isinstance(items, Windowed):
        items = items.around(*span)
    first = bisect_left(items, span.start, key=lambda item: item.span.end)
    return items[first : bisect_right(items, span.end, key=lambda item: item.span.start)]
