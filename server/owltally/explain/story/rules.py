"""The built-ins of a rule, once it has fired, as the sums and comparisons that they were."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import Step

from owltally.explain.model import Text
from owltally.explain.text import joined, listed, say
from owltally.explain.wording import Wording

_RELATIONS = {
    "equal": "=",
    "notEqual": "≠",
    "lessThan": "<",
    "lessThanOrEqual": "≤",
    "greaterThan": ">",
    "greaterThanOrEqual": "≥",
    "contains": "contains",
    "startsWith": "starts with",
    "endsWith": "ends with",
    "matches": "matches",
}
_OPERATORS = {"add": "+", "subtract": "−", "multiply": "×", "divide": "÷", "mod": "mod"}


def built_in(atom: owl.BuiltInAtom, words: Wording) -> Text:
    name, values = atom.iri.removeprefix(owl.SWRLB), list(map(words.code, atom.arguments))
    if name in _RELATIONS:
        return joined(values, f" {_RELATIONS[name]} ")
    if name in _OPERATORS:
        return say(joined(values[1:], f" {_OPERATORS[name]} "), " = ", values[0])
    return (words.code(atom),)


def workings(step: Step, words: Wording) -> Text:
    if not step.worked_out:
        return ()
    return say(", as ", listed(built_in(atom, words) for atom in step.worked_out))
