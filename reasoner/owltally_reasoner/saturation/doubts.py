"""Whether saturated contexts are the whole answer.

They are if they can be read as a model: an element for each context along each path of links, and
one for each individual. The rules hold there by construction. This checks what they leave out.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from owltally_reasoner.budget import Budget
from owltally_reasoner.saturation.contexts import Context, Draft, Link
from owltally_reasoner.saturation.roles import Edge
from owltally_reasoner.saturation.rules import BOTTOM, DOUBT, TOP, Bound, Existential, Rules

if TYPE_CHECKING:
    from owltally_reasoner.saturation.data import DataValues


class Doubts:
    def __init__(self, rules: Rules) -> None:
        self.budget = Budget()
        self._rules = rules
        roles = rules.roles
        self._disjoint = {
            role ^ flip for pair in roles.disjoint for role in pair for flip in (0, 1)
        }
        self._loop_tested = {role ^ flip for role in roles.loop_tested for flip in (0, 1)}
        self._drafts: Mapping[Context, Draft] = {}
        self._assertions: dict[Context, set[Existential]] = {}

    def mark(self, drafts: Mapping[Context, Draft]) -> None:
        """Sets `is_open`. Only a disjunction that is not satisfied leaves no DOUBT in the label,
        since a more specific context may satisfy it."""
        self._drafts, self._assertions = drafts, {}
        disjunctions = self._rules.disjunctions
        pending = []
        for context, draft in drafts.items():
            label = draft.label
            context.is_open = False
            if BOTTOM in label:
                continue
            if DOUBT not in label and not self._holds(draft):
                _doubt(draft)
            if DOUBT in label or (
                disjunctions
                and any(disjunctions[atom] not in label for atom in disjunctions.keys() & label)
            ):
                context.is_open = True
                pending.append(draft)
        for draft in pending:
            for other in draft.waiting:
                if DOUBT in other.label or BOTTOM in other.label:
                    continue
                if any(link.target is draft.context for link in other.links):
                    _doubt(other)
                    if not other.context.is_open:
                        other.context.is_open = True
                        pending.append(other)
        self._drafts, self._assertions = {}, {}

    def _holds(self, draft: Draft) -> bool:
        rules = self._rules
        for link in draft.links:
            if link.target.is_open and link.target not in self._drafts:
                return False
            if not self._link_holds(draft, link):
                return False
        if rules.counted and not self._bounds_hold(draft.label, draft.context):
            return False
        if rules.datatypes and draft.context.atom == TOP and self._data.is_contradictory():
            return False
        if rules.data.keys().isdisjoint(draft.extra):
            return True
        self._data.ranges.budget = self.budget
        return self._data.can_hold(frozenset(rules.data.keys() & draft.label))

    def _link_holds(self, draft: Draft, link: Link) -> bool:
        rules, edge = self._rules, link.edge
        back = rules.roles.inverse(edge)
        is_kept_apart = not self._disjoint.isdisjoint(edge)
        if link.target.atom in rules.individual_atoms:
            if is_kept_apart:
                return False
            if link.target.atom in draft.label and not self._loop_tested.isdisjoint(edge):
                return False
            return self._individual_fits(draft, link, back)
        if is_kept_apart and any(pair <= edge or pair <= back for pair in rules.roles.disjoint):
            return False
        if not rules.bounds or rules.roles.bounded.isdisjoint(back):
            return True
        return all(
            bound.merges or self._count(link.target, bound) < bound.most
            for bound in self._bounds(self._label(link.target))
            if bound.role in back
        )

    def _individual_fits(self, draft: Draft, link: Link, back: Edge) -> bool:
        """An individual has one context, which does not learn from a link unless it is a fact."""
        rules, target = self._rules, link.target
        label = self._label(target)
        if not link.fillers <= label:
            return False
        if draft.context.atom in rules.individual_atoms:
            if target not in self._assertions:
                atoms = rules.existentials.keys() & label
                self._assertions[target] = {rules.existentials[atom] for atom in atoms}
            if (back, draft.context.atom, 1) in self._assertions[target]:
                return True
        return (
            rules.sent(draft.label, link.edge) <= label
            and rules.roles.functional.isdisjoint(back)
            and not any(bound.role in back for bound in self._bounds(label))
        )

    def _bounds_hold(self, label: set[int], context: Context) -> bool:
        functional = self._rules.roles.functional
        return all(
            link.least == 1 or functional.isdisjoint(link.edge) for link in context.counted
        ) and all(self._count(context, bound) <= bound.most for bound in self._bounds(label))

    def _bounds(self, label: set[int]) -> list[Bound]:
        bounds = self._rules.bounds
        return [bounds[atom] for atom in bounds.keys() & label]

    def _count(self, context: Context, bound: Bound) -> int:
        return sum(
            link.least
            for link in context.counted
            if bound.role in link.edge
            and (bound.qualifier == TOP or bound.qualifier in self._label(link.target))
        )

    def _label(self, context: Context) -> set[int]:
        draft = self._drafts.get(context)
        return context.label() if draft is None else draft.label

    @cached_property
    def _data(self) -> DataValues:
        from owltally_reasoner.saturation.data import DataValues  # many ontologies have no data

        return DataValues(self._rules, self.budget)


def _doubt(draft: Draft) -> None:
    draft.label.add(DOUBT)
    draft.extra.add(DOUBT)
