"""What can be written at a place in Turtle: a subject, a predicate, or an object of which kind."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, RDFS

from owltally_grammars.document import Document, Span
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.fitting import ANY, CLASSES, LOGICAL, OBJECTS, PROPERTIES, in_owl
from owltally_grammars.rdf.reading import Reading
from owltally_grammars.text.assistance import Expectation, Kinds, Offer
from owltally_grammars.turtle.printing import name_of
from owltally_grammars.turtle.reader import source_of
from owltally_grammars.turtle.scope import Scope, datatype_start
from owltally_grammars.turtle.tokens import scan
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES

_MEMBERS: dict[object, Kinds] = {
    OWL + "AllDisjointClasses": CLASSES,
    OWL + "AllDisjointProperties": LOGICAL,
    OWL + "AllDifferent": (owl.Individual,),
}
# The predicates that suit a subject, the likeliest first.
_OF_CLASS = [v.SUBCLASS_OF, *in_owl("equivalentClass disjointWith disjointUnionOf hasKey")]
_OF_PROPERTY = [RDFS + "domain", RDFS + "range", RDFS + "subPropertyOf"]
_OF_PROPERTY += in_owl("inverseOf equivalentProperty propertyDisjointWith propertyChainAxiom")
_OF_INDIVIDUAL = in_owl("sameAs differentFrom")
_OF_ONTOLOGY = [v.IMPORTS, v.VERSION_IRI]
_OF_RESTRICTION = [v.ON_PROPERTY, *v.QUANTIFIERS, OWL + "hasValue", *v.QUALIFIED_CARDINALITIES]
_OF_RESTRICTION += [*v.QUALIFIERS, *v.CARDINALITIES, OWL + "hasSelf"]
_OF_BLANK = _OF_RESTRICTION + in_owl(
    "intersectionOf unionOf complementOf oneOf members inverseOf onDatatype withRestrictions "
    "datatypeComplementOf"
)
_NAMED_TYPES = in_owl("Class ObjectProperty DatatypeProperty AnnotationProperty NamedIndividual")
_NAMED_TYPES += [*v.TRAITS, RDFS + "Datatype", v.ONTOLOGY]
_BLANK_TYPES = [*in_owl("Restriction Class Axiom"), *sorted(v.GROUPS), v.NEGATIVE_ASSERTION]
_BLANK_TYPES += [RDFS + "Datatype"]


@dataclass(slots=True)
class _Level:
    """A description or a list that is open. A subject is "" for a blank node."""

    subject: object = None
    predicate: object = None
    is_complete: bool = False  # only a mark can follow
    is_list: bool = False
    type: object = None
    restricted: object = None


def expected_at(document: Document, offset: int) -> Expectation:
    source, text = source_of(document), document.text
    index = bisect_right(source.starts, offset) - 1
    scope = source.scope_at(offset)
    tokens = list(scan(text, source.starts[index] if index >= 0 else 0, offset))
    word = Span(offset, offset)
    if (
        tokens
        and tokens[-1][0] + len(tokens[-1][1]) == offset
        and tokens[-1][1] not in set(".;,[]()")
    ):
        start, written = tokens.pop()
        word = Span(start, offset)
        if written == "^^" or datatype_start(written) is not None:
            return Expectation(
                Span(start + (datatype_start(written) or 2), offset), (), (owl.Datatype,)
            )
        if written[0] in "#\"'“”„‘" or written[0].isdigit():
            return Expectation(Span(offset, offset))
    words = [written for _, written in tokens if written[0] != "#"]
    if words and words[0].lower().removeprefix("@") in ("prefix", "base", "version"):
        if len(words) == 1 and words[0].lower().endswith("prefix"):
            dot = " ." * words[0].startswith("@")
            return Expectation(word, tuple(each + dot for each in _missing_prefixes(document)))
        if not source.blocks[index].is_directive or offset <= tokens[-1][0] + len(tokens[-1][1]):
            return Expectation(word)
        words = []
    levels = _levels(words, scope)
    if not levels[1:] and text[word.start - 1 : word.start] in "\r\n" and levels[0].is_complete:
        levels = [_Level()]
    kinds = document.context.kinds if isinstance(document.context, Reading) else {}
    vocabulary, wanted = _wanted(levels, kinds)
    keywords = [
        "a" if iri == v.TYPE else name_of(iri, STANDARD_PREFIXES | dict(scope.prefixes))
        for iri in vocabulary
    ]
    if levels[-1].subject is None:
        keywords += ["@prefix", "@base"]
    return Expectation(word, tuple(keywords), wanted)


def _missing_prefixes(document: Document) -> list[str]:
    known = STANDARD_PREFIXES | WELL_KNOWN_PREFIXES
    return [f"{name}: <{iri}>" for name, iri in known.items() if name not in document.prefixes]


def _levels(words: Iterable[str], scope: Scope) -> list[_Level]:
    """Follows the text loosely, since it is broken while it is typed."""
    levels = [_Level()]
    for written in words:
        level = levels[-1]
        term = "" if written in ("[", "(") else scope.meaning(written).term
        if written == ".":
            levels = [_Level()]
        elif written in ("]", ")"):
            del levels[max(len(levels) - 1, 1) :]
        elif written in (";", ","):
            level.is_complete = False
            level.predicate = level.predicate if written == "," or level.is_list else None
        elif level.subject is None:
            level.subject = term or ""
        elif level.predicate is None:
            level.predicate = term or ""
        else:
            level.is_complete = not level.is_list
            level.type = term if level.predicate == v.TYPE else level.type
            level.restricted = term if level.predicate == v.ON_PROPERTY else level.restricted
        if written == "[":
            levels.append(_Level(""))
        elif written == "(":
            levels.append(_Level("", level.predicate or "", is_list=True, type=level.type))
    return levels


def _wanted(levels: list[_Level], kinds: k.Kinds) -> tuple[list[str], Kinds]:
    level = levels[-1]
    if level.subject is None:
        return [], ANY
    if level.is_complete:
        return [], ()
    bits = kinds.get(level.subject, 0)
    if level.predicate is None:
        if len(levels) > 1 and levels[-2].predicate == OWL + "withRestrictions":
            return sorted(v.FACETS), ()
        if level.type == OWL + "Restriction":
            return _OF_RESTRICTION, ()
        if level.subject == "":
            return [v.TYPE, *_OF_BLANK, *v.REIFIED], PROPERTIES
        for bit, predicates in (
            (k.CLASS, _OF_CLASS),
            (k.PROPERTY, _OF_PROPERTY),
            (k.ONTOLOGY, _OF_ONTOLOGY),
        ):
            if bits & bit and not bits & k.INDIVIDUAL:
                return [v.TYPE, *predicates], (owl.AnnotationProperty,)
        others = [] if bits & k.INDIVIDUAL else _OF_CLASS + _OF_PROPERTY
        return [v.TYPE, *others, *_OF_INDIVIDUAL], PROPERTIES
    predicate = str(level.predicate)
    if predicate == v.TYPE:
        return (_NAMED_TYPES if level.subject else _BLANK_TYPES), CLASSES
    return [], _objects(predicate, level, bits, kinds)


def _objects(predicate: str, level: _Level, bits: int, kinds: k.Kinds) -> Kinds:
    if predicate in OBJECTS:
        return OBJECTS[predicate]
    if predicate == OWL + "members":
        return _MEMBERS.get(level.type, ANY)
    if predicate in v.PROPERTY_LINKS:
        return tuple(each for each in PROPERTIES if bits & k.BITS[each]) or PROPERTIES
    if predicate == RDFS + "range" or predicate in v.QUANTIFIERS:
        bits = bits if predicate == RDFS + "range" else kinds.get(level.restricted, 0)
        return (
            (owl.Datatype,)
            if bits & k.DATA
            else CLASSES
            if bits & k.OBJECT
            else (*CLASSES, owl.Datatype)
        )
    bits = kinds.get(level.restricted if predicate == OWL + "hasValue" else predicate, 0)
    return () if bits & k.DATA else (owl.Individual,) if bits & k.OBJECT else ANY


def offers(typed: str, keywords: Iterable[str]) -> list[Offer]:
    """A word of OWL is found by its prefixed name, or by its local name alone."""
    found = []
    for keyword in keywords:
        for matched in (keyword, keyword.partition(":")[2]):
            if matched.lower().startswith(typed.lower()) and not matched.startswith(" "):
                found.append(Offer(keyword.partition(" ")[0], keyword, matched))
                break
    return found
