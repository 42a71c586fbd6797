"""Random axioms, and writers for the syntaxes that the product reads but does not write."""

import re
from xml.sax.saxutils import escape, quoteattr

import pyoxigraph
from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of, to_functional
from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, RDF, RDFS, XSD

NS = "http://example.org/t#"
CLASSES = [owl.Class(NS + name) for name in ("CA", "CB", "Cé", "C犬")]
ROLES = [owl.ObjectProperty(NS + name) for name in ("r1", "r2", "r3")]
DATA = [owl.DataProperty(NS + name) for name in ("d1", "d2")]
PEOPLE = [owl.Individual(NS + name) for name in ("i1", "i2", "i3")]
INTEGER, DEFINED = owl.Datatype(XSD + "integer"), owl.Datatype(NS + "T")
LITERALS = [
    owl.Literal("7", XSD + "integer"),
    owl.Literal('say "hi" \\ <b> & # SubClassOf(\nthere'),
    owl.Literal("chat", RDF + "PlainLiteral", "fr"),
]


class Sampler:
    """With `dl`, only what DL notation writes in a form of its own."""

    def __init__(self, random, dl=False):
        self.random, self.dl, self.pick = random, dl, random.choice

    def some(self, make, least=2):
        return tuple(make() for _ in range(self.random.randint(least, 3)))

    def role(self):
        role = self.pick(ROLES)
        return owl.Inverse(role) if self.random.random() < 0.3 else role

    def person(self):
        return self.pick(PEOPLE)

    def literal(self):
        return self.pick(LITERALS)

    def data_range(self, depth=2):
        def inner():
            return self.data_range(depth - 1)

        facet = owl.Facet(XSD + "minInclusive", LITERALS[0])
        makers = [
            lambda: self.pick((INTEGER, owl.ANY_LITERAL, owl.Restricted(INTEGER, (facet,)))),
            lambda: owl.OneOf(self.some(self.literal, 1)),
            lambda: owl.Not(inner()),
            lambda: self.pick((owl.And, owl.Or))(self.some(inner)),
        ]
        return self.pick(makers if depth else makers[:2])()

    def concept(self, depth=3):
        if depth == 0 or self.random.random() < 0.3:
            return self.pick((*CLASSES, owl.THING, owl.NOTHING))

        def inner():
            return self.concept(depth - 1)

        count = self.pick((0, 1, 10**9))
        quantifier = self.pick((owl.Some, owl.Only))
        cardinality = self.pick((owl.Min, owl.Max, owl.Exactly))
        makers = [
            lambda: self.pick((owl.And, owl.Or))(self.some(inner)),
            lambda: owl.Not(inner()),
            lambda: owl.OneOf(self.some(self.person, 1)),
            lambda: quantifier(self.role(), inner()),
            lambda: cardinality(count, self.role(), inner()),
            lambda: owl.HasSelf(self.role()),
        ]
        beyond_dl = [
            lambda: owl.Value(self.role(), self.person()),
            lambda: owl.Value(self.pick(DATA), self.literal()),
            lambda: quantifier(self.pick(DATA), self.data_range()),
            lambda: cardinality(count, self.pick(DATA), self.data_range()),
        ]
        return self.pick(makers if self.dl else makers + beyond_dl)()

    def axiom(self):
        concept, role, person, pick = self.concept, self.role, self.person, self.pick
        negative = pick((False, True))
        makers = [
            lambda: owl.SubClassOf(concept(), concept()),
            lambda: owl.EquivalentClasses((concept(), concept())),
            lambda: owl.DisjointClasses(self.some(concept)),
            lambda: owl.SubPropertyOf(role(), role()),
            lambda: owl.SubPropertyChain(self.some(role), role()),
            lambda: owl.EquivalentProperties((role(), role())),
            lambda: owl.DisjointProperties(self.some(role)),
            lambda: owl.Characteristic(role(), pick(list(owl.Trait))),
            lambda: owl.ClassAssertion(person(), concept()),
            lambda: owl.PropertyAssertion(person(), pick(ROLES), person(), negative),
            lambda: owl.SameIndividual((person(), person())),
            lambda: owl.DifferentIndividuals(self.some(person)),
        ]
        beyond_dl = [
            lambda: owl.DisjointUnion(pick(CLASSES), self.some(concept)),
            lambda: owl.InverseProperties(pick(ROLES), role()),
            lambda: owl.Domain(pick((role(), *DATA)), concept()),
            lambda: owl.Range(role(), concept()),
            lambda: owl.Range(pick(DATA), self.data_range()),
            lambda: owl.SubPropertyOf(*DATA),
            lambda: pick((owl.EquivalentProperties, owl.DisjointProperties))(tuple(DATA)),
            lambda: owl.Characteristic(pick(DATA), owl.Trait.FUNCTIONAL),
            lambda: owl.DatatypeDefinition(DEFINED, self.data_range()),
            lambda: owl.HasKey(concept(), (role(), pick(DATA))),
            lambda: owl.PropertyAssertion(person(), pick(DATA), self.literal(), negative),
        ]
        return pick(makers if self.dl else makers + beyond_dl)()

    def axioms(self, size=12):
        # In DL notation, this is what makes each role a role.
        uses = [owl.SubClassOf(CLASSES[0], owl.Some(role, owl.THING)) for role in ROLES]
        return list(dict.fromkeys([*(self.axiom() for _ in range(size)), *uses]))


def write(axioms, syntax):
    writers = {Syntax.TURTLE: _turtle, Syntax.RDF_XML: _rdf_xml, Syntax.OWL_XML: _owl_xml}
    return writers[syntax](axioms) if syntax in writers else notation_of(syntax).write(axioms)


def _is_data(term):
    if isinstance(term, owl.And | owl.Or | owl.Not | owl.OneOf):
        return _is_data(owl.parts(term)[0])
    return isinstance(term, owl.Datatype | owl.Restricted | owl.Literal)


def _list(terms):
    return f"( {' '.join(map(_node, terms))} )"


def _node(term):
    kind = "a rdfs:Datatype" if _is_data(term) else "a owl:Class"
    match term:
        case owl.Literal(lexical, datatype, language):
            text = re.sub(r'["\\]', r"\\\g<0>", lexical).replace("\n", r"\n")
            return f'"{text}"@{language}' if language else f'"{text}"^^<{datatype}>'
        case owl.Inverse(role):
            return f"[ owl:inverseOf {_node(role)} ]"
        case owl.And(operands):
            return f"[ {kind} ; owl:intersectionOf {_list(operands)} ]"
        case owl.Or(operands):
            return f"[ {kind} ; owl:unionOf {_list(operands)} ]"
        case owl.OneOf(members):
            return f"[ {kind} ; owl:oneOf {_list(members)} ]"
        case owl.Not(operand):
            word = "datatypeComplementOf" if _is_data(term) else "complementOf"
            return f"[ {kind} ; owl:{word} {_node(operand)} ]"
        case owl.Restricted(base, facets):
            return (
                f"[ {kind} ; owl:onDatatype {_node(base)} ; owl:withRestrictions {_list(facets)} ]"
            )
        case owl.Facet(iri, value):
            return f"[ <{iri}> {_node(value)} ]"
    if isinstance(term, owl.Entity):
        return term.iri.replace(NS, ":") if term.iri.startswith(NS) else f"<{term.iri}>"
    return f"[ a owl:Restriction ;\n  owl:onProperty {_node(term.property)} ; {_constraint(term)} ]"


def _constraint(term):
    if isinstance(term, owl.HasSelf):
        return "owl:hasSelf true"
    last = owl.parts(term)[1]
    words = {owl.Some: "someValuesFrom", owl.Only: "allValuesFrom", owl.Value: "hasValue"}
    if type(term) in words:
        return f"owl:{words[type(term)]} {_node(last)}"
    word = {owl.Min: "minQ", owl.Max: "maxQ", owl.Exactly: "q"}[type(term)]
    if last in (owl.THING, owl.ANY_LITERAL):
        return f"owl:{word.replace('Q', 'C').replace('q', 'c')}ardinality {term.count}"
    on = "onDataRange" if _is_data(last) else "onClass"
    return f"owl:{word}ualifiedCardinality {term.count} ; owl:{on} {_node(last)}"


_PREDICATES = {
    owl.SubClassOf: "rdfs:subClassOf",
    owl.EquivalentClasses: "owl:equivalentClass",
    owl.DatatypeDefinition: "owl:equivalentClass",
    owl.DisjointClasses: "owl:disjointWith",
    owl.SubPropertyOf: "rdfs:subPropertyOf",
    owl.EquivalentProperties: "owl:equivalentProperty",
    owl.DisjointProperties: "owl:propertyDisjointWith",
    owl.InverseProperties: "owl:inverseOf",
    owl.Domain: "rdfs:domain",
    owl.Range: "rdfs:range",
    owl.ClassAssertion: "a",
    owl.SameIndividual: "owl:sameAs",
    owl.DifferentIndividuals: "owl:differentFrom",
}
_GROUPS = {
    owl.DisjointClasses: "AllDisjointClasses",
    owl.DisjointProperties: "AllDisjointProperties",
    owl.DifferentIndividuals: "AllDifferent",
}


def _statement(axiom):
    parts = owl.parts(axiom)
    match axiom:
        case owl.DisjointUnion() | owl.HasKey():
            word = "hasKey" if isinstance(axiom, owl.HasKey) else "disjointUnionOf"
            return f"{_node(parts[0])} owl:{word} {_list(parts[1:])}"
        case owl.SubPropertyChain(chain, role):
            return f"{_node(role)} owl:propertyChainAxiom {_list(chain)}"
        case owl.Characteristic(role, trait):
            return f"{_node(role)} a owl:{trait.value}Property"
        case owl.PropertyAssertion(negative=False):
            return " ".join(map(_node, parts))
        case owl.PropertyAssertion(subject, role, value):
            target = "targetValue" if _is_data(value) else "targetIndividual"
            return (
                f"[] a owl:NegativePropertyAssertion ; owl:sourceIndividual {_node(subject)} ; "
                f"owl:assertionProperty {_node(role)} ; owl:{target} {_node(value)}"
            )
    if len(parts) > 2:
        return f"[] a owl:{_GROUPS[type(axiom)]} ; owl:members {_list(parts)}"
    return f"{_node(parts[0])} {_PREDICATES[type(axiom)]} {_node(parts[1])}"


def _turtle(axioms):
    lines = [f"@prefix {name}: <{iri}>" for name, iri in (("", NS), ("owl", OWL), ("rdfs", RDFS))]
    lines += [f"{_node(role)} a owl:ObjectProperty" for role in ROLES]
    lines += [f"{_node(each)} a owl:DatatypeProperty" for each in DATA]
    lines += [":T a rdfs:Datatype", *map(_statement, axioms)]
    return "".join(f"{line} .\n" for line in lines)


def _rdf_xml(axioms):
    triples = pyoxigraph.parse(_turtle(axioms), pyoxigraph.RdfFormat.TURTLE)
    text = pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.RDF_XML).decode()
    labels = {}
    return re.sub(r'(?<=nodeID=")\w+', lambda m: labels.setdefault(m[0], f"n{len(labels)}"), text)


_KINDS = {"C": "Class", "r": "ObjectProperty", "d": "DataProperty", "i": "NamedIndividual"}
_WORD = re.compile(
    r"(?P<open>\w*)\((?:(?P<count>\d+) )?|(?P<close>\))|(?:<(?P<facet>[^>]*Inclusive)> )?"
    r'"(?P<text>(?:[^"\\]|\\.)*)"(?:@(?P<tag>\w+)|\^\^<(?P<type>[^>]*)>)?|<(?P<iri>[^>]*)>'
)


def _owl_xml(axioms):
    """Functional syntax, word for word. The first letter of a name tells its kind."""
    output, names = [f'<Ontology xmlns="{OWL}">'], []
    for word in _WORD.finditer("\n".join(map(to_functional, axioms))):
        if word["open"] is not None:
            names.append(word["open"])
            count = f' cardinality="{word["count"]}"' if word["count"] else ""
            output += [f"<{word['open']}{count}>"] * bool(word["open"])
        elif word["close"]:
            name = names.pop()
            output += [f"</{name}>"] * bool(name)
        elif iri := word["iri"]:
            kind = (
                "Class" if iri.startswith(OWL) else _KINDS.get(iri.removeprefix(NS)[0], "Datatype")
            )
            output.append(f"<{kind} IRI={quoteattr(iri)}/>")
        else:
            about = f' datatypeIRI="{word["type"]}"' if word["type"] else ""
            about += f' xml:lang="{word["tag"]}"' if word["tag"] else ""
            text = escape(re.sub(r"\\(.)", r"\1", word["text"]))
            literal = f"<Literal{about}>{text}</Literal>"
            if word["facet"]:
                literal = f'<FacetRestriction facet="{word["facet"]}">{literal}</FacetRestriction>'
            output.append(literal)
    return "\n".join([*output, "</Ontology>\n"])
