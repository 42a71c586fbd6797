import asyncio
import json
import os
import random
import signal
import subprocess
import sys

import pytest

from tests.server.lsp.editing import children_of, editing, eventually, is_running
from tests.server.lsp.samples import CANOE, LOWER, UPPER

EDITS = int(os.environ.get("OWLTALLY_SOAK_EDITS", 500))
ALLOWED_GROWTH = 4_000  # KiB, between two thirds of the way and the end
TURTLE = """\
@prefix : <http://example.org/boats#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/boats> a owl:Ontology .
:hasSeat a owl:ObjectProperty .
:Seat a owl:Class .
:Canoe a owl:Class ; owl:disjointWith :Seat .
"""
ROOT = "Ontology: <http://example.org/all>\nImport: <http://example.org/lower>\n"
# All but the root are open and edited; the last is compared with a fresh check.
FILES = {
    "manchester": {"boats.omn": CANOE},
    "turtle": {"boats.ttl": TURTLE},
    "modules": {
        "owltally.toml": 'roots = ["all.omn"]\n',
        "all.omn": ROOT,
        "upper.omn": UPPER,
        "lower.omn": LOWER.replace("min 3", "min 2"),
    },
}


def resident(process):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process)]))


def manchester_line(rng, number):
    bounds = f"hasSeat min {number} Seat, hasSeat max {rng.randint(0, 2 * number)}"
    said = rng.choice([bounds, "Canoe", "Small", "Seat", "hasSeat some ("])
    return f"Class: Boat🛶{number} SubClassOf: {said}\n"


def turtle_line(rng, number):
    bound = "[ a owl:Restriction ; owl:onProperty :hasSeat ; owl:{}Cardinality {} ]".format
    bounds = f"{bound('min', number)}, {bound('max', rng.randint(0, 2 * number))}"
    said = rng.choice([bounds, ":Canoe", ":Canoe, :Seat", "[ owl:onProperty"])
    return f":Boat🛶{number} a owl:Class ; rdfs:subClassOf {said} .\n"


def fresh_check(tab):
    command = [sys.executable, "-m", "owltally", "check", "--format", "json", tab.path]
    [report] = map(json.loads, subprocess.run(command, capture_output=True).stdout.splitlines())
    return report


def assert_as_if_fresh(tab):
    """The editor shows one conflict of a problem, and knows from the edits which axiom to blame."""
    report = fresh_check(tab)
    found = {(each["code"], each["message"]) for each in report["findings"]}
    for each in tab.diagnostics:
        assert any(each.code == code and each.message.startswith(said) for code, said in found)
    assert tab.codes == {code for code, _ in found}
    shown = {(each.code, each.message) for each in tab.diagnostics}
    assert {each for each in found if "unsatisfiable" not in each[0]} <= shown
    assert tab.status.state == ("conflicts" if report["unsatisfiable"] else report["verdict"])


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("kind", FILES)
async def test_a_long_day_of_edits_saves_and_dying_workers(tmp_path, kind):
    rng, processes, memory = random.Random(5), set(), []
    new_line = turtle_line if kind == "turtle" else manchester_line
    async with editing(tmp_path, delay=0) as editor:
        for name, text in FILES[kind].items():
            editor.write(name, text)
        heads = {
            name: text
            for name, text in FILES[kind].items()
            if name not in ("owltally.toml", "all.omn")
        }
        tabs = [editor.open(name, text) for name, text in heads.items()]
        for number in range(1, EDITS + 1):
            # Ever new names and numbers, so that whatever is cached by them would pile up.
            tab = rng.choice(tabs)
            lines = tab.text.removeprefix(heads[tab.path.name]).splitlines(keepends=True)
            if len(lines) > rng.randint(2, 12):
                tab.replace(rng.choice(lines), "")
            else:
                tab.edit(len(tab.text), len(tab.text), new_line(rng, number))
            tab.save()
            await asyncio.sleep(rng.choice([0, 0, 0.002, 0.01]))
            if number % 100 == 0 and number <= EDITS // 2:
                processes.add(worker := await editor.worker())
                os.kill(worker, signal.SIGKILL)
            elif number % 100 == 50 or number == EDITS:
                for each in tabs:
                    await each.checked()
                await tabs[-1].checked()
                assert_as_if_fresh(tabs[-1])
                for sent in editor.published.values():
                    del sent[:-1]
                if number > 0.6 * EDITS:
                    [worker] = children_of(editor.server)
                    memory.append((resident(editor.server), resident(worker)))
        processes |= {editor.server, worker}
    print("resident KiB of the server and the worker:", memory[0], "to", memory[-1])
    assert all(
        last - first < ALLOWED_GROWTH for first, last in zip(memory[0], memory[-1], strict=True)
    )
    await eventually(lambda: not any(map(is_running, processes)))
