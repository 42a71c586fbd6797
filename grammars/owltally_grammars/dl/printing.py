"""Terms to text in DL notation, in Unicode, ASCII or LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import get_args

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Term, Trait

from owltally_grammars.dl.naming import name
from owltally_grammars.document import Syntax
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, notation_of

# Each symbol with its ASCII and its LaTeX spelling.
_SPELLINGS = {
    "⊑": ("sub", r"\sqsubseteq"),
    "≡": ("==", r"\equiv"),
    "⊓": ("and", r"\sqcap"),
    "⊔": ("or", r"\sqcup"),
    "¬": ("not ", r"\neg "),
    "⊤": ("Top", r"\top"),
    "⊥": ("Bottom", r"\bot"),
    "∃": ("exists ", r"\exists "),
    "∀": ("forall ", r"\forall "),
    "≥": (">= ", r"\geq "),
    "≤": ("<= ", r"\leq "),
    "=": ("= ", "= "),
    "⁻": ("^-", "^{-}"),
    "{": ("{", r"\{"),
    "}": ("}", r"\}"),
    "∘": ("o", r"\circ"),
    "≠": ("!=", r"\neq"),
}
SYMBOLS: dict[type, str] = {
    owl.And: "⊓",
    owl.Or: "⊔",
    owl.Some: "∃",
    owl.Only: "∀",
    owl.Min: "≥",
    owl.Max: "≤",
    owl.Exactly: "=",
    owl.SubClassOf: "⊑",
    owl.SubPropertyOf: "⊑",
    owl.EquivalentClasses: "≡",
    owl.EquivalentProperties: "≡",
}
_TRAITS = {
    Trait.FUNCTIONAL: "Func",
    Trait.INVERSE_FUNCTIONAL: "InvFunc",
    Trait.REFLEXIVE: "Ref",
    Trait.IRREFLEXIVE: "Irr",
    Trait.SYMMETRIC: "Sym",
    Trait.ASYMMETRIC: "Asym",
    Trait.TRANSITIVE: "Trans",
}
_CALLS: dict[type, str] = {
    owl.DisjointClasses: "Disjoint",
    owl.DisjointProperties: "Disj",
    owl.SameIndividual: "Same",
    owl.DifferentIndividuals: "Different",
}
_BEYOND_DL = (
    owl.DataProperty,
    owl.Datatype,
    owl.Literal,
    owl.HasKey,
    owl.Rule,
    owl.Variable,
    *get_args(owl.Atom),
)


class DLPrinter:
    """What the notation lacks is shown in Manchester syntax, or refused if `strict`."""

    def __init__(self, names: Names, style: str = "unicode", strict: bool = False) -> None:
        self._names = names
        self._strict = strict
        column = ("unicode", "ascii", "latex").index(style)
        self.sign = {symbol: (symbol, *others)[column] for symbol, others in _SPELLINGS.items()}

    def term(self, term: Term, inside: Term | None = None) -> str:
        if any(isinstance(part, _BEYOND_DL) for _, part in owl.walk(term)):
            text = notation_of(Syntax.MANCHESTER).render(term, self._names, inside=inside)
            if self._strict:
                raise Inexpressible(f"DL notation has no data values, keys or rules: {text}")
            return text
        return self._axiom(term) if isinstance(term, Axiom) else self._part(term, inside)

    def _part(self, term: Term, inside: Term | None = None) -> str:
        sign = self.sign
        match term:
            case owl.THING | owl.NOTHING:
                return sign["⊤" if term == owl.THING else "⊥"]
            case owl.Class() | owl.ObjectProperty() | owl.Individual() | owl.AnnotationProperty():
                return self._names.display(term) if self._names.is_for_reading else name(term.iri)
            case owl.Inverse(prop):
                return self._part(prop) + sign["⁻"]
            case owl.And(operands) | owl.Or(operands):
                text = self._joined(SYMBOLS[type(term)], operands, term)
                return f"({text})" if isinstance(inside, owl.Expression) else text
            case owl.Not(operand):
                return sign["¬"] + self._part(operand, term)
            case owl.OneOf(members):
                return sign["{"] + ", ".join(map(self._part, members)) + sign["}"]
            case owl.Value(prop, value):
                return self._part(owl.Some(prop, owl.OneOf((value,))))
            case owl.HasSelf(role):
                return f"{sign['∃']}{self._part(role)}.Self"
        count = f"{term.count} " if isinstance(term, owl.Cardinality) else ""
        role_part, filler = owl.parts(term)
        return (
            f"{sign[SYMBOLS[type(term)]]}{count}{self._part(role_part)}.{self._part(filler, term)}"
        )

    def _joined(self, symbol: str, terms: Iterable[Term], inside: Term | None = None) -> str:
        return f" {self.sign[symbol]} ".join([self._part(term, inside) for term in terms])

    def _call(self, function: str, terms: Iterable[Term]) -> str:
        return f"{function}({', '.join(map(self._part, terms))})"

    def _axiom(self, axiom: Axiom) -> str:
        match axiom:
            case owl.DisjointUnion(whole, operands):
                cover = self._axiom(owl.EquivalentClasses((whole, owl.Or(operands))))
                return cover + ("\n" if self._strict else ", ") + self._call("Disjoint", operands)
            case owl.SubPropertyChain(chain, role):
                return f"{self._joined('∘', chain)} {self.sign['⊑']} {self._part(role)}"
            case owl.InverseProperties(first, second):
                return self._joined("≡", (first, owl.inverse_of(second)))
            case owl.Domain(prop, domain):
                return self._joined("⊑", (owl.Some(prop, owl.THING), domain))
            case owl.Range(prop, filler):
                return self._joined("⊑", (owl.THING, owl.Only(prop, filler)))
            case owl.Characteristic(prop, trait):
                return self._call(_TRAITS[trait], (prop,))
            case owl.ClassAssertion(individual, kind):
                return f"{self._part(individual)} : {self._part(kind)}"
            case owl.PropertyAssertion(subject, prop, value, negative):
                return self.sign["¬"] * negative + self._call(self._part(prop), (subject, value))
            case owl.SameIndividual((one, other)):
                return f"{self._part(one)} = {self._part(other)}"
            case owl.DifferentIndividuals((one, other)):
                return self._joined("≠", (one, other))
        if type(axiom) in _CALLS:
            return self._call(_CALLS[type(axiom)], owl.parts(axiom))
        return self._joined(SYMBOLS[type(axiom)], owl.parts(axiom))


def write(axioms: list[Axiom], names: Names) -> str:
    return "".join(line + "\n" for line in _lines(axioms, names))


def _lines(axioms: list[Axiom], names: Names) -> Iterator[str]:
    printer = DLPrinter(names, strict=True)
    ambiguous = owl.SubPropertyOf | owl.EquivalentProperties
    roles = set(owl.signature(axiom for axiom in axioms if not isinstance(axiom, ambiguous)))
    for axiom in axioms:
        yield printer.term(axiom)
        # Nothing is declared, so `r ⊑ s` alone is about classes. A tautology shows the role.
        if isinstance(axiom, ambiguous) and roles.isdisjoint(names_here := owl.signature([axiom])):
            roles.update(names_here)
            role = owl.parts(axiom)[0]
            assert isinstance(role, owl.Role)
            yield printer.term(owl.Domain(role, owl.THING))
