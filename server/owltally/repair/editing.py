"""From a change to axioms to a revision of the statements that say them."""

from __future__ import annotations

from dataclasses import replace

from owltally_grammars.document import Statement, TextEdit
from owltally_grammars.editing import Removal, Replacement, Revision, Uneditable
from owltally_grammars.notation import notation_of
from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Path, Term

from owltally.explain.sources import Sources
from owltally.repair.changes import Change, Remove, Rewrite, rewritten


class Editor:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self.can_edit = notation_of(sources.main.document).can_edit

    def completed(self, change: Change) -> Change:
        """With the same rewrite for each other wording of an axiom: Protégé writes some twice."""
        rewrites: dict[Axiom, Rewrite] = {}
        for rewrite in change.rewrites:
            for statement in self._statements(rewrite.axiom):
                twin = replace(rewrite, axiom=statement.axiom)
                if not isinstance(twin, Remove) and not isinstance(rewrite, Remove):
                    twin = replace(twin, path=_same_path(rewrite.axiom, rewrite.path, twin.axiom))
                rewrites.setdefault(statement.axiom, twin)
        return replace(change, rewrites=tuple(rewrites.values()))

    def _statements(self, axiom: Axiom) -> list[Statement]:
        places = self._sources.places(axiom)
        if not places or any(place.source is not self._sources.main for place in places):
            raise Uneditable
        return [place.statement for place in places]

    def edits(self, change: Change) -> tuple[TextEdit, ...]:
        """None at all in a notation that is not edited."""
        replaced: list[Replacement] = []
        removed: list[Removal] = []
        for rewrite in change.rewrites:
            for statement in self._statements(rewrite.axiom):
                if statement.axiom != rewrite.axiom:
                    continue
                if isinstance(rewrite, Remove):
                    removed.append(Removal(statement, rewrite.leaves_comment))
                elif (axiom := rewritten(rewrite)) is not None:
                    replaced.append(Replacement(statement, axiom))
        if not self.can_edit:
            return ()
        document = self._sources.main.document
        editor = notation_of(document).editor(document, self._sources.names)
        return editor.edits(Revision(replaced, removed, change.added, change.declared))


def _same_path(term: Term, path: Path, twin: Term) -> Path:
    """Where the part at `path` stands in a term that lists its operands in another order."""
    steps = []
    for step in path:
        term, options = owl.parts(term)[step], owl.parts(twin)
        if step >= len(options) or options[step] != term:
            step = list(map(owl.structural_key, options)).index(owl.structural_key(term))
        steps.append(step)
        twin = options[step]
    return tuple(steps)
