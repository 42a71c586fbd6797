"""Short ways to state what a text should be read as."""

import re

from owltally_grammars.document import Effect
from owltally_grammars.notation import to_functional
from owltally_grammars.parser import Parser


def parse(text, syntax=None, **options):
    return Parser().parse(text, syntax=syntax, **options)


def brief(term):
    """Functional syntax with local names only."""
    return re.sub(r"<(?:[^<>]*[#/])?([^<>]*)>", r"\1", to_functional(term)).replace("^^string", "")


def axioms(document):
    return [brief(statement.axiom) for statement in document.statements]


def errors(document):
    return [problem for problem in document.problems if problem.effect is Effect.INVALID]


def marked(document, span):
    return document.text[span.start : span.end]


def fixed(document, problem):
    """The text after the problem's first suggestion."""
    return applied(document.text, problem.suggestions[0].edits)


def applied(text, edits):
    for span, new in sorted(edits, reverse=True):
        text = text[: span.start] + new + text[span.end :]
    return text
