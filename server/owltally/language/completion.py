"""Completion: the notation says what fits at the cursor, and names are matched against that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from heapq import nsmallest
from operator import itemgetter

from owltally_grammars.document import Document, Span
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.text.assistance import Expectation, Kinds, Offer
from owltally_grammars.vocabulary import BUILT_IN, is_built_in, local_name
from owltally_reasoner.owl import Entity

from owltally.language.kinds import NOUNS
from owltally.language.matching import Matcher

MOST_OFFERS = 100
# Names that are used but not declared are looked for this many characters either way.
_NEARBY = 2000


def completions(
    document: Document, offset: int, names: Names, known: Collection[Entity] = ()
) -> tuple[Span, list[Offer]]:
    """What was typed of the word, and what could replace it, best first."""
    notation = notation_of(document)
    expected = notation.expected_at(document, offset, known)
    word = Span(min(expected.span.start, offset), offset)
    offers = _matching_names(document, word, expected, names, known)
    offers += notation.keyword_offers(document, word, expected.keywords)
    closes = document.text[word.start : offset][:1] + document.text[offset : offset + 1] in (
        "<>",
        "''",
    )
    return Span(word.start, offset + closes), offers


def _matching_names(
    document: Document, word: Span, expected: Expectation, names: Names, known: Collection[Entity]
) -> list[Offer]:
    if not expected.kinds:
        return []
    written = document.text[word.start : word.end]
    lead, typed = written[: expected.lead], written[expected.lead :]
    entities = _entities(document, word, expected.kinds, known)
    notation = notation_of(document)
    name_of = expected.spell or notation.namer(names)
    by_label = typed.startswith(("'", "‘")) and notation.label_name("") is not None
    ranked = nsmallest(
        MOST_OFFERS,
        _matches(entities, typed, names, by_label),
        key=itemgetter(0, 1, 2),
    )
    shared: Counter[str | None] = Counter(map(names.label, entities) if by_label else ())
    offers = []
    for *_, matched, entity in ranked:
        label = names.label(entity)
        text = title = name_of(entity.iri)
        if by_label:
            matched = typed[0] + matched
            if label and shared[label] == 1:
                text = title = notation.label_name(label) or text
        elif typed.startswith("<"):
            text = matched = f"<{entity.iri}>"
        elif ":" in typed:
            prefix = typed[: typed.index(":") + 1]
            matched = prefix + matched
            text = prefix + text if prefix == ":" and ":" not in text else text
        detail = label if label and label != title and title[0] != "'" else NOUNS[type(entity)]
        offers.append(Offer(title, text, lead + matched, entity, detail))
    return offers


def _entities(
    document: Document, word: Span, kinds: Kinds, known: Collection[Entity]
) -> list[Entity]:
    def by_key(entities: Iterable[Entity]) -> dict[tuple[type, str], Entity]:
        return {(type(each), each.iri): each for each in entities if type(each) in kinds}

    nearby = document.mentions_in(Span(max(word.start - _NEARBY, 0), word.end + _NEARBY))
    elsewhere = [each.entity for each in nearby if each.span.start != word.start]
    built_in = BUILT_IN.values() if document.has_iris else ()
    entities = by_key((*document.declared, *elsewhere, *built_in))
    # In DL notation its first use declares a name, and the half-typed word may be that.
    for entity, span, declares in nearby:
        if span.start == word.start and declares and entity not in elsewhere:
            entities.pop((type(entity), entity.iri), None)
    return list((entities | by_key(known)).values())


def _matches(
    entities: list[Entity], typed: str, names: Names, by_label: bool
) -> Iterator[tuple[int, bool, str, str, Entity]]:
    namespace = None
    if by_label:
        typed = typed[1:].removesuffix("'")
    elif typed.startswith("<"):
        namespace, typed = typed[1:].removesuffix(">"), ""
    elif ":" in typed:
        prefix, _, typed = typed.partition(":")
        namespace = names.prefixes.get(prefix, prefix + ":")
    matcher = Matcher(typed)
    labels = names.labels if typed or by_label else {}
    for entity in entities:
        if namespace is None:
            name = "" if by_label else local_name(entity.iri)
        elif entity.iri.startswith(namespace):
            name = entity.iri[len(namespace) :] or entity.iri
        else:
            continue
        if best := matcher.best(name, labels.get(entity.iri, "")):
            yield best[0], is_built_in(entity.iri), best[1].lower(), best[1], entity
