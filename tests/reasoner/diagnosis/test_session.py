from itertools import islice

import pytest
from owltally_reasoner.budget import Cancelled
from owltally_reasoner.diagnosis import Session, Stage, diagnose
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Register, axioms_of
from owltally_reasoner.profile import screen
from owltally_reasoner.proving import prover
from owltally_reasoner.reasoner import Reasoner

from tests.reasoner.diagnosis.support import RandomAxioms, read, short


def last(stream):
    return list(stream)[-1]


def edit(axioms, source):
    rng = source.rng
    match rng.choice(["add", "add", "remove", "remove", "replace", "move"]):
        case "add":
            axioms.insert(rng.randint(0, len(axioms)), source.axiom())
        case "remove" if axioms:
            axioms.pop(rng.randrange(len(axioms)))
        case "replace" if axioms:
            axioms[rng.randrange(len(axioms))] = source.axiom()
        case "move":
            rng.shuffle(axioms)


def check_edits(seed):
    source = RandomAxioms(seed, classes=10, nominals=seed % 2)
    axioms, session = source.ontology(14), Session()
    for _ in range(12):
        edit(axioms, source)
        allowed = screen(axioms).axioms
        if source.rng.random() < 0.15:
            session = session.fork()
        if source.rng.random() < 0.25:
            list(islice(session.diagnose(allowed), source.rng.randint(1, 3)))
        else:
            assert last(session.diagnose(allowed)) == last(diagnose(allowed))


@pytest.mark.parametrize("seed", [*range(16), 2150])
def test_any_series_of_edits_gives_the_findings_of_a_fresh_check(seed):
    check_edits(seed)


@pytest.fixture
def loaded(monkeypatch):
    """The axioms of every reasoner that is built."""
    seen = []

    def spy(axioms, *rest):
        seen.extend(axioms)
        return Reasoner(axioms, *rest)

    monkeypatch.setattr(prover, "Reasoner", spy)
    return seen


ANIMALS = read("""
    SubClassOf(:Cat :Pet) SubClassOf(:Kitten :Cat) SubClassOf(:Pet ObjectSomeValuesFrom(:in :Home))
    ClassAssertion(:Cat :tom)
""")
BOATS = read("SubClassOf(:Raft :Boat) SubClassOf(:Raft :Pier) DisjointClasses(:Boat :Pier)")


def test_a_removal_that_spares_the_conflict_needs_no_reasoning(loaded):
    session = Session()
    before = last(session.diagnose(ANIMALS + BOATS))
    loaded.clear()
    assert last(session.diagnose(ANIMALS[1:] + BOATS)) == before
    assert loaded == []


def test_an_addition_is_checked_in_its_module_alone(loaded):
    session = Session()
    last(session.diagnose(ANIMALS + BOATS))
    loaded.clear()
    added = read("SubClassOf(:Ferry :Boat) SubClassOf(:Ferry :Pier)")
    assert short(last(session.diagnose(ANIMALS + BOATS + added)).empty_classes) == "Ferry Raft"
    assert loaded
    assert set(loaded).isdisjoint(ANIMALS)


def test_a_nominal_brings_the_assertions_to_bear():
    session = Session()
    axioms = read("ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty :B) :b)")
    base = read("DisjointClasses(:A :B) ClassAssertion(:B :b)")
    assert last(session.diagnose(base)).empty_classes == ()
    assert short(last(session.diagnose(base + axioms)).empty_classes) == "A"


def test_losing_a_definition_is_not_a_plain_removal():
    axioms = read("""
        DataPropertyRange(:p :Age) DataPropertyAssertion(:p :a "3"^^xsd:int)
        DatatypeDefinition(:Age xsd:byte)
    """)
    session = Session()
    assert last(session.diagnose(axioms)).consistent
    assert last(session.diagnose(axioms[:2])) == last(diagnose(axioms[:2]))


def test_a_fork_leaves_the_session_alone(loaded):
    session = Session()
    before = last(session.diagnose(ANIMALS + BOATS))
    assert last(session.fork().diagnose(BOATS[1:], until=Stage.CLASSES)).empty_classes == ()
    loaded.clear()
    assert last(session.diagnose(ANIMALS + BOATS)) == before
    assert loaded == []


def test_a_stream_that_was_overtaken_cannot_go_on():
    session = Session()
    old = session.diagnose(BOATS)
    next(old)
    last(session.diagnose(ANIMALS))
    with pytest.raises(Cancelled):
        next(old)


@pytest.mark.parametrize("seed", range(40))
def test_a_module_decides_its_class_and_reach_covers_it(seed):
    source = RandomAxioms(seed, classes=12)
    axioms = source.ontology(16)
    modules = Modules()
    modules.update(Register().enter(axioms))
    whole = Reasoner(axioms)
    for named in source.classes:
        module = modules.module([named])
        alone = Reasoner(axioms_of(module))
        assert (alone.emptiness(named) is None) == (whole.emptiness(named) is None)
        for premise in module:
            reached = modules.reach([premise], assertions=True)
            assert reached is None or named.iri in reached
