"""Closes contexts under the rules.

Python is fast only in bulk, so the work is done on sets. Contexts are finished from the general to
the specific, and one that meets the atom of a finished context takes over its whole label. Those
that depend on each other are saturated together, as one batch.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from operator import attrgetter

from owltally_reasoner.budget import Budget
from owltally_reasoner.saturation.contexts import NO_ATOM, Context, Draft, Link
from owltally_reasoner.saturation.doubts import Doubts
from owltally_reasoner.saturation.merging import Successor, merged, single_valued
from owltally_reasoner.saturation.relevance import Relevance
from owltally_reasoner.saturation.roles import Edge
from owltally_reasoner.saturation.rules import BOTTOM, DOUBT, NEAR_INDIVIDUAL, TOP, Rules

# Contexts of several atoms can be exponentially many. The tableau takes over beyond this many,
# and this many more for each atom.
MOST_CORES, CORES_AN_ATOM = 2000, 3

_size = attrgetter("size")


class Engine:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.finished: dict[int, Context] = {}
        self._cores: dict[frozenset[int], Context] = {}
        self._batches: list[Context | list[Context]] = []  # each after all that it uses
        self._relevance = Relevance(rules)
        self._doubts = Doubts(rules)
        self._everywhere: set[int] = set()  # the label of owl:Thing
        self._met_early: set[int] = set()  # in some label before their own context was finished
        self._budget = Budget()
        self._drafts: dict[Context, Draft] = {}
        self._opened: dict[frozenset[int], Context] = {}
        self._queue: deque[Draft] = deque()
        self._replies: dict[tuple[Context, Edge], tuple[int, set[int], Edge]] = {}

    def follow_edit(self) -> bool:
        """Drops the contexts that the changed rules reach. False if none can be kept."""
        if not self._relevance.follow_edit():
            return False
        is_clear = self.rules.changed.isdisjoint
        stale: set[Context] = set()
        is_fresh = stale.isdisjoint
        kept: list[Context | list[Context]] = []
        for batch in self._batches:
            if isinstance(batch, Context):
                if is_clear(batch.extra) and batch.base not in stale and is_fresh(batch.uses):
                    kept.append(batch)
                else:
                    stale.add(batch)
            elif all(is_clear(c.extra) and c.base not in stale and is_fresh(c.uses) for c in batch):
                kept.append(batch)
            else:
                stale.update(batch)
        self._batches = kept
        for context in stale:
            self.finished.pop(context.atom, None)
        self._cores = {core: each for core, each in self._cores.items() if each not in stale}
        if TOP not in self.finished:
            self._everywhere = set()
        return True

    def saturate(self, atoms: Iterable[int], budget: Budget) -> None:
        """Finishes the contexts of these atoms. If time runs out, those done so far stay."""
        self._budget = self._doubts.budget = budget
        finished, entered = self.finished, set()
        try:
            for root in atoms:
                stack = [] if root in finished else [root]
                while stack:
                    atom = stack[-1]
                    if atom not in entered:
                        entered.add(atom)
                        stack += [a for a in self._needs(atom) if a not in entered]
                    elif stack.pop() not in finished:
                        self._finish(atom)
        finally:
            self._drafts, self._opened, self._replies = {}, {}, {}
            self._queue.clear()

    def _needs(self, atom: int) -> list[int]:
        """The contexts that are best finished before this one."""
        rules, finished = self.rules, self.finished
        existential = rules.existentials.get(atom)
        if existential is not None:
            return [] if existential.filler in finished else [existential.filler]
        needs = []
        for sup in rules.told.get(atom, ()):
            if sup in finished:
                continue
            existential = rules.existentials.get(sup)
            if existential is not None:
                if existential.filler not in rules.individual_atoms:
                    needs.append(sup)
            elif sup in rules.class_names or (sup in rules.told and sup not in rules.data):
                needs.append(sup)
        return needs

    def _finish(self, atom: int) -> None:
        rules = self.rules
        told = rules.told.get(atom, ())
        base = self.finished.get(told[0]) if len(told) == 1 else None
        if (
            base is not None
            and atom in rules.class_names
            and atom not in rules.pairs
            and atom not in self._met_early
            and atom not in self._relevance.senders
            and not base.is_open
        ):
            # Nothing follows from the class but its one parent.
            context = self.finished[atom] = Context(atom, base)
            context.extra = (atom,)
            context.size += 1
            self._batches.append(context)
            return
        self._open(atom, frozenset((atom,)), told)
        queue = self._queue
        while queue:
            self._budget.check()
            self._work(queue.popleft())
        self._seal()

    def _open(self, atom: int, core: frozenset[int], implied: Iterable[int]) -> Context:
        finished = self.finished
        known = [finished[each] for each in implied if each in finished]
        context = Context(atom, max(known, key=_size) if known else finished.get(TOP))
        draft = self._drafts[context] = Draft(context, {TOP, *core})
        self._opened[core] = context
        draft.is_queued = True
        self._queue.appendleft(draft)
        return context

    def _work(self, draft: Draft) -> None:
        draft.is_queued = False
        size, counted = len(draft.label), draft.context.counted
        pending, draft.seeds = draft.seeds, set()
        is_settled = False
        while not is_settled:
            self._absorb(draft, pending - draft.label)
            if BOTTOM in draft.label:
                break
            pending, is_settled = self._settle(draft)
        if len(draft.label) > size or draft.context.counted != counted or not draft.revision:
            draft.revision += 1
            for other in draft.waiting:
                if not other.is_queued:
                    other.is_queued = True
                    self._queue.append(other)

    def _absorb(self, draft: Draft, pending: set[int]) -> None:
        """Closes the label under the rules that stay within one element."""
        rules, finished, label = self.rules, self.finished, draft.label
        told, pairs = rules.told, rules.pairs
        while pending and BOTTOM not in label:
            new: set[int] = set()
            if ready := finished.keys() & pending:
                for context in sorted(map(finished.__getitem__, ready), key=_size, reverse=True):
                    if context.atom not in label:
                        draft.uses[context] = None
                        gained: set[int] = set()
                        part: Context | None = context
                        while part is not None and part.atom not in label:
                            gained.update(part.extra)
                            part = part.base
                        gained -= label
                        label |= gained
                        new |= gained
                pending -= label
            following: set[int] = set()
            if pending:
                label |= pending
                new |= pending
                following.update(*map(told.__getitem__, told.keys() & pending))
                draft.own += rules.existentials.keys() & pending
                pending.discard(draft.context.atom)
                self._met_early |= pending
            for atom in pairs.keys() & new:
                partners = pairs[atom]
                for partner in partners.keys() & label:
                    following.add(partners[partner])
            draft.extra |= new
            pending = following - label

    def _settle(self, draft: Draft) -> tuple[set[int], bool]:
        """Links the context to its successors. Gives what they add, and whether that is nothing."""
        rules, label, extra = self.rules, draft.label, draft.extra
        senders = self._relevance.senders_in(label)
        has_news = False
        plain: Iterable[int] = draft.own
        # An existential that came with a finished context is linked already, unless this label has
        # more to say to the successor.
        if senders and (local := senders - self._everywhere):
            has_news = not local.isdisjoint(extra)
            plain = rules.existentials.keys() & (label if has_news else extra)
        successors = [
            Successor(atom, rules.existentials[atom], rules.existentials[atom].edge)
            for atom in plain
            if atom not in rules.counted
        ]
        regroups = bool(rules.counted) and (
            has_news
            or not rules.counted.isdisjoint(extra)
            or not rules.bounds.keys().isdisjoint(extra)
        )
        if regroups:
            single = single_valued(rules, label)
            successors += merged(rules, sorted(rules.counted & label), draft.widened, single)
        draft.links = []
        news: set[int] = set()
        is_settled = True
        messages: dict[Edge, list[int]] = {}
        for successor in successors:
            edge, fillers = successor.edge, successor.fillers
            if named := fillers & rules.individual_atoms:
                core = frozenset((min(named),))
            else:
                if edge not in messages:
                    messages[edge] = self._relevance.messages(senders, edge) if senders else []
                core = fillers.union(messages[edge]) if messages[edge] else fillers
            target = self._context_of(core)
            if target is None:
                news.add(DOUBT)
                continue
            draft.links.append(Link(edge, fillers, successor.least, target))
            wider = self._pull(draft, target, edge, bool(named), news)
            if wider is not edge:
                draft.widened.update(dict.fromkeys(successor.atoms, wider))
                is_settled = False
        if regroups:
            is_counted = rules.roles.is_counted
            draft.context.counted = tuple([link for link in draft.links if is_counted(link.edge)])
        news -= label
        return news, is_settled and not news

    def _context_of(self, core: frozenset[int]) -> Context | None:
        finished = self.finished
        if len(core) == 1:
            (atom,) = core
            found = finished.get(atom) or self._opened.get(core)
            return found or self._open(atom, core, self.rules.told.get(atom, ()))
        found = self._cores.get(core) or self._opened.get(core)
        if found is not None:
            return found
        largest = max([finished[a] for a in core if a in finished], key=_size, default=None)
        if largest is not None and core <= largest.label():
            self._cores[core] = largest
            return largest
        if len(self._cores) + len(self._opened) > MOST_CORES + CORES_AN_ATOM * self.rules.size:
            return None
        return self._open(NO_ATOM, core, core)

    def _pull(
        self, draft: Draft, target: Context, edge: Edge, is_named: bool, news: set[int]
    ) -> Edge:
        """Adds to `news` what the successor requires of this element, and gives their edge."""
        other = self._drafts.get(target)
        revision = -1 if other is None else other.revision
        if other is not None:
            other.waiting[draft] = None
        draft.uses[target] = None
        reply = self._replies.get((target, edge))
        if reply is None or reply[0] != revision:
            label = other.label if other is not None else target.label()
            reply = (revision, *self._reply(label, target, edge, is_named))
            if other is not None or self.rules.counted or self._relevance.senders:
                self._replies[target, edge] = reply
        if draft.pulled.get((target, edge)) != revision:
            draft.pulled[target, edge] = revision
            news |= reply[1]
        return edge if reply[2] <= edge else reply[2]

    def _reply(
        self, label: set[int], target: Context, edge: Edge, is_named: bool
    ) -> tuple[set[int], Edge]:
        rules = self.rules
        if BOTTOM in label:
            return {BOTTOM}, edge
        back = rules.roles.inverse(edge)
        messages = rules.sent(label, back)
        if NEAR_INDIVIDUAL in label:
            messages.add(NEAR_INDIVIDUAL)
        if target.counted and not is_named and (single := back & single_valued(rules, label)):
            # The successor has one neighbour by these roles, so what it asks for is the element.
            for link in target.counted:
                if not single.isdisjoint(link.edge):
                    messages |= link.fillers
                    if not rules.individual_atoms.isdisjoint(link.fillers):
                        messages.add(DOUBT)
                    edge |= rules.roles.inverse(link.edge)
        return messages, edge

    def _seal(self) -> None:
        drafts = self._drafts
        self._doubts.mark(drafts)
        for context, draft in drafts.items():
            label = draft.label
            if BOTTOM in label and context.atom != NO_ATOM:
                draft.extra.add(context.atom)  # an empty base ends the work before it is added
            context.extra = tuple(draft.extra)
            context.uses = tuple(draft.uses)
            context.size = len(label)
            context.is_empty = BOTTOM in label
            context.is_near_individual = NEAR_INDIVIDUAL in label
            draft.waiting.clear()  # or the drafts would wait for the cycle collector
            if context.atom == TOP:
                self._everywhere = label
        for core, context in self._opened.items():
            if context.atom == NO_ATOM:
                self._cores[core] = context
            else:
                self.finished[context.atom] = context
        self._batches.append(list(drafts) if len(drafts) > 1 else next(iter(drafts)))
        self._drafts, self._opened = {}, {}
