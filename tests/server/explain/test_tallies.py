from owltally.explain.model import Group

from tests.server.explain.support import Checked, manchester


def names(stem, count):
    return ", ".join(f"{stem}{n}" for n in range(1, count + 1))


def numbers(checked):
    return [(row.side, row.number) for row in checked.explanation().tables[0].rows]


def test_a_sum_against_a_maximum():
    checked = Checked(
        manchester("""
        Class: Box
            SubClassOf: holds min 40 Nut, holds min 25 Bolt
            SubClassOf: holds max 64 Part
        Class: Nut SubClassOf: Part
        Class: Bolt SubClassOf: Part
        DisjointClasses: Nut, Bolt
        """)
    )
    assert checked.sentence() == (
        "`Box` cannot have any members: each needs 40 + 25 = 65 different `holds` values in "
        "`Part`, but can have at most 64."
    )
    assert checked.details() == [
        "needed      40  at least 40 `holds` values in `Nut` (line 3)",
        "          + 25  at least 25 `holds` values in `Bolt` (line 3)",
        "          = 65  `Nut` and `Bolt` are disjoint (line 7)",
        "available   64  at most 64 `holds` values in `Part` (line 4); "
        "every `Nut` and every `Bolt` is a `Part` (lines 5–6)",
    ]
    assert checked.explanation().picture.needs == (Group("40 Nut", 40), Group("25 Bolt", 25))


def test_long_lists_are_cut_short():
    needs = ",\n".join(f"hasMember some Member{n}" for n in range(1, 10))
    checked = Checked(
        manchester(f"\nClass: Union SubClassOf: hasMember only Country,\n{needs}\n")
        + f"DisjointClasses: {names('Member', 9)}\n"
        + "Class: Country EquivalentTo: {at, be, cy, de, ee, fi, gr, hu}"
    )
    assert checked.sentence().endswith("needs 9 different `hasMember` values, but only 8 exist.")
    needed, available = checked.details()
    assert "each of `Member1` … `Member9` (lines 3–11)" in needed
    assert "`at`, `be` and 6 more" in available


def test_a_row_reads_from_the_subject_to_the_bound_and_lists_nothing_twice():
    checked = Checked(
        manchester(f"""
        Class: Seat EquivalentTo: {{left, middle, right}}
        Class: Bench SubClassOf: has only Seat, {", ".join(f"has some {each}" for each in "ABCD")}
        DisjointClasses: A, B, C, D
        Individual: bench Types: Bench
        """)
    )
    assert checked.details() == [
        "needed    4  `bench` is a `Bench` (line 5); every `Bench` has a `has` value in each of "
        "`A`, `B`, `C` and `D` (line 3), which are disjoint (line 4)",
        "available 3  every `has` value of a `Bench` is a `Seat` (line 3); "
        "every `Seat` is one of `left`, `middle` and `right` (line 2)",
    ]


def test_needs_that_may_share_values_are_not_called_different():
    text = manchester("""
        Class: Litter SubClassOf: r max 8, r min 6 Female, r min 5 Black, r max 2 (Female and Black)
        """)
    checked = Checked(text)
    assert checked.sentence().endswith("so 6 + 5 − 8 = 3 must be both, but at most 2 may.")
    assert checked.explanation().picture is None


def test_needs_that_are_apart_are_called_different_under_several_limits():
    checked = Checked(
        manchester("""
        Class: Flower SubClassOf: r min 4 Petal, r min 4 Sepal, r max 3 Green, r max 4 White
        Class: Petal SubClassOf: Green or White DisjointWith: Sepal
        Class: Sepal SubClassOf: Green or White
        """)
    )
    assert "needs 4 + 4 = 8 different `r` values, but the limits leave" in checked.sentence()


def test_a_count_through_an_inverse_is_said_forwards():
    checked = Checked(manchester("\nIndividual: a Types: inverse r min 3, inverse r max 2"))
    assert checked.sentence() == (
        "`a` must be an `r` value of 3 different things, but can be that of at most 2."
    )


def test_a_place_taken_by_the_neighbour_behind():
    checked = Checked(
        manchester("""
        Class: Host SubClassOf: inverse seats some Table
        Class: Table SubClassOf: seats some Aunt, seats some Uncle, seats only {left, right}
        DisjointClasses: Host, Aunt, Uncle
        """)
    )
    assert checked.sentence() == (
        "`Host` cannot have any members: each depends on a `Table`, "
        "and that one needs 3 different `seats` values, but only 2 exist."
    )
    assert any("the `Host` that it is reached from" in line for line in checked.details())


def test_only_the_over_full_group_is_named():
    checked = Checked(
        manchester("""
        Class: Plan SubClassOf: r some A, r some B, r some C, r some Roomy
        DisjointClasses: A, B, C, Roomy
        Class: A SubClassOf: {x, y}
        Class: B SubClassOf: {x, y}
        Class: C SubClassOf: {x, y}
        Class: Roomy SubClassOf: {x, y, z, w}
        """)
    )
    assert "needs 3 different `r` values, but has only 2 to choose from" in checked.sentence()
    assert "Roomy" not in "".join(checked.details())


def guests(count):
    members = "".join(f"Individual: guest{n} Types: Guest\n" for n in range(1, count + 1))
    return f"DifferentIndividuals: {names('guest', count)}\n{members}"


def test_capacities_are_multiplied():
    checked = Checked(
        manchester("""
        Class: Guest SubClassOf: staysIn some Room
        Class: Room EquivalentTo: {red, green, blue} SubClassOf: inverse staysIn max 2 Guest
        """)
        + guests(7)
    )
    assert checked.sentence().endswith("take at most 2 each: 3 × 2 = 6.")
    assert numbers(checked) == [("needed", "7"), ("available", "3 × 2")]


def test_guests_who_take_several_places_are_multiplied():
    checked = Checked(
        manchester("""
        Class: Guest SubClassOf: visits min 2 Room
        Class: Room EquivalentTo: {red, green, blue} SubClassOf: inverse visits max 3 Guest
        """)
        + guests(5)
    )
    assert checked.sentence().endswith(
        "need 2 places each, 5 × 2 = 10, but `red`, `green` and `blue` take at most 3 each: "
        "3 × 3 = 9."
    )


def test_guests_and_seats_are_counted_once():
    checked = Checked(
        manchester(f"""
        ObjectProperty: hasSeat Characteristics: InverseFunctional
        Class: Guest SubClassOf: hasSeat some {{{names("seat", 7)}}}
        """)
        + guests(8)
    )
    assert numbers(checked) == [("needed", "8"), ("available", "7")]


def test_data_values_are_counted():
    checked = Checked(manchester("\nClass: Die SubClassOf: face min 7 xsd:integer[>= 1, <= 6]"))
    assert checked.sentence().endswith("but only 6 exist.")
    assert numbers(checked) == [("needed", "7"), ("available", "6")]


def test_a_conflict_in_whole_numbers_shows_both_cases():
    checked = Checked(
        manchester("""
        DisjointClasses: A, B, C
        Class: Box SubClassOf: r exactly 5 (A or B), r exactly 5 (B or C), r exactly 5 (A or C)
        """)
    )
    assert "whole numbers" in checked.sentence()
    assert checked.sentence().endswith("would have to be more than 2 and less than 3.")
    totals = [
        [row.number for row in table.rows if row.number.startswith("=")]
        for table in checked.explanation().tables
    ]
    assert sorted(totals) == [["= 10", "= 9"], ["= 11", "= 10"]]
    assert checked.explanation().picture is None


def test_overlapping_bounds_show_their_weights():
    checked = Checked(
        manchester("""
        Class: Box
            SubClassOf: r min 7 (A or B or C)
            SubClassOf: r max 4 (A or B), r max 4 (B or C), r max 4 (A or C)
        """)
    )
    assert "14" in checked.sentence() and "4 + 4 + 4 = 12" in checked.sentence()
    assert numbers(checked)[0] == ("needed", "2 × 7")
    assert "counted twice" in checked.details()[0]


def test_a_tally_for_one_case_is_not_passed_off_as_the_whole():
    checked = Checked(
        manchester("""
        Individual: box Types: Small or Tiny, holds min 5 Nut
        Class: Small SubClassOf: holds max 4 Nut
        Class: Tiny SubClassOf: holds max 3 Nut
        """)
    )
    assert "neither is possible" in checked.sentence()
    assert {"5 is more than 4", "5 is more than 3"} <= {
        line.split("But ")[-1].rstrip(".") for line in checked.details()
    }


def test_a_run_of_like_bounds_and_axioms_is_one_row():
    each = "".join(
        f"Individual: u Types: has{n} some M{n} Class: M{n} SubClassOf: code value {n}\n"
        for n in range(1, 9)
    )
    checked = Checked(
        manchester(f"\nClass: owl:Thing SubClassOf: {{{names('p', 7)}}}\n{each}")
        + "DataProperty: code Characteristics: Functional"
    )
    assert checked.sentence().startswith("`u` needs 8 different `has1` … `has8` values")
    assert numbers(checked) == [("needed", "8"), ("available", "7")]
    assert checked.details()[0].count("and 7 more like that (lines 3–10)") == 2


def test_a_key_of_two_properties_multiplies_their_choices():
    members = "".join(f"Individual: t{n} Types: Ticket\n" for n in range(1, 8))
    checked = Checked(
        manchester(f"\n{members}DifferentIndividuals: {names('t', 7)}\n")
        + "Class: Ticket HasKey: row, side SubClassOf: row some {a, b, c}, side some {left, right}"
    )
    assert checked.sentence().endswith("`row` and `side` make only 3 × 2 = 6 different keys.")
    assert numbers(checked) == [("needed", "7"), ("available", "6")]


def test_a_limit_through_two_properties_is_shown_as_places():
    checked = Checked(
        manchester("""
        Class: Pen EquivalentTo: {p1, p2} SubClassOf: inverse livesIn max 3
        Class: Pig SubClassOf: livesIn some Pen, inverse owns max 2
        Class: Farmer EquivalentTo: {ann, bob, cy, di} SubClassOf: owns min 4 Pig
        DifferentIndividuals: ann, bob, cy, di
        """)
    )
    assert checked.sentence().endswith("4 × 4 = 16, but there is room for only 12.")
