"""Every code that a finding can have. A test holds the manual and the source to this table."""

from __future__ import annotations

from typing import NamedTuple


class Code(NamedTuple):
    title: str
    advice: str  # what to do about it, for a reader who does not have the manual at hand
    can_ignore: bool = True


CODES = {
    "inconsistent": Code(
        "The ontology is inconsistent",
        "The cited axioms cannot all be true. Change or remove one of them.",
        can_ignore=False,
    ),
    "unsatisfiable-class": Code(
        "A class cannot have any members",
        "The cited axioms leave the class empty. Change or remove one of them.",
        can_ignore=False,
    ),
    "derived-unsatisfiable-class": Code(
        "A class is empty because another is", "Mend the conflict of the other class first."
    ),
    "unsatisfiable-property": Code(
        "A property cannot relate anything",
        "The cited axioms leave the property empty. Several domains or ranges all hold at once.",
    ),
    "derived-unsatisfiable-property": Code(
        "A property is empty because something else is",
        "Mend the conflict of the class or property that it rests on.",
    ),
    "unintended-equivalence": Code(
        "Classes are equivalent, and no axiom says so",
        "Look for a circle of superclasses or a copied definition. If it is meant, state it.",
    ),
    "forced-merge": Code(
        "Two individuals must be the same",
        "If they are meant to be two, declare them different, and the conflict will show.",
    ),
    "unreadable": Code(
        "The file cannot be read",
        "Check the path, and that the file is the ontology itself.",
        can_ignore=False,
    ),
    "empty-file": Code(
        "The file holds no ontology", "Check the step that writes it, or remove the file."
    ),
    "encoding": Code("The file is not UTF-8", "Save it as UTF-8."),
    "syntax": Code(
        "Syntax error", "Correct the text: what cannot be read is not checked.", can_ignore=False
    ),
    "limit": Code("A limit of size is exceeded", "Split the file, or simplify the expression."),
    "nonstandard": Code("Syntax that other tools may refuse", "Write it the standard way."),
    "undeclared-name": Code("A name is not declared", "Correct its spelling, or declare it."),
    "misspelt-namespace": Code("A namespace is nearly that of an import", "Correct the prefix."),
    "prefixed-name-as-iri": Code("A prefixed name stands for an IRI", "Write the IRI in full."),
    "deprecated-name": Code("A deprecated term is used", "Use the term that replaces it."),
    "undeclared-prefix": Code("A prefix is not declared", "Correct its spelling, or declare it."),
    "wrong-kind": Code("A name is of the wrong kind", "Use a name of the kind that belongs here."),
    "ambiguous-label": Code("A label belongs to several names", "Write the name that you mean."),
    "unmapped-triple": Code(
        "A triple is part of no axiom", "Complete the construct that it belongs to, or remove it."
    ),
    "unsupported-rule": Code(
        "A rule is not checked", "Say it as a property chain or a subclass axiom, if it can be."
    ),
    "unsupported-restriction": Code(
        "A restriction is not checked", "Restrict one data property at a time."
    ),
    "non-simple-property": Code(
        "A transitive or chained property is counted",
        "Count a sub-property that is neither transitive nor implied by a chain.",
    ),
    "irregular-chain": Code("Property chains form a cycle", "Remove one of the chains."),
    "ill-typed-literal": Code(
        "A value does not fit its datatype", "Correct the value, or its datatype."
    ),
    "bad-facet": Code("A facet cannot be used", "Use a facet and a value that the datatype has."),
    "bad-datatype-definition": Code(
        "A datatype's definition is not allowed",
        "Define a datatype of your own once, and not in terms of itself.",
    ),
    "top-data-property": Code(
        "owl:topDataProperty is misplaced", "Use it only as a super-property."
    ),
    "mixed-kinds": Code(
        "Objects and data are mixed",
        "Use the property as a data property or as an object property throughout.",
    ),
    "nonstandard-datatype": Code(
        "A datatype is not one of OWL 2's", "Use one of OWL 2's, if other reasoners must read it."
    ),
    "undefined-datatype": Code("A datatype has no definition", "Define it, or correct its name."),
    "reserved-name": Code("A reserved name is used", "Use a name of your own."),
    "illegal-punning": Code("A name is of two kinds that exclude each other", "Rename one."),
    "anonymous-individual": Code("An anonymous individual is misplaced", "Give it a name."),
    "missing-import": Code(
        "An import was not found", "Run owltally fetch, or name a copy in catalog-v001.xml."
    ),
    "remote-context": Code("A JSON-LD context is not in the file", "Paste it into the file."),
    "ambiguous-import": Code(
        "Several files have an import's IRI", "Name the right one in catalog-v001.xml."
    ),
    "two-versions": Code("Two versions of one ontology are imported", "Import only one."),
    "broken-import": Code("Part of an import was left out", "Mend the imported file."),
    "bad-project": Code(
        "The project file has a mistake", "Correct owltally.toml.", can_ignore=False
    ),
    "timeout": Code("Time ran out", "Raise the timeout.", can_ignore=False),
    "undecided": Code(
        "The reasoner has no answer", "Simplify what the message names.", can_ignore=False
    ),
    "incomplete": Code(
        "A search was cut short", "Raise the timeout, or mend what is shown and check again."
    ),
    "internal-error": Code(
        "owltally failed",
        "Unless memory ran out, report it with the output of a check with OWLTALLY_TRACEBACK=1.",
        can_ignore=False,
    ),
}

ANY_WARNING = "warning"


def code_to_fail_on(code: str) -> str:
    """Raises `ValueError`, with a hint, if there is no such code."""
    return _known(code, [*CODES, ANY_WARNING])


def code_to_ignore(code: str) -> str:
    """Raises `ValueError` if there is no such code, or if it may not be ignored."""
    if not CODES[_known(code, list(CODES))].can_ignore:
        raise ValueError(f"'{code}' cannot be ignored: no verdict could be trusted without it.")
    return code


def _known(code: str, codes: list[str]) -> str:
    if code in codes:
        return code
    from difflib import get_close_matches

    close = get_close_matches(code.lower(), codes, 1, 0.7) or [it for it in codes if code in it]
    hint = f"The codes are {', '.join(sorted(codes))}."
    if code and close:
        hint = f"Did you mean {' or '.join(map(repr, close[:4]))}?"
    raise ValueError(f"there is no code '{code}'. {hint}")
