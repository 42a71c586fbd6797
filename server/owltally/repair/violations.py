"""Repairs for an axiom that OWL 2 DL forbids."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from owltally_grammars.vocabulary import local_name
from owltally_reasoner import owl
from owltally_reasoner.profile import Place, Violation

from owltally.explain.text import say
from owltally.explain.wording import Wording
from owltally.repair.changes import Change, Remove, Replace
from owltally.repair.weakening import without_trait


def into_dl(violation: Violation, words: Wording) -> Iterator[Change]:
    fault, cause = violation.places[0], violation.places[-1].axiom
    if isinstance(fault.axiom, owl.Characteristic):
        # It is set aside already, so dropping it loses no inference.
        yield without_trait(fault.axiom, words)
    if violation.code == "non-simple-property":
        yield from _on_a_sub_property(fault, words)
        if isinstance(cause, owl.Characteristic) and cause is not fault.axiom:
            yield without_trait(cause, words)
    if not isinstance(fault.axiom, owl.Characteristic):
        title = say("Comment out ", words.as_written(fault.axiom), words.lines([fault.axiom]))
        yield Change(title, (Remove(fault.axiom),))


def _on_a_sub_property(fault: Place, words: Wording) -> Iterator[Change]:
    """The usual way to count parts: a direct link, which the transitive one includes."""
    restriction = owl.part_at(fault.axiom, fault.path)
    if not isinstance(restriction, owl.Cardinality):
        return
    role = restriction.property
    path = (*fault.path, 0, 0) if isinstance(role, owl.Inverse) else (*fault.path, 0)
    counted = owl.part_at(fault.axiom, path)
    assert isinstance(counted, owl.ObjectProperty)
    local = local_name(counted.iri)
    is_has = local.startswith("has") and local[3:4].isupper()
    stem = f"hasDirect{local[3:]}" if is_has else f"{local}Directly"
    iris = (counted.iri.removesuffix(local) + f"{stem}{n if n > 1 else ''}" for n in count(1))
    direct = owl.ObjectProperty(next(iri for iri in iris if iri not in words.sources.iris))
    yield Change(
        say("Count ", words.code(direct), ", a new sub-property of ", words.code(counted)),
        (Replace(fault.axiom, path, direct),),
        declared=(direct,),
        added=(owl.SubPropertyOf(direct, counted),),
    )
