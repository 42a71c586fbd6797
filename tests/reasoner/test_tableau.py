"""The calculus, and each place where the paper alone would be wrong or slow."""

import ast
import re
from pathlib import Path

import owltally_reasoner
import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.selfcheck.interpretation import Interpretation
from owltally_reasoner.tableau.monitor import Monitor


def axioms(*lines):
    document = Parser().parse("\n".join(lines), syntax=Syntax.DL)
    assert not document.problems
    return [statement.axiom for statement in document.statements]


def is_consistent(*lines, **options):
    return Reasoner(axioms(*lines), Budget(60), Options(**options)).inconsistency() is None


def names(stem, count, between=", "):
    return between.join(f"{stem}{i}" for i in range(count))


def work(*lines, consistent):
    """The counters of a run, which must end with that verdict."""
    reasoner = Reasoner(axioms(*lines), Budget(60))
    assert (reasoner.inconsistency() is None) is consistent
    return reasoner.budget.stats


def test_the_worked_example_reaches_the_papers_solutions(examples):
    solutions = {}

    class Recorder(Monitor):
        def planned(self, node, solution):
            vocabulary = reasoner._search.graph.theory.vocabulary
            known = vocabulary.class_names | vocabulary.individual_names

            def named(literals):
                return sorted({known[each].iri for each in literals if each in known})

            owner = named(node.label)
            solutions.setdefault(
                "x" if "x" in owner else owner[0],
                {" ".join(named(each.literals + each.names)): each.copies for each in solution},
            )

    text = (examples / "worked-example.dl").read_text(encoding="utf-8")
    as_in_the_paper = Options(plain_witnesses=False, greedy=False)
    reasoner = Reasoner(axioms(text), options=as_in_the_paper, monitor=Recorder())
    assert reasoner.inconsistency() is None
    assert reasoner.budget.stats.lp_solves and reasoner.budget.stats.mip_calls
    assert solutions["x"] == {"o1": 1, "B": 1}
    assert solutions["B"] == {"C": 1, "D o2 x": 1}


def test_an_lp_and_a_mip_refute_the_eu_example(examples):
    document = Parser().parse((examples / "eu.omn").read_text(encoding="utf-8"))
    reasoner = Reasoner(statement.axiom for statement in document.statements)
    assert reasoner.inconsistency() is not None
    assert reasoner.budget.stats.lp_solves and reasoner.budget.stats.mip_calls


def test_each_rule_in_the_manual_is_a_function_that_states_it(examples):
    manual = (examples.parent / "docs/reasoning.md").read_text(encoding="utf-8")
    package = Path(owltally_reasoner.__file__).parent
    in_code = {
        (path.relative_to(package).as_posix(), function.name)
        for folder in ("normal", "tableau")
        for path in (package / folder).rglob("*.py")
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef)
        and re.fullmatch(r"(?!add_)[a-z]\w*_rule", function.name)
        if ast.get_docstring(function)
    }
    assert set(re.findall(r"\| `([\w/]+\.py)` \| `(\w+_rule)` \|", manual)) == in_code


HIDDEN = ("B ⊑ ∃s.D", "C ⊑ ∀s.¬D", "A(a)")


def test_a_column_that_fails_later_is_replaced():
    assert is_consistent(*HIDDEN, "A ⊑ ≥2 r.B ⊓ ≥2 r.C ⊓ ≥2 r.E ⊓ ≤4 r")
    assert not is_consistent(*HIDDEN, "A ⊑ ≥2 r.B ⊓ ≥2 r.C ⊓ ≤3 r")
    assert not is_consistent(*HIDDEN, "A ⊑ ≥2 r.B ⊓ ≥2 r.C ⊓ ≤3 r", probing=False)


def test_hidden_disjointness_costs_no_solve_for_each_pair():
    count = 20
    stats = work(
        "Func(f)",
        f"Different({names('v', count)})",
        *[f"X{i} ⊑ ∃f.{{v{i}}}" for i in range(count)],
        *[f"A ⊑ ∃r.X{i}" for i in range(count)],
        f"A ⊑ ≤{count - 1} r",
        "A(a)",
        consistent=False,
    )
    assert stats.counting_problems < count


def test_a_neighbour_may_need_many_concepts_at_once():
    needs = [f"A ⊑ ≥2 r.X{i}" for i in range(25)]
    assert is_consistent(*needs, "A ⊑ ≤2 r", "A(a)", "b ≠ a", plain_witnesses=False, greedy=False)


@pytest.mark.parametrize(("count", "expected"), [(3, False), (4, True), (1_000_001, False)])
def test_neighbours_come_in_whole_numbers(count, expected):
    pairs = [f"X ⊑ ={count} r.({pair})" for pair in ("A ⊔ B", "B ⊔ C", "A ⊔ C")]
    assert is_consistent(*pairs, "Disjoint(A, B, C)", "X(x)") is expected


@pytest.mark.parametrize(("limit", "expected"), [(9_999_999, False), (10_000_000, True)])
def test_one_in_ten_million_decides(limit, expected):
    needs = "X ⊑ ≥6000001 r.A ⊓ ≥3999999 r.B"
    assert is_consistent(needs, f"X ⊑ ≤{limit} r", "A ⊓ B ⊑ ⊥", "X(x)") is expected


def test_names_are_not_unique():
    crowded = ("r(x, a)", "r(x, b)", "r(x, c)", "x : ≤2 r", "a ≠ b")
    assert is_consistent(*crowded)
    assert is_consistent(*crowded, "a ≠ c")
    assert not is_consistent(*crowded, "a ≠ c", "b ≠ c")


def test_a_late_bound_reopens_the_step():
    late = ("A ⊑ ≥2 r.B ⊓ ≥2 r.C ⊓ ∃s.∃s.D", "A(a)", "B ⊓ C ⊑ ⊥")
    assert is_consistent(*late, "D ⊑ ∀s⁻.∀s⁻.(≤4 r)")
    assert not is_consistent(*late, "D ⊑ ∀s⁻.∀s⁻.(≤3 r)")


def test_a_late_neighbour_reopens_the_step():
    late = ("a : ≥2 r.B ⊓ ≤2 r", "a : ∃s.∃s.∃r⁻.{a}")
    assert is_consistent(*late, "a ≠ b")
    assert not is_consistent(*late, "∃s⁻.⊤ ⊑ ¬B")


ENDLESS = ("Func(f⁻)", "Start ⊑ N ⊓ ∀f⁻.⊥", "N ⊑ ∃f.N", "Start(s)")


def test_an_ontology_may_have_only_infinite_models():
    assert is_consistent(*ENDLESS)


def test_a_bound_on_a_nominal_counts_blockable_predecessors():
    assert not is_consistent(*ENDLESS, "N ⊑ ∃g.{o}", "o : ≤4 g⁻")
    assert is_consistent(*ENDLESS, "N ⊑ ∃g.{o}", "o : ≤4 g⁻.Other")


def test_blocking_looks_at_the_parent():
    lines = ("Func(f)", "f ⊑ r", "Trans(r)", "a : ¬C ⊓ ∃f⁻.D ⊓ ∀r⁻.∃f⁻.D")
    assert not is_consistent(*lines, "D ⊑ C ⊓ ∃f.¬C")


@pytest.mark.parametrize(("limit", "expected"), [(4, False), (5, True)])
def test_a_proxy_counts_for_all_its_copies(limit, expected):
    assert is_consistent("a : ≥5 r.B", "B ⊑ ∃s.{o}", f"o : ≤{limit} s⁻") is expected


@pytest.mark.parametrize(("count", "expected"), [(4, True), (5, False)])
def test_a_proxy_splits_when_its_copies_must_differ(count, expected):
    seats = ("B ⊑ ∃s.{o, p}", "o : ≤2 s⁻", "p : ≤2 s⁻")
    assert is_consistent(f"a : ≥{count} r.B", *seats) is expected


@pytest.mark.parametrize(("total", "expected"), [(11, False), (12, True), (13, False)])
def test_a_product_through_a_nominal(total, expected):
    lines = ("Func(p)", "Func(q)", "∃p.⊤ ⊑ N", "⊤ ⊑ ∀q.N", "∃q.⊤ ⊑ M", "∃r.⊤ ⊑ M")
    kinds = ("N ⊑ ∃p.{d} ⊓ =4 q⁻", "M ⊑ ∃q.N ⊓ ∃r.{d}", f"d : =3 p⁻ ⊓ ={total} r⁻")
    assert is_consistent(*lines, *kinds) is expected


def test_nodes_where_no_bound_binds_pay_for_no_counting():
    stats = work(
        "A ⊑ ∃r.B ⊓ ∃r.C ⊓ ≥3 s.C ⊓ ≤5 s ⊓ ∃f.B ⊓ ∃f.D",
        "Func(f)",
        "B ⊓ C ⊑ ⊥",
        "B ⊑ ∃r.A",
        "A(a)",
        consistent=True,
    )
    assert stats.counting_problems == 0


@pytest.mark.parametrize("count", [40, 60])
def test_testont_takes_few_rounds_of_many_columns_and_ends_with_the_mip(count):
    stats = work(
        f"Disjoint(C, {names('X', count)})",
        f"Different({names('o', count)})",
        *[f"A ⊑ ∃r.X{i}" for i in range(count)],
        f"A ⊑ ∀r.{{{names('o', count)}}}",
        "C ⊑ ∃r⁻.A",
        "C(c)",
        consistent=False,
    )
    assert 0 < stats.lp_solves <= 6
    assert stats.mip_calls == stats.clashes == 1


def test_the_search_jumps_over_choices_that_play_no_part():
    choices = [f"a : P{i} ⊔ Q{i}" for i in range(30)]
    stats = work(*choices, "a : ∃r.(B ⊔ C)", "B ⊑ ∃s.D", "C ⊑ ∃s.D", "D ⊑ ⊥", consistent=False)
    assert stats.clashes < 5


def test_a_refutation_cites_only_what_it_used():
    used = axioms("r ⊑ s", "a : ∃r.B", "a : ∀s.C", "B ⊓ C ⊑ ⊥")
    assert Reasoner([*axioms("B ⊑ E", "a : ∃r.F"), *used]).inconsistency().axioms == tuple(used)


def test_a_counting_refutation_has_its_tally():
    lines = axioms("x : ≥40 r.A ⊓ ≥25 r.B ⊓ ≤64 r", "A ⊓ B ⊑ ⊥")
    (tally,) = Reasoner(lines, options=Options().for_tallies()).inconsistency().tallies
    assert sorted(line.count for line in tally.needed) == [25, 40]
    assert (tally.total_available, tally.apart) == (64, (lines[1],))


def test_classes_that_exclude_each_other_through_a_nominal_are_each_satisfiable():
    reasoner = Reasoner(axioms("A ⊑ ∃r.({o} ⊓ P)", "B ⊑ ∃r.({o} ⊓ ¬P)", "C ⊑ A ⊓ B"))
    found = reasoner.empty_classes(map(owl.Class, "ABC"))
    assert [name.iri for name, _ in found] == ["C"]


def test_a_class_may_share_the_one_member_that_there_is_room_for():
    league = ("League ⊑ =20 has.Team", "Team ⊑ =11 plays.Player", "Func(plays⁻)", "League(l)")
    lines = axioms(*league, "Player ⊑ ∃in.{fa}", "fa : ≤220 in⁻", "Big ⊑ League")
    assert Reasoner(lines, Budget(60)).emptiness(owl.Class("Big")) is None


def test_a_definition_that_leads_back_to_itself_is_not_unfolded_lazily():
    assert not is_consistent("A ≡ ¬A")
    assert not is_consistent("A ≡ ∀r.¬A", "⊤ ⊑ ∃r.Self ⊓ ≤1 r")


def test_the_reasoner_goes_on_after_it_was_stopped():
    reasoner = Reasoner(axioms("A ⊑ ∃r.B", "B ⊑ ⊥", "C ⊑ ∃r.C"), Budget(0))
    with pytest.raises(OutOfTime):
        reasoner.inconsistency()
    reasoner.budget = Budget(cancelled=lambda: True)
    with pytest.raises(Cancelled):
        reasoner.emptiness(owl.Class("A"))
    reasoner.budget = Budget()
    assert reasoner.emptiness(owl.Class("A")) and not reasoner.emptiness(owl.Class("C"))


def test_a_class_without_a_limit_is_tried_before_one_with_few_places():
    count = 24
    assert is_consistent(
        f"South ≡ {{{names('p', count // 2)}}}",
        "u : ∀has.(South ⊔ North)",
        *[f"u : ∃has.M{i}" for i in range(count)],
        f"Disjoint({names('M', count)})",
    )


def test_w3c_909_has_a_model_although_it_is_listed_as_inconsistent(shared):
    """Its bound of a billion is an equivalence, which leaves `d` as the only element."""
    text = (shared / "corpus/w3c/WebOnt-description-logic-909.ofn").read_text(encoding="utf-8")
    stated = [statement.axiom for statement in Parser().parse(text).statements]
    named = {entity.iri.rpartition("#")[2]: entity for entity in owl.signature(stated)}
    model = Interpretation(1, {named["d"]: 0}, {named["only-d"]: {0}})
    assert all(map(model.holds, stated))
    assert Reasoner(stated).inconsistency() is None


def test_a_wrong_guess_that_many_nodes_made_is_taken_back_once():
    """Each child first guesses not to be a G, and learns only when it is placed that it is one."""

    def nodes(count):
        schema = (
            "A ⊑ ∃r.B ⊓ ∃r.E ⊓ ≤1 r.G",
            "B ⊑ {o, p}",
            "G(o)",
            "G(p)",
            "E ⊓ G ⊑ ⊥",
            "B ⊓ E ⊑ ⊥",
        )
        return work(*schema, *[f"A(a{n})" for n in range(count)], consistent=True).nodes

    assert nodes(400) < 3 * nodes(200)
