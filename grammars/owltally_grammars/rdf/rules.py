"""From a node of type swrl:Imp to its rule, after section 5 of the SWRL submission."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.owl import swrl
from owltally_reasoner.owl.swrl import SWRL

from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.expressions import Expressions
from owltally_grammars.rdf.graph import Fault, Site, Triple, Unmapped, unmapped
from owltally_grammars.rdf.triples import OBJECT, is_blank
from owltally_grammars.rdf.vocabulary import short

# Protégé makes up its variables there, and some of its versions leave out their type.
_VARIABLES = "urn:swrl"


def rule_of(node: str, terms: Expressions) -> swrl.Rule:
    graph = terms.graph
    body, head = (
        tuple(
            terms.noted(_atom(member, terms), member)
            for member in graph.take_list(graph.take(node, SWRL + side, "A rule", None))
        )
        for side in ("body", "head")
    )
    return swrl.Rule(body, head)


def _atom(member: Triple, terms: Expressions) -> swrl.Atom:
    graph, node, within = terms.graph, member.object, Site(member, OBJECT)
    types = graph.types(node) & v.ATOMS
    if len(types) != 1:
        message = "An atom of a rule needs one type, such as swrl:ClassAtom."
        raise Unmapped(Fault(message, within), node)
    type = str(types.pop())

    def part(name: str) -> Triple:
        return graph.take(node, SWRL + name, f"A {short(type)}", within)

    def argument(name: str, is_data: bool = False) -> swrl.Argument:
        return _argument(part(name), terms, is_data)

    match type.removeprefix(SWRL):
        case "ClassAtom":
            return swrl.ClassAtom(terms.expression(part("classPredicate")), argument("argument1"))
        case "DataRangeAtom":
            range = terms.expression(part("dataRange"), OBJECT, True)
            return swrl.DataRangeAtom(range, argument("argument1", True))
        case "SameIndividualAtom":
            return swrl.SameAtom(argument("argument1"), argument("argument2"))
        case "DifferentIndividualsAtom":
            return swrl.DifferentAtom(argument("argument1"), argument("argument2"))
        case "BuiltinAtom":
            name = part("builtin")
            if not isinstance(name.object, str) or is_blank(name.object):
                raise unmapped("A built-in is named by an IRI.", name)
            listed = graph.take_list(part("arguments"))
            arguments = tuple(_argument(each, terms, None) for each in listed)
            return swrl.BuiltInAtom(name.object, arguments)
    is_data, named = type == SWRL + "DatavaluedPropertyAtom", part("propertyPredicate")
    property = terms.property(named, OBJECT, is_data)
    if isinstance(property, owl.DataProperty) != is_data:
        kind = "an object" if is_data else "a data"
        raise unmapped(f"{short(named.object)} is {kind} property, unfit for {short(type)}.", named)
    return swrl.PropertyAtom(property, argument("argument1"), argument("argument2", is_data))


def _argument(triple: Triple, terms: Expressions, is_data: bool | None) -> swrl.Argument:
    """`is_data` is None where both an individual and a value may stand."""
    value = triple.object
    if not isinstance(value, str):
        return terms.individual(triple) if is_data is False else terms.literal(triple)
    if (
        terms.kinds.get(value, 0) & k.VARIABLE
        or value.startswith(_VARIABLES)
        or (is_blank(value) and v.VARIABLE in terms.graph.types(value))
    ):
        return terms.noted(swrl.Variable(value), triple)
    if is_data:
        raise unmapped(f"{short(value)} is no literal, and lacks the type swrl:Variable.", triple)
    return terms.individual(triple)
