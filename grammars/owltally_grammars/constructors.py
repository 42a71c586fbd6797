"""The constructors of OWL 2's structural specification, for functional syntax and OWL/XML."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from owltally_reasoner import owl

from owltally_grammars.document import Effect, Problem, Span, SpanTree

# A term with the place where it is written. A count or a bare IRI is no part, so has none.
Built: TypeAlias = tuple[Any, SpanTree | None]


class Sort(Enum):
    """What may stand in a place. The value is how messages name it."""

    CLASS = "a class expression"
    NAMED_CLASS = "a class name"
    DATA_RANGE = "a data range"
    DATATYPE = "a datatype"
    ROLE = "an object property"
    NAMED_ROLE = "an object property name"
    DATA_PROPERTY = "a data property"
    CHAIN = "a property chain"
    KEY = "a property"
    INDIVIDUAL = "an individual"
    LITERAL = "a literal"
    COUNT = "a number"
    FACET = "a facet with its value"
    AXIOM = "an axiom"
    BODY = "a body"
    HEAD = "a head"
    ATOM = "an atom"
    VARIABLE = "a variable"
    INDIVIDUAL_ARGUMENT = "a variable or an individual"
    DATA_ARGUMENT = "a variable or a literal"
    IRI = "an IRI"


class Constructor(NamedTuple):
    """`make` gets the `fixed` operands, then the tuple of the `rest` if there is a rest."""

    result: Sort
    make: Callable[..., Any]
    fixed: tuple[Sort, ...] = ()
    rest: Sort | None = None
    default: owl.Expression | None = None  # for the last fixed operand, where it may be left out

    def sort_at(self, index: int) -> Sort | None:
        return self.fixed[index] if index < len(self.fixed) else self.rest

    def describe(self) -> str:
        operands = [sort.value for sort in self.fixed]
        if self.default is not None:
            operands[-1] = f"perhaps {operands[-1]}"
        if self.rest is not None:
            operands.append(f"a list in which each is {self.rest.value}")
        return ", then ".join(operands)


def _assertion(negative: bool, property: Any, subject: Any, value: Any) -> owl.Axiom:
    return owl.PropertyAssertion(subject, property, value, negative)


def _class_assertion(expression: owl.Expression, individual: owl.Individual) -> owl.Axiom:
    return owl.ClassAssertion(individual, expression)


def _atoms(atoms: tuple[owl.Atom, ...]) -> tuple[owl.Atom, ...]:
    return atoms


def _constructors_for(
    word: str, property: Sort, filler: Sort, value: Sort, top: owl.Expression
) -> dict[str, Constructor]:
    """Those that objects and data have alike."""
    counted = (Sort.COUNT, property, filler)
    fact = (property, Sort.INDIVIDUAL, value)
    return {
        f"{word}IntersectionOf": Constructor(filler, owl.And, rest=filler),
        f"{word}UnionOf": Constructor(filler, owl.Or, rest=filler),
        f"{word}ComplementOf": Constructor(filler, owl.Not, (filler,)),
        f"{word}OneOf": Constructor(filler, owl.OneOf, rest=value),
        f"{word}SomeValuesFrom": Constructor(Sort.CLASS, owl.Some, (property, filler)),
        f"{word}AllValuesFrom": Constructor(Sort.CLASS, owl.Only, (property, filler)),
        f"{word}HasValue": Constructor(Sort.CLASS, owl.Value, (property, value)),
        f"{word}MinCardinality": Constructor(Sort.CLASS, owl.Min, counted, default=top),
        f"{word}MaxCardinality": Constructor(Sort.CLASS, owl.Max, counted, default=top),
        f"{word}ExactCardinality": Constructor(Sort.CLASS, owl.Exactly, counted, default=top),
        f"Sub{word}PropertyOf": _axiom(owl.SubPropertyOf, (property, property)),
        f"Equivalent{word}Properties": _axiom(owl.EquivalentProperties, rest=property),
        f"Disjoint{word}Properties": _axiom(owl.DisjointProperties, rest=property),
        f"{word}PropertyDomain": _axiom(owl.Domain, (property, Sort.CLASS)),
        f"{word}PropertyRange": _axiom(owl.Range, (property, filler)),
        f"{word}PropertyAssertion": _axiom(partial(_assertion, False), fact),
        f"Negative{word}PropertyAssertion": _axiom(partial(_assertion, True), fact),
    }


_axiom = partial(Constructor, Sort.AXIOM)
_atom = partial(Constructor, Sort.ATOM)
_THING, _VALUE = Sort.INDIVIDUAL_ARGUMENT, Sort.DATA_ARGUMENT

CONSTRUCTORS = {
    **_constructors_for("Object", Sort.ROLE, Sort.CLASS, Sort.INDIVIDUAL, owl.THING),
    **_constructors_for("Data", Sort.DATA_PROPERTY, Sort.DATA_RANGE, Sort.LITERAL, owl.ANY_LITERAL),
    **{
        f"{trait.value}ObjectProperty": _axiom(
            partial(owl.Characteristic, trait=trait), (Sort.ROLE,)
        )
        for trait in owl.Trait
    },
    "FunctionalDataProperty": _axiom(
        partial(owl.Characteristic, trait=owl.Trait.FUNCTIONAL), (Sort.DATA_PROPERTY,)
    ),
    "ObjectPropertyChain": Constructor(Sort.CHAIN, tuple, rest=Sort.ROLE),
    "ObjectHasSelf": Constructor(Sort.CLASS, owl.HasSelf, (Sort.ROLE,)),
    "ObjectInverseOf": Constructor(Sort.ROLE, owl.Inverse, (Sort.NAMED_ROLE,)),
    "DatatypeRestriction": Constructor(
        Sort.DATA_RANGE, owl.Restricted, (Sort.DATATYPE,), Sort.FACET
    ),
    "SubClassOf": _axiom(owl.SubClassOf, (Sort.CLASS, Sort.CLASS)),
    "EquivalentClasses": _axiom(owl.EquivalentClasses, rest=Sort.CLASS),
    "DisjointClasses": _axiom(owl.DisjointClasses, rest=Sort.CLASS),
    "DisjointUnion": _axiom(owl.DisjointUnion, (Sort.NAMED_CLASS,), Sort.CLASS),
    "InverseObjectProperties": _axiom(owl.InverseProperties, (Sort.ROLE, Sort.ROLE)),
    "DatatypeDefinition": _axiom(owl.DatatypeDefinition, (Sort.DATATYPE, Sort.DATA_RANGE)),
    "HasKey": _axiom(owl.HasKey, (Sort.CLASS,), Sort.KEY),
    "SameIndividual": _axiom(owl.SameIndividual, rest=Sort.INDIVIDUAL),
    "DifferentIndividuals": _axiom(owl.DifferentIndividuals, rest=Sort.INDIVIDUAL),
    "ClassAssertion": _axiom(_class_assertion, (Sort.CLASS, Sort.INDIVIDUAL)),
    "DLSafeRule": _axiom(owl.Rule, (Sort.BODY, Sort.HEAD)),
    "Body": Constructor(Sort.BODY, _atoms, rest=Sort.ATOM),
    "Head": Constructor(Sort.HEAD, _atoms, rest=Sort.ATOM),
    "ClassAtom": _atom(owl.ClassAtom, (Sort.CLASS, _THING)),
    "DataRangeAtom": _atom(owl.DataRangeAtom, (Sort.DATA_RANGE, _VALUE)),
    "ObjectPropertyAtom": _atom(owl.PropertyAtom, (Sort.ROLE, _THING, _THING)),
    "DataPropertyAtom": _atom(owl.PropertyAtom, (Sort.DATA_PROPERTY, _THING, _VALUE)),
    "SameIndividualAtom": _atom(owl.SameAtom, (_THING, _THING)),
    "DifferentIndividualsAtom": _atom(owl.DifferentAtom, (_THING, _THING)),
    "BuiltInAtom": _atom(owl.BuiltInAtom, (Sort.IRI,), _VALUE),
    "Variable": Constructor(Sort.VARIABLE, owl.Variable, (Sort.IRI,)),
}

ENTITIES: dict[str, Callable[[str], owl.Entity]] = {
    "Class": owl.Class,
    "Datatype": owl.Datatype,
    "ObjectProperty": owl.ObjectProperty,
    "DataProperty": owl.DataProperty,
    "AnnotationProperty": owl.AnnotationProperty,
    "NamedIndividual": owl.Individual,
}

# The kind of entity that a name is, by the place where it stands.
NAMED = {
    Sort.CLASS: "Class",
    Sort.NAMED_CLASS: "Class",
    Sort.DATA_RANGE: "Datatype",
    Sort.DATATYPE: "Datatype",
    Sort.ROLE: "ObjectProperty",
    Sort.NAMED_ROLE: "ObjectProperty",
    Sort.DATA_PROPERTY: "DataProperty",
    Sort.INDIVIDUAL: "NamedIndividual",
    Sort.INDIVIDUAL_ARGUMENT: "NamedIndividual",
}

ANNOTATION_AXIOMS = {
    "AnnotationAssertion": "an annotation property, then a subject, then a value",
    "SubAnnotationPropertyOf": "two annotation properties",
    "AnnotationPropertyDomain": "an annotation property, then an IRI",
    "AnnotationPropertyRange": "an annotation property, then an IRI",
}
ANNOTATION_RELATIONS = {
    "SubAnnotationPropertyOf": owl.RDFS + "subPropertyOf",
    "AnnotationPropertyDomain": owl.RDFS + "domain",
    "AnnotationPropertyRange": owl.RDFS + "range",
}
RULES = ("DescriptionGraphRule",)  # the kinds that are set aside
AXIOMS = (
    *(name for name, constructor in CONSTRUCTORS.items() if constructor.result is Sort.AXIOM),
    *ANNOTATION_AXIOMS,
    *RULES,
    "Declaration",
)
KEYWORDS = tuple(
    dict.fromkeys((*AXIOMS, *CONSTRUCTORS, *ENTITIES, "Annotation", "Import", "Ontology", "Prefix"))
)

_MAY_BE_SHORT = (owl.OneOf, owl.Restricted, owl.HasKey, owl.BuiltInAtom, _atoms)


def construct(
    name: str, operands: Sequence[Built], span: Span, problems: list[Problem]
) -> tuple[Any, SpanTree]:
    """Applies a constructor to operands that are of the right sorts, and adds any warning."""
    _, make, fixed, rest, default = CONSTRUCTORS[name]
    values = [value for value, _ in operands]
    trees = [tree for _, tree in operands if tree is not None]
    children: list[SpanTree | None] = list(trees)
    if rest is not None:
        listed = tuple(values[len(fixed) :])
        values[len(fixed) :] = [listed]
        if len(listed) < 2 and make not in _MAY_BE_SHORT:
            message = f"{name} should list two or more operands."
            problems.append(Problem("nonstandard", message, span, Effect.NONE))
            if make in (owl.And, owl.Or, tuple):
                return listed[0], trees[0]
    elif len(values) < len(fixed):
        values.append(default)
        children.append(None)
    elif name.endswith("Assertion"):
        children[:2] = trees[1], trees[0]  # the model puts the individual first
    elif make is owl.Rule:
        children = [*trees[0].children, *trees[1].children]
    elif type(values[0]) is tuple:
        make, children = owl.SubPropertyChain, [*trees[0].children, trees[1]]
    return make(*values), SpanTree(span.start, span.end, tuple(children))
