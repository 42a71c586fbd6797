import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks.__main__ import DOCS, main
from benchmarks.measuring import cases
from benchmarks.measuring.cases import Outcome
from benchmarks.measuring.runs import OURS, Run
from benchmarks.reporting import page, results, tables
from benchmarks.reporting.results import Conditions, Results
from benchmarks.sections import SECTIONS, allocation, classification, counting, data, size


def run(reasoner, name, seconds, **figures):
    times = {"reasoning": seconds, "whole": seconds, "megabytes": 50.0, "axioms": 1000}
    return Run(reasoner, name, Outcome.RIGHT, 10, **times | {"pinpointed": True} | figures)


def winning():
    """Invented runs that meet every target."""
    named = [*counting.REPEATED, *counting.CROWDS, "testont-1000-sat", "testont-1000-unsat"]
    named += [f"hall-{n}-sat" for n in range(1, 68 - len(named))]
    edits = [f"o{n}/{kind}" for n in range(9) for kind in ("add", "remove", "break")]
    it = classification
    shapes = [f"{shape}-{size}" for shape in it.SHAPED for size in (it.SMALL, it.FULL)]
    classified = [*it.LARGE, *shapes[1::2]]
    sections = {
        "counting": [*(run(OURS, x, 0.1) for x in named), run("hermit", "testont-7-unsat", 0.7)],
        "real": [run(who, f"o{n}", time) for n in range(20) for who, time in race("hermit")],
        "classification": [
            *(run(who, f"o{n}", time) for n in range(20) for who, time in race("hermit")),
            *(run(who, name, time) for name in classified for who, time in race("elk")),
            *(run(OURS, f"check {name}", 1.0) for name in [*shapes, "anatomy-20000"]),
            *(run(OURS, name, 0.1) for name in (it.GO_EDITED, it.FIRST_CHECK, it.MANY_EDITS)),
        ],
        "edits": [
            *(run(OURS, f"o{n}", 1.0) for n in range(9)),
            *(run(who, name, time) for name in edits for who, time in race("konclude")),
        ],
        "allocation": [
            *(run(OURS, f"a{n}-fits", 0.2) for n in range(allocation.FILES)),
            *(run(OURS, allocation.TALLY + name, 0.2) for name in allocation.PHRASINGS),
            run("hermit", allocation.YARDSTICK, 0.5),
        ],
        "startup": [run(OURS, "text", 0.5), run("hermit", "twin", 1.5)],
        "size": [run(OURS, name, 1.0) for name in size.ROWS],
        "data": [
            *(
                run(OURS, name, 1.0)
                for names in (data.LARGE, *data.PAIRS, ["fibo"])
                for name in names
            ),
            *(run("konclude", name, 0.1, reading=0.5) for name in data.LARGE),
        ],
    }
    conditions = Conditions("2026-01-01", "abc", "a machine", 0.0, 1.0)
    return {name: Results(runs, conditions) for name, runs in sections.items()}


def race(rival):
    return (OURS, 1.0), (rival, 2.0)


def changed(section, name, **changes):
    sections = winning()
    runs = sections[section].runs
    runs[:] = [
        replace(each, **changes)
        if each.reasoner == OURS and re.fullmatch(name, each.name)
        else each
        for each in runs
    ]
    return sections


def test_targets_hold_only_when_measured():
    assert [target.holds for target in page.all_targets(winning())] == [True] * 23
    assert [target.holds for target in page.all_targets({})] == [None] * 23


@pytest.mark.parametrize(
    ("section", "name", "changes", "missed"),
    [
        ("classification", "o3", {"whole": 2.1}, [14]),
        ("classification", "go.rdf", {"megabytes": 51.0}, [15]),
        ("classification", "el-20000", {"whole": 3.1}, [16]),
        ("classification", "check el-20000", {"whole": 16.0}, [17]),
        ("classification", "check anatomy.*", {"megabytes": 4001.0}, [18]),
        ("classification", "go.ofn edited", {"whole": 0.3}, [19]),
        ("classification", "worker after edits", {"megabytes": 100.0}, [20]),
        ("allocation", "a3-fits", {"reasoning": 1.6}, [21]),
        ("allocation", "tally/a_minimum", {"reasoning": 2.6}, [22]),
        ("counting", "hall-1-sat", {"outcome": Outcome.TIMEOUT}, [0]),
        ("counting", "eu-members-sat", {"reasoning": 0.26}, [1]),
        ("counting", "eu-members-sat", {"outcome": Outcome.WRONG}, [0, 1]),
        ("counting", "capacity-10-unsat", {"reasoning": 1.1}, [2]),
        ("counting", "testont-200-unsat", {"reasoning": 0.8}, [3]),
        ("counting", "testont-1000-sat", {"reasoning": 3.1}, [4]),
        ("real", "o1", {"outcome": Outcome.WRONG}, [5, 6]),
        ("real", "o1", {"pinpointed": False}, [6]),
        ("real", "o1", {"whole": 6.1}, [6]),
        ("real", ".*", {"whole": 2.1}, [6]),
        ("edits", ".*/.*", {"reasoning": 2.1}, [7]),
        ("edits", "o1/add", {"outcome": Outcome.WRONG}, [7]),
        ("startup", "text", {"whole": 0.8}, [8]),
        ("size", "dice-served", {"megabytes": 601}, [9]),
        ("size", "galen-disjoint-copies", {"whole": 12.1}, [10]),
        ("size", "galen-disjoint-copies", {"megabytes": 601}, [10]),
        ("data", "graph-100000", {"whole": 1.3}, [11]),
        ("data", "graph-100000", {"megabytes": 1501}, [11]),
        ("data", "conflicts-1000", {"whole": 15.1}, [12]),
        ("data", "graph-dirty-3000", {"pinpointed": False}, [12]),
        ("data", "fibo", {"outcome": Outcome.TIMEOUT}, [13]),
    ],
)
def test_each_target_can_be_missed(section, name, changes, missed):
    targets = page.all_targets(changed(section, name, **changes))
    assert [index for index, target in enumerate(targets) if not target.holds] == missed
    assert all(targets[index].holds is False for index in missed)


def test_the_fastest_right_answer_is_bold_whoever_gave_it():
    wrong = replace(run("jfact", "a", 0.01), outcome=Outcome.WRONG)
    late = replace(run("hermit", "a", 10), outcome=Outcome.TIMEOUT)
    cells = tables.race([run(OURS, "a", 2), late, run("konclude", "a", 1), wrong], "reasoning")
    assert cells == ["2.00", ">10", "**1.00**", "wrong"]


@pytest.mark.parametrize("outcome", Outcome)
@pytest.mark.parametrize("section", SECTIONS)
def test_the_page_is_written_whatever_became_of_our_runs(section, outcome, tmp_path):
    figures = {} if outcome is Outcome.RIGHT else {"reasoning": None, "whole": None}
    sections = changed(section, ".*", outcome=outcome, **figures)
    page.write(sections, (DOCS / page.PAGE).read_text(encoding="utf-8"), tmp_path)
    written = (tmp_path / page.PAGE).read_text(encoding="utf-8")
    assert ("**no**" in written) == (outcome is not Outcome.RIGHT)
    pictures = re.findall(r"\]\((.*\.svg)\)", written)
    assert "benchmarks/headline.svg" in pictures
    for picture in pictures:
        assert ElementTree.parse(tmp_path / picture).getroot().tag.endswith("svg")


def test_without_the_shared_folder_one_section_runs_and_the_others_keep_their_figures(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr("benchmarks.peers.PEERS", Path("/nowhere/peers"))
    monkeypatch.setattr(cases, "FAMILIES", Path("/nowhere/families"))
    monkeypatch.setattr(SECTIONS["real"], "NEEDS", (Path("/nowhere/real"),))
    monkeypatch.setattr("benchmarks.measuring.runs.REPEATS", 1)
    file = tmp_path / "benchmarks" / "results.jsonl"
    file.parent.mkdir()
    results.save(winning(), file)

    assert main(["real", "startup", "--into", str(tmp_path)]) == 0

    kept, before = results.load(file), winning()
    startup = kept.pop("startup")
    assert kept == {name: before[name] for name in kept} and len(kept) == len(SECTIONS) - 1
    assert startup.reasoners == [OURS] and all(each.is_right for each in startup.runs)
    assert "HermiT is left out" in capsys.readouterr().out
