"""From the tokens of one frame to its axioms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from owltally_reasoner import owl

from owltally_grammars.document import Annotation, Import, Span, SpanTree
from owltally_grammars.manchester import mistakes, near_keywords
from owltally_grammars.manchester.keywords import (
    ENTITY_FRAMES,
    FRAME_KINDS,
    ITEM_SECTIONS,
    SECTIONS_OF,
    SPELLING,
)
from owltally_grammars.manchester.prefixes import label_key
from owltally_grammars.manchester.rules import Atoms
from owltally_grammars.manchester.scanner import COMMENTS, NAME, NAMES, QUOTED
from owltally_grammars.manchester.scope import Context, Reading, new_tuple
from owltally_grammars.manchester.sections import cut, parse_head, parse_section
from owltally_grammars.manchester.symbols import LABELLED
from owltally_grammars.manchester.terms import LITERALS, Built, Refusal, tree, ungrouped
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread
from owltally_grammars.vocabulary import LABEL

_KINDS = {keyword.lower(): kind for keyword, kind in ENTITY_FRAMES.items()}
_ALLOWED = {frame.lower(): frozenset(map(str.lower, names)) for frame, names in SECTIONS_OF.items()}
_TRAITS = {trait.value.lower(): trait for trait in owl.Trait}


def _pair(axiom: Any) -> Callable[[Any, Any], owl.Axiom]:
    return lambda first, second: axiom((first, second))


# By frame and section: what an item is, and the axiom that relates the subject to it.
_BINARY: dict[tuple[str, str], tuple[str, Callable[[Any, Any], owl.Axiom]]] = {
    ("class:", "subclassof:"): ("class", owl.SubClassOf),
    ("class:", "superclassof:"): ("class", owl.SubClassOf),
    ("class:", "equivalentto:"): ("class", _pair(owl.EquivalentClasses)),
    ("class:", "disjointwith:"): ("class", _pair(owl.DisjointClasses)),
    ("class:", "individuals:"): ("individual", owl.ClassAssertion),
    ("datatype:", "equivalentto:"): ("data range", owl.DatatypeDefinition),
    ("individual:", "types:"): ("class", owl.ClassAssertion),
    ("individual:", "sameas:"): ("individual", _pair(owl.SameIndividual)),
    ("individual:", "differentfrom:"): ("individual", _pair(owl.DifferentIndividuals)),
    ("objectproperty:", "inverseof:"): ("role", owl.InverseProperties),
    ("objectproperty:", "range:"): ("class", owl.Range),
    ("dataproperty:", "range:"): ("data range", owl.Range),
}
for _frame, _item in (("objectproperty:", "role"), ("dataproperty:", "data property")):
    _BINARY[_frame, "domain:"] = "class", owl.Domain
    _BINARY[_frame, "subpropertyof:"] = _item, owl.SubPropertyOf
    _BINARY[_frame, "superpropertyof:"] = _item, owl.SubPropertyOf
    _BINARY[_frame, "equivalentto:"] = _item, _pair(owl.EquivalentProperties)
    _BINARY[_frame, "disjointwith:"] = _item, _pair(owl.DisjointProperties)
_SUBJECT_COMES_SECOND = ("superclassof:", "superpropertyof:", "individuals:")
_LISTS: dict[str, tuple[str, Any]] = {
    "equivalentclasses:": ("class", owl.EquivalentClasses),
    "disjointclasses:": ("class", owl.DisjointClasses),
    "equivalentproperties:": ("role", owl.EquivalentProperties),
    "disjointproperties:": ("role", owl.DisjointProperties),
    "sameindividual:": ("individual", owl.SameIndividual),
    "differentindividuals:": ("individual", owl.DifferentIndividuals),
}


def read_frame(text: str, tokens: list[Node], context: Context) -> Reading:
    return _FrameReader(text, context).read(tokens)


class _FrameReader(Atoms):
    _keyword = ""
    _subject: Built | None = None
    _declared: owl.Entity | None = None
    _gives_labels = False

    def read(self, tokens: list[Node]) -> Reading:
        if comments := [token for token in tokens if token.kind in COMMENTS]:
            self.problems += [mistakes.odd_comment(each, self.text) for each in comments]
            tokens = [token for token in tokens if token.kind not in COMMENTS]
        try:
            if tokens and tokens[0].kind in FRAME_KINDS:
                self._frame(cut(tokens))
            elif tokens:
                self._give_up(mistakes.outside_frame(tokens, self.text), tokens)
        except near_keywords.LostFrame as mistake:
            mistake.forget_stack()
            self._give_up(mistake, tokens)
        return self.reading(self._keyword, self._declared)

    def _frame(self, parts: list[list[Node]]) -> None:
        self._keyword = parts[0][0].kind
        for part in parts:
            kind, start, written = part[0].kind, part[0].start, part[0].text
            self.layout.append((kind, start, part[-1].end))
            if len(written) != len(kind):
                self.problems.append(near_keywords.spaced_keyword(part[0]).problem)
        self._attempt(self._head, parts[0])
        for section in parts[1:]:
            self.budget.check()
            self._attempt(self._section, section)

    def _give_up(self, mistake: Misread, tokens: list[Node]) -> None:
        rest = [token for token in tokens if token.start >= mistake.problem.span.end]
        later = near_keywords.broken_keywords(rest, self.text, self.prefixes)
        self.problems += [each.problem for each in (mistake, *later)]

    def _attempt(self, step: Callable[..., None], *arguments: Any) -> None:
        try:
            step(*arguments)
        except (Misread, Refusal) as mistake:
            self._report(mistake)

    def _report(self, mistake: Misread | Refusal) -> None:
        if isinstance(mistake, near_keywords.LostFrame):
            raise mistake
        if isinstance(mistake, Misread):
            mistake.forget_stack()
        self.problems.append(mistake.problem)

    def _state(self, axiom: owl.Axiom, node: Node, *children: SpanTree | None) -> None:
        self.axioms.append(axiom)
        self.trees.append(new_tuple(SpanTree, (node.start, node.end, children)))

    def _head(self, tokens: list[Node]) -> None:
        node, mistake = parse_head(tokens, self)
        if node is not None:
            kind, parts = node.kind, node.children
            items = [part for part in parts if part.kind != "annotations"]
            if kind == "entity":
                self._entity(items[0])
            elif kind == "misc":
                self._list(node, items)
            elif kind == "import":
                self.imports.append(Import(self.iri(items[0]), Span(items[0].start, items[0].end)))
            elif kind == "ontology":
                for name in items:
                    self.iri(name)
            elif kind == "prefix" and items[0].text.find(":") != len(items[0].text) - 1:
                raise mistakes.bad_prefix(items[0])
            elif kind == "value_partition":
                self._value_partition(node)
            elif kind == "rule":
                self._rule(node, items)
            self._annotate(parts)
        if mistake is not None:
            self._report(mistake)
            self._check_unread(tokens)

    def _entity(self, node: Node) -> None:
        kind = _KINDS[self._keyword]
        node = ungrouped(node)
        if node.kind not in NAMES:
            self._subject = self._item("class" if kind is owl.Class else "role", node)
            return
        self._subject = self.mention(kind, node, declares=True)
        self._declared = entity = self._subject[0]
        self._gives_labels = node.kind != QUOTED
        self.given.append((kind, entity.iri))

    def _item(self, what: str, node: Node) -> Built:
        if what == "class":
            return self.expression(node)
        if what == "data range":
            return self.expression(node, True)
        if what == "individual":
            return self.mention(owl.Individual, node)
        if what == "data property":
            self.used_with_data([node])
        return self.property(node, what == "data property")

    def _list(self, node: Node, items: list[Node]) -> None:
        what, axiom = _LISTS[self._keyword]
        if what == "role":
            data = self.is_data(items, None)
            named = (item for item in items if item.kind in NAMES)
            if any(self.is_declared(owl.DataProperty, item) for item in named):
                self.used_with_data(items)
            built = [self.property(item, data) for item in items]
        else:
            built = [self._item(what, item) for item in items]
        if len(built) == 1:
            message = f"'{SPELLING[self._keyword]}' needs two or more items; one says nothing."
            self.warn("nonstandard", message, node.start, node.end)
            return
        operands, trees = zip(*built, strict=True)
        self._state(axiom(operands), node, *trees)

    def _section(self, tokens: list[Node]) -> None:
        keyword = tokens[0]
        section = keyword.kind
        if section not in _ALLOWED[self._keyword]:
            self._report(mistakes.misplaced_section(keyword, self._keyword))
            self._check_unread(tokens)
            return
        if len(tokens) == 1:
            self.warn(
                "nonstandard", f"Nothing follows '{keyword.text}'.", keyword.start, keyword.end
            )
            return
        parts, found = parse_section(tokens, self)
        if section == "annotations:":
            self._annotate(parts, self._declared)
        elif self._subject is not None:
            items = [part for part in parts if part.kind != "annotations"]
            if len(items) < len(parts):
                self._annotate(parts)
            if self._keyword == "annotationproperty:":
                self._refer(items)
            elif (self._keyword, section) in _BINARY:
                self._relate(section, items, *self._subject)
            elif section in ITEM_SECTIONS:
                step = {"facts:": self._fact, "characteristics:": self._trait}.get(section)
                for item in items:
                    self._attempt(step or self._chain, item, *self._subject)
            elif items:
                step = self._key if section == "haskey:" else self._disjoint_union
                step(Node("", items[0].start, items[-1].end, "", items), *self._subject)
        for mistake in found:
            self._report(mistake)
        if found:
            self._check_unread(tokens)

    def _check_unread(self, tokens: list[Node]) -> None:
        """A frame keyword that went wrong may hide after the last mistake that was reported."""
        reported = self.problems[-1].span.end
        rest = [token for token in tokens if token.start >= reported]
        for mistake in near_keywords.broken_keywords(rest, self.text, self.prefixes):
            self._report(mistake)
        for token in rest:
            if near_keywords.outdented(token, tokens[0], self.text):
                message = f"'{token.text}' stands where a frame would begin, but is not a keyword."
                raise near_keywords.LostFrame(message, token.start, token.end)

    def _relate(self, section: str, items: list[Node], subject: Any, header: SpanTree) -> None:
        what, axiom = _BINARY[self._keyword, section]
        for count, item in enumerate(items):
            if count & 1023 == 1023:
                self.budget.check()
            try:
                term, place = self._item(what, item)
            except (Misread, Refusal) as mistake:
                self._report(mistake)
                continue
            if section in _SUBJECT_COMES_SECOND:
                self._state(axiom(term, subject), item, place, header)
            else:
                self._state(axiom(subject, term), item, header, place)

    def _fact(self, node: Node, subject: Any, header: SpanTree) -> None:
        self.budget.check()
        written, target = node.children
        data = self.is_data([written], target, value=True)
        prop, place = self.property(written, data)
        value, inner = self.value(target, data, of=written)
        axiom = owl.PropertyAssertion(subject, prop, value, node.kind == "negative_fact")
        self._state(axiom, node, header, place, inner)

    def _trait(self, node: Node, subject: Any, header: SpanTree) -> None:
        trait = _TRAITS[node.children[0].kind]
        if self._keyword == "dataproperty:" and trait is not owl.Trait.FUNCTIONAL:
            message = f"A data property can be Functional, but not {trait.value}."
            if trait is owl.Trait.INVERSE_FUNCTIONAL:
                message += " To identify individuals by a value, use 'HasKey:' in a class frame."
            raise Misread(message, node.start, node.end, code="wrong-kind")
        self._state(owl.Characteristic(subject, trait), node, header)

    def _chain(self, node: Node, subject: Any, header: SpanTree) -> None:
        chain, trees = zip(*[self.property(part, False) for part in node.children], strict=True)
        if len(chain) == 1:
            self._state(owl.SubPropertyOf(chain[0], subject), node, *trees, header)
        else:
            self._state(owl.SubPropertyChain(chain, subject), node, *trees, header)

    def _key(self, node: Node, subject: Any, header: SpanTree) -> None:
        built = [self.property(part, self.is_data([part], None)) for part in node.children]
        properties, trees = zip(*built, strict=True)
        self._state(owl.HasKey(subject, properties), node, header, *trees)

    def _disjoint_union(self, node: Node, subject: Any, header: SpanTree) -> None:
        if self._declared is None:
            raise Misread("Only a named class can be a disjoint union.", node.start, node.end)
        operands, trees = zip(*[self.expression(part) for part in node.children], strict=True)
        if len(operands) == 1:
            self._state(owl.EquivalentClasses((subject, *operands)), node, header, *trees)
        else:
            self._state(owl.DisjointUnion(subject, operands), node, header, *trees)

    def _rule(self, node: Node, sides: list[Node]) -> None:
        built = self.atoms([atom for side in sides for atom in side.children])
        atoms = tuple([atom for atom, _ in built])
        split = sum(len(side.children) for side in sides if side.kind == "antecedent")
        self._state(owl.Rule(atoms[:split], atoms[split:]), node, *(place for _, place in built))

    def _value_partition(self, node: Node) -> None:
        """`ValuePartition: p C [A, B]`: A and B are disjoint kinds of C; p has one C at most."""
        written, top, values = node.children
        role, place = self.property(written, False)
        whole, header = self.expression(top)
        self._state(owl.Characteristic(role, owl.Trait.FUNCTIONAL), written, place)
        self._state(owl.Range(role, whole), top, place, header)
        stack = [(whole, header, values)]
        while stack:
            whole, header, values = stack.pop()
            siblings: list[Built] = []
            for part in values.children:
                if part.kind == "partition":
                    stack.append((*siblings[-1], part))
                else:
                    siblings.append(self.expression(part))
                    self._state(owl.SubClassOf(siblings[-1][0], whole), part, tree(part), header)
            if len(siblings) > 1:
                operands, trees = zip(*siblings, strict=True)
                self._state(owl.DisjointClasses(operands), values, *trees)

    def _annotate(self, parts: Sequence[Node], subject: owl.Entity | None = None) -> None:
        """Reads the annotations among `parts`. Those of axioms and annotations have no subject."""
        stack = [(parts, subject)]
        while stack:
            parts, subject = stack.pop()
            for part in parts:
                if part.kind == "annotation":
                    self._attempt(self._annotation, *part.children, subject)
                elif part.kind == "annotations":
                    stack.append((part.children, None))

    def _annotation(self, written: Node, target: Node, subject: owl.Entity | None) -> None:
        prop, _ = self.mention(owl.AnnotationProperty, written)
        value: owl.Literal | str
        if target.kind in LITERALS or (target.kind == NAME and target.text in ("true", "false")):
            value = self.literal(target)
        else:
            value = self.iri(target)
            self.references.append((value, Span(target.start, target.end)))
        if subject is None:
            return
        self.annotations.append(Annotation(subject.iri, prop.iri, value))
        is_label = prop.iri == LABEL and written.kind != QUOTED and ":" in written.text
        if is_label and self._gives_labels and isinstance(value, owl.Literal):
            self.given.append((LABELLED, label_key(value.lexical), subject.iri))

    def _refer(self, nodes: list[Node]) -> None:
        """Notes the names in what states no logical axiom, so that renaming finds them."""
        stack = nodes[::-1]
        while stack:
            node = stack.pop()
            if node.kind in NAMES:
                self.references.append((self.iri(node), Span(node.start, node.end)))
            stack += reversed(node.children)
