import json
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import pytest
from owltally import __version__
from owltally.cli import jobs, parallel
from owltally.workspace.settings import Settings


@pytest.mark.parametrize(
    "arguments, status",
    [
        ("clean.omn", 0),
        ("conflict.omn", 1),
        ("invalid.omn", 2),
        ("nothing.omn", 2),
        ("unknown.omn", 3),
        ("clean.omn unknown.omn", 3),
        ("unknown.omn invalid.omn", 2),
        (".", 1),
        (". --exit-zero", 0),
        ("unknown.omn --ignore-imports", 0),
        ("conflict.omn --timeout 1e-9", 3),
        ("clean.omn --timeout inf", 0),
        ("clean.omn --timeout 0", 2),
        ("clean.omn --timeout nan", 2),
        ("clean.omn --format yaml", 2),
        ("", 2),
    ],
)
def test_exit_status(owltally, arguments, status):
    assert owltally("check", *arguments.split())[0] == status


def test_a_folder_without_ontologies_is_an_error(owltally):
    os.makedirs("empty/.hidden")
    Path("empty/.hidden/a.omn").write_text("")
    status, output = owltally("check", "empty")
    assert status == 2 and "there is no ontology" in output


def test_a_folder_is_checked_in_a_fixed_order(owltally):
    _, output = owltally("check", ".", "clean.omn", "--format", "json")
    assert [(each["file"], each["verdict"]) for each in map(json.loads, output.splitlines())] == [
        ("clean.omn", "consistent"),
        ("conflict.omn", "consistent"),
        ("invalid.omn", "invalid"),
        ("unknown.omn", "unknown"),
    ]


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="patches the child")
def test_a_process_that_dies_costs_only_its_file(owltally, monkeypatch):
    def dying(job):
        return os._exit(9) if job.file == "clean.omn" else jobs.run_job(job)

    work = [jobs.Job(file, Settings()) for file in ("clean.omn", "conflict.omn", "invalid.omn")]
    reports = [
        done.checked[0].report
        for done in parallel.in_parallel(dying, work, 2, lambda _: 60, jobs.lost)
    ]
    assert [(report.verdict, report.findings[0].code) for report in reports] == [
        ("unknown", "internal-error"),
        ("consistent", "unsatisfiable-class"),
        ("invalid", "syntax"),
    ]


@pytest.mark.parametrize("kind, mark", [("markdown", "| needed"), ("html", "<svg")])
def test_explain_writes_the_tally_and_the_fixes(owltally, kind, mark):
    status, page = owltally("explain", "conflict.omn", "--format", kind)
    assert status == 1 and mark in page and "max 3" in page and "min 2" in page


def test_explain_says_what_the_other_axioms_of_a_violation_are(owltally, tmp_path):
    file = tmp_path / "parts.omn"
    file.write_text("Prefix: : <urn:x#> ObjectProperty: p Characteristics: Transitive, Functional")
    _, page = owltally("explain", str(file))
    assert "\n[parts.omn, line 1](" in page and "does not allow `p` to be functional" in page
    assert "This says that `p` is transitive." in page and "1. Drop `Functional`" in page


def test_explain_names_a_file_that_it_cannot_read(owltally):
    assert owltally("explain", ".") == (2, "owltally: .: Cannot read it: this is a folder.\n")


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


def test_python_m_is_the_command():
    assert python("-m", "owltally", "--version").stdout == f"owltally {__version__}\n"


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdin")
def test_a_pipe_is_read_once(tmp_path):
    (tmp_path / "a.omn").write_text("Prefix: : <urn:x#>\nClass: A SubClassOf: owl:Nothing")
    text = f"Prefix: : <urn:x#>\nImport: <{(tmp_path / 'a.omn').as_uri()}>\nIndividual: a Types: A"
    assert "inconsistent" in python("-m", "owltally", "check", "/dev/stdin", input=text).stdout


def test_any_name_prints_in_an_ascii_locale(tmp_path):
    (tmp_path / "a.omn").write_text("Class: Каноэ SubClassOf: owl:Nothing", encoding="utf-8")
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = python("-m", "owltally", "check", tmp_path / "a.omn", env=ascii_only)
    assert (done.returncode, done.stderr) == (1, "") and "\\u041a" in done.stdout


def test_a_check_loads_nothing_that_it_does_not_need(examples):
    done = python("-X", "importtime", "-m", "owltally", "check", examples / "eu.omn")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "owltally.cli.jobs" in loaded
    unneeded = {"pygls", "lsprotocol", "pandas", "pyoxigraph", "asyncio", "multiprocessing"}
    assert not loaded & {*unneeded, "owltally.cli.progress", "owltally.explain.page"}


@pytest.mark.skipif(os.name != "posix", reason="needs a terminal")
def test_a_terminal_gets_a_progress_bar_while_the_work_lasts(tmp_path):
    os.mkfifo(slow := tmp_path / "slow.omn")
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "owltally", "check", slow]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
        os.close(theirs)
        shown = os.read(ours, 1000)
        slow.write_text("Class: A")
        assert process.stdout.read().endswith(b"slow.omn: consistent\n")
    os.close(ours)
    assert b"[---" in shown and b"reading: slow.omn" in shown
