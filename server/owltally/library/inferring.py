"""The inferred hierarchy of a file, and the file with it written in."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from owltally_grammars.contents import Item
from owltally_grammars.document import Syntax
from owltally_grammars.editing import Revision, Uneditable
from owltally_grammars.notation import notation_of
from owltally_grammars.writing import entities_to_declare, with_declarations, with_full_iris
from owltally_reasoner import owl
from owltally_reasoner.budget import Cancelled, Undecided
from owltally_reasoner.owl import Axiom, Class

from owltally.findings.model import Verdict
from owltally.library.inquiry import Inquiry, Progress
from owltally.library.results import Inferences

SYNTAXES = {
    "ofn": Syntax.FUNCTIONAL,
    "omn": Syntax.MANCHESTER,
    "ttl": Syntax.TURTLE,
    "rdf": Syntax.RDF_XML,
}


def infer(inquiry: Inquiry, progress: Progress = lambda *_: None) -> Inferences:
    """Raises `Unreadable`."""
    file = inquiry.checker.file
    try:
        queries = inquiry.queries
    except Cancelled:
        raise
    except Undecided as reason:
        return Inferences(file, Verdict.UNKNOWN, obstacle=f"{reason} while reading")
    progress("classifying", 0.3)
    taxonomy = queries.taxonomy(
        lambda done, total: progress(f"classifying {done:,}/{total:,}", 0.4 + 0.6 * done / total)
    )
    undecided = taxonomy.undecided
    return Inferences(
        file,
        inquiry.verdict(taxonomy.consistent, undecided is None),
        taxonomy.empty,
        taxonomy.parents,
        taxonomy.equivalents,
        taxonomy.types,
        inquiry.omission() or (str(undecided) if undecided else None),
    )


def with_inferences(inquiry: Inquiry, inferences: Inferences, syntax: Syntax | None) -> str:
    """In its own syntax, the file's text stays as it is, with the new axioms put in. Raises
    `Inexpressible` rather than lose anything."""
    knowledge = inquiry.knowledge
    document = knowledge.main.document
    notation = notation_of(document)
    stated = set(map(owl.structural_key, filter(_is_between_names, knowledge.axioms)))
    added = [axiom for axiom in _axioms(inferences) if owl.structural_key(axiom) not in stated]
    present = set(document.declared)
    undeclared = [each for each in entities_to_declare(added) if each not in present]
    if syntax in (None, document.syntax):
        try:
            editor = notation.editor(document, knowledge.sources.names)
            edits = editor.edits(Revision(added=added, declared=undeclared)) if added else ()
        except Uneditable:
            pass  # then it is written anew
        else:
            pieces, position = list[str](), 0
            for (start, end), text in edits:
                pieces += (document.text[position:start], text)
                position = end
            return "".join([*pieces, document.text[position:]])
    contents = notation.contents(document)
    items = [*contents.items, *map(Item, added)]
    contents, target = replace(contents, items=items), notation_of(syntax or document)
    if not document.has_iris and target is not notation:
        contents = with_full_iris(contents)
    return target.write_contents(with_declarations(contents))


def _is_between_names(axiom: Axiom) -> bool:
    if isinstance(axiom, owl.SubClassOf):
        return isinstance(axiom.sup, Class)
    return isinstance(axiom, owl.EquivalentClasses | owl.ClassAssertion)


def _axioms(inferences: Inferences) -> Iterator[Axiom]:
    for group in inferences.equivalents:
        # In pairs, as every syntax can say them, and with a built-in name on the right.
        *others, last = sorted(map(Class, group), key=lambda each: each == owl.THING)
        yield from (owl.EquivalentClasses((other, last)) for other in others)
    for iri, parents in inferences.parents.items():
        yield from (owl.SubClassOf(Class(iri), Class(parent)) for parent in parents)
    for iri, types in inferences.types.items():
        yield from (owl.ClassAssertion(owl.Individual(iri), Class(kind)) for kind in types)
