import json
import os
import subprocess
import sys
from pathlib import Path


def test_the_counters_are_the_same_in_each_process(examples):
    def counters(seed):
        command = [sys.executable, "-m", "owltally", "check", "--stats", "--format", "json"]
        environment = os.environ | {"PYTHONHASHSEED": seed, "OWLTALLY_SELF_CHECK": "0"}
        done = subprocess.run([*command, examples / "eu.omn"], capture_output=True, env=environment)
        return json.loads(done.stdout)["stats"]

    first = counters("1")
    assert first == counters("2")
    assert first["steps"] > 0 and all(type(count) is int for count in first.values())


def test_the_counters_are_shown_only_when_asked_for(owltally):
    assert "clashes" in owltally("check", "conflict.omn", "--stats")[1]
    assert "stats" not in json.loads(owltally("check", "conflict.omn", "--format", "json")[1])


def test_a_literal_cannot_pass_for_a_time_out(owltally):
    Path("odd.omn").write_text(
        "DataProperty: d Characteristics: Functional\n"
        'Individual: a Facts: d "time limit"^^xsd:date, d "x"'
    )
    report = json.loads(owltally("check", "odd.omn", "--format", "json")[1])
    codes = {finding["code"] for finding in report["findings"]}
    assert "undecided" in codes and "timeout" not in codes
