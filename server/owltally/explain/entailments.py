"""Why an axiom follows, as a story."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, until_undecided
from owltally_reasoner.diagnosis import Collapse
from owltally_reasoner.diagnosis.argument.arguing import argue
from owltally_reasoner.diagnosis.argument.steps import Claim, Step, Unnamed, leading_to
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.owl import And, Axiom, Class, Not, SubClassOf

from owltally.explain.claims import stated
from owltally.explain.conflicts import PATIENCE
from owltally.explain.model import Explanation, Text
from owltally.explain.plain import plain
from owltally.explain.sources import Sources
from owltally.explain.story.ordering import in_order
from owltally.explain.story.telling import story, written_out
from owltally.explain.text import number, say, sentence
from owltally.explain.wording import Wording

LONGEST_PROOF = 60  # steps; the story is what was asked for here


def explain_entailment(
    axiom: Axiom, reasons: Sequence[Axiom], words: Wording, queries: Queries
) -> Explanation:
    """`reasons` are a minimal set from which the axiom follows."""
    claim = stated(axiom, words)
    if not reasons:
        return Explanation(sentence(claim, ": that holds in any ontology"))
    if [owl.structural_key(each) for each in reasons] == [owl.structural_key(axiom)]:
        return Explanation(sentence(claim, ": the ontology says so", words.lines(reasons)))
    patience = Budget(PATIENCE, queries.budget.cancelled)
    these = "one axiom" if len(reasons) == 1 else f"{number(len(reasons))} axioms"
    return Explanation(
        sentence(claim, f": that follows from {these}"),
        story=proof(axiom, reasons, words, patience),
        notes=_caveats(axiom, words, queries),
    )


def explain_collapse(collapse: Collapse, sources: Sources, budget: Budget) -> Explanation:
    words, patience = Wording(sources), Budget(PATIENCE, budget.cancelled)
    first, *others = collapse.classes
    claim: Axiom = owl.EquivalentClasses(collapse.explained)
    if first == owl.THING:
        kinds = say(words.a(others[0])) if len(others) == 1 else say("in ", words.names(others))
        heading = say("everything is ", kinds, ", though no axiom says so")
        if len(collapse.explained) == 2:
            claim = SubClassOf(*collapse.explained)
    else:
        heading = say(words.names(collapse.classes), " are equivalent, though no axiom says so")
    steps = proof(claim, collapse.axioms, words, patience)
    return Explanation(sentence(heading), story=steps, notes=_cause(collapse, words))


def _cause(collapse: Collapse, words: Wording) -> tuple[Text, ...]:
    axioms = collapse.axioms
    definitions = [it for it in axioms if isinstance(it, owl.EquivalentClasses)]
    if all(isinstance(part, Class) for axiom in axioms for part in owl.parts(axiom)):
        return (sentence("the superclasses go round in a circle, so each is below all the others"),)
    if len(definitions) == len(axioms) == 2:
        one, other = ({owl.structural_key(it) for it in each.operands} for each in definitions)
        if one & other:
            return (sentence("they have the same definition", words.lines(axioms)),)
    for axiom in axioms:
        if isinstance(axiom, owl.Characteristic) and axiom.trait is owl.Trait.REFLEXIVE:
            meaning = " relates everything to itself, not only the members of its domain"
            return (sentence("being reflexive, ", words.code(axiom.property), meaning),)
    return ()


def proof(
    axiom: Axiom, reasons: Sequence[Axiom], words: Wording, budget: Budget
) -> tuple[Text, ...]:
    """Forwards where that can be done, else by contradiction, else the axioms in a good order."""
    claims = [Claim(each, each) for each in reasons]
    steps: tuple[Text, ...] = ()
    with until_undecided():
        if isinstance(axiom, owl.EquivalentClasses) and len(axiom.operands) == 2:
            halves = SubClassOf(*axiom.operands), SubClassOf(*axiom.operands[::-1])
            queries = Queries(reasons, budget)
            for half in halves:
                if needed := queries.justification(half):
                    steps += proof(half, needed, words, budget)
            return steps
        steps = _argued(axiom, claims, words, budget)
    start = next(iter(owl.signature([axiom])), None)
    steps = steps or written_out(in_order(claims, start), words, LONGEST_PROOF)
    conclusion = say("so ", stated(axiom, words))
    is_said = bool(steps) and plain(steps[-1]).endswith(plain(conclusion) + ".")
    return steps if is_said else (*steps, sentence(conclusion))


def _argued(axiom: Axiom, claims: list[Claim], words: Wording, budget: Budget) -> tuple[Text, ...]:
    member: owl.Expression | None = None
    opposite: Axiom
    match axiom:
        case SubClassOf(member, sup):
            opposite = SubClassOf(member, Not(sup))
        case owl.DisjointClasses((one, other)):
            end = argue(claims, And((one, other)), budget)
            return story(end, words, LONGEST_PROOF) if end else ()
        case owl.ClassAssertion(individual, kind):
            opposite = owl.ClassAssertion(individual, Not(kind))
        case owl.PropertyAssertion(subject, prop, value, negative):
            opposite = owl.PropertyAssertion(subject, prop, value, not negative)
        case owl.SameIndividual((first, second)):
            opposite = owl.DifferentIndividuals((first, second))
        case _:
            return ()
    end = argue([*claims, Claim(opposite, opposite)], member, budget)
    if end is not None and (direct := _without(opposite, end)):
        return story(direct, words, LONGEST_PROOF)
    if isinstance(axiom, SubClassOf):
        counterexample = Not(axiom.sup) if member == owl.THING else And((axiom.sub, Not(axiom.sup)))
        end = argue(claims, counterexample, budget)
        return story(end, words, LONGEST_PROOF) if end else ()
    supposition = sentence("suppose that ", stated(opposite, words))
    told = [] if end is None else story(end, words, LONGEST_PROOF)
    restated = sentence(stated(opposite, words))
    return (supposition, *[step for step in told if step != restated]) if told else ()


def _without(opposite: Axiom, end: Step) -> Step | None:
    """The argument up to where it meets the supposed opposite, if it makes no other use of that."""
    supposed: set[Step] = set()
    kept: dict[Step, None] = {}
    for step in leading_to(end):
        is_opposite = step.claim is not None and step.claim.written is opposite
        if step.cases:
            return None
        if is_opposite or not supposed.isdisjoint(step.premises):
            thing = step.conclusion and step.conclusion.thing
            is_elsewhere = isinstance(opposite, SubClassOf) and not (
                isinstance(thing, Unnamed) and thing.parent is None
            )
            if (step.claim is not None and not is_opposite) or (is_opposite and is_elsewhere):
                return None
            supposed.add(step)
            kept.update({each: None for each in step.premises if each not in supposed})
    return Step(None, tuple(kept)) if supposed else end


def _caveats(axiom: Axiom, words: Wording, queries: Queries) -> tuple[Text, ...]:
    with until_undecided():
        if not queries.is_consistent():
            return (sentence("the ontology is inconsistent, so anything at all follows from it"),)
        match axiom:
            case SubClassOf(Class() as sub, sup) if owl.NOTHING not in (sub, sup):
                if not queries.is_satisfiable(sub):
                    return (
                        sentence(words.code(sub), " is unsatisfiable, so it is below every class"),
                    )
    return ()
