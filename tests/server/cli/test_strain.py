"""The command line, with too little of something or with hostile text."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from owltally.cli import guard, jobs
from owltally.findings.causes import missing_library

from tests.server.cli.conftest import BOUNDS
from tests.server.lsp.editing import children_of, is_running

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs its limits and its fork")


def run(folder, arguments, before="", **options):
    """The command in a process of its own, after some Python that prepares the strain."""
    script = f"import os, sys\n{before}\nfrom owltally.cli.main import main\nsys.exit(main())"
    command = [sys.executable, "-c", script, *arguments]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120} | options
    return subprocess.run(command, cwd=folder, text=True, **options)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.omn").write_text(BOUNDS)
    (tmp_path / "b.omn").write_text("Class: A")
    return tmp_path


def failing(name, how):
    module, owner, attribute = name.rsplit(".", 2)
    return f"from {module} import {owner}\ndef fail(*_, **__): {how}\n{owner}.{attribute} = fail"


@pytest.mark.parametrize(
    "name",
    [
        "owltally.workspace.closure.Loader.load",
        "owltally.findings.knowledge.Knowledge.logical_axioms",
        "owltally_reasoner.diagnosis.session.Session.diagnose",
        "owltally.cli.formats.text.Text.of",
    ],
)
def test_a_lack_of_memory_is_no_answer_in_any_phase(folder, name):
    done = run(folder, ["check", "b.omn"], failing(name, "raise MemoryError"))
    assert done.returncode == 3 and "ran out of memory" in done.stdout + done.stderr
    assert "Traceback" not in done.stderr


@on_linux
@pytest.mark.parametrize("megabytes", [4, 12, 24])
def test_so_is_a_real_one(folder, megabytes):
    facts = "".join(f"<urn:i{n}> a <urn:C{n}> .\n" for n in range(60_000))
    (folder / "c.ttl").write_text(facts)
    limit = (
        "import resource, owltally.cli.check\n"
        "used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()\n"
        f"resource.setrlimit(resource.RLIMIT_AS, (used + ({megabytes} << 20),) * 2)"
    )
    done = run(folder, ["check", "c.ttl", "--format", "json"], limit)
    report = json.loads(done.stdout)
    assert (done.returncode, report["verdict"]) == (3, "unknown")
    assert "ran out of memory" in report["findings"][-1]["message"]


@on_linux
@pytest.mark.parametrize("command", ["check", "infer"])
def test_so_is_a_kill_by_the_kernel(folder, command):
    killed = failing("owltally.workspace.closure.Loader.load", "os.kill(os.getpid(), 9)")
    done = run(folder, [command, "b.omn"], killed)
    assert done.returncode == 3 and "lack of memory" in done.stdout + done.stderr


@on_linux
@pytest.mark.parametrize("files", [["a.omn"], ["a.omn", "b.omn"]])
def test_the_time_limit_holds_in_a_step_that_never_looks_at_the_clock(folder, files):
    stuck = failing("owltally.workspace.closure.Loader.load", "__import__('time').sleep(600)")
    stuck += "\nfrom owltally.cli import guard\nguard.SECONDS_OF_GRACE = 0"
    done = run(folder, ["check", *files, "--timeout", "0.1", "--format", "json"], stuck)
    codes = [json.loads(line)["findings"][0]["code"] for line in done.stdout.splitlines()]
    assert (done.returncode, codes) == (3, ["timeout"] * len(files))


@on_linux
def test_a_child_that_sits_at_the_limit_of_its_memory_is_given_up(monkeypatch):
    import resource

    monkeypatch.setattr(resource, "getrlimit", lambda _: (1, 1))
    monkeypatch.setattr(guard, "SECONDS_BETWEEN_LOOKS", 0.01)
    with pytest.raises(guard.Lost) as raised:
        guard.guarded(lambda _: time.sleep(600), 600)
    assert raised.value.loss is guard.Loss.MEMORY


@on_linux
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_no_process_outlives_the_command(tmp_path, how):
    os.mkfifo(slow := tmp_path / "slow.omn")
    command = [sys.executable, "-m", "owltally", "check", slow]
    with subprocess.Popen(command) as process, open(slow, "w"):
        [child] = children_of(process.pid)
        process.send_signal(how)
        assert process.wait(60) == (130 if how == signal.SIGINT else -how)
        deadline = time.monotonic() + 60
        while is_running(child):
            assert time.monotonic() < deadline


LABEL = "x\x1b[2J\x07\x9b\r\n::warning::a ##[warning]b ##vso[task.complete]"
HOSTILE = f"""\
Prefix: : <http://e.org/>
Class: C_0001 Annotations: rdfs:label "{LABEL}" SubClassOf: C_0002, not C_0002
Class: C_0002 Annotations: rdfs:label "::error::c"
Class: C_0003 Annotations: rdfs:label "{LABEL}." SubClassOf: C_0002
"""
FILE = "::error::\x1b[2J\n::warning::##[error].omn" if os.name == "posix" else "##[error].omn"


@pytest.mark.parametrize(
    "arguments",
    [
        *(["check", "--stats", "--format", each] for each in ("text", "json", "sarif", "github")),
        *(["explain", "--format", each] for each in ("markdown", "html")),
        *(["infer", "--format", each] for each in ("text", "json")),
        *(["diff", "clean.omn", "--format", each] for each in ("text", "json", "markdown")),
        *(["why", "C_0003 SubClassOf C_0002", "--format", each] for each in ("text", "json")),
        ["fetch"],
        ["check", FILE + ".gone", "--fail-on", "unreadable"],
    ],
    ids=lambda each: "-".join(each[:1] + each[-1:]),
)
def test_labels_and_file_names_stay_text(owltally, arguments):
    Path(FILE).write_text(HOSTILE, encoding="utf-8")
    _, output = owltally(arguments[0], FILE, *arguments[1:])
    assert (
        "[error]" in output or "[warning]" in output or "%5Berror" in output or "C_0003" in output
    )
    assert not re.search(r"[\x00-\x08\x0b-\x1f\x80-\x9f]|##(vso)?\[", output)
    commands = re.findall(r"(?m)^\s*::.*", output)
    assert len(commands) == ("github" in arguments)
    if "json" in arguments and arguments[0] == "check":
        assert json.loads(output)["file"] == FILE


def test_wildcards_are_expanded_as_a_shell_would(owltally):
    Path("v[1]").mkdir()
    Path("v[1]/a.omn").touch()
    found = jobs.with_wildcards(["c*.omn", "v[1]/?.omn", "**/a.omn", "no*.omn", "clean.omn"])
    inner = os.path.join("v[1]", "a.omn")
    assert list(found) == ["clean.omn", "conflict.omn", inner, inner, "no*.omn", "clean.omn"]


@pytest.mark.skipif(os.name != "nt", reason="other shells do it themselves")
def test_and_so_they_are_on_windows(owltally):
    assert owltally("check", "cl*.omn") == (0, "clean.omn: consistent\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is full")
def test_output_to_a_full_disk_is_no_verdict(folder):
    with open("/dev/full", "w") as full:
        done = run(folder, ["check", "b.omn"], stdout=full)
    assert (done.returncode, done.stderr) == (
        2,
        "owltally: cannot write the output: no space left on device\n",
    )


@on_linux
def test_a_full_disk_leaves_no_part_of_a_cache(folder):
    full = (
        "import resource\nfrom owltally_grammars.text import parsing\n"
        "parsing._cache_folders = lambda _: ['cache']\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))\nsys.dont_write_bytecode = True"
    )
    done = run(folder, ["check", "a.omn"], full)
    assert (done.returncode, done.stderr, os.listdir(folder / "cache")) == (1, "", [])


@pytest.mark.parametrize("command", ["check", "infer"])
def test_a_native_library_that_will_not_load_says_what_to_install(folder, examples, command):
    (folder / "ortools").mkdir()
    reason = "libstdc++.so.6: cannot open shared object file: No such file or directory"
    (folder / "ortools" / "__init__.py").write_text(f"raise ImportError({reason!r})")
    done = run(folder, [command, examples / "eu.omn"], "sys.path.insert(0, os.getcwd())")
    said = done.stdout + done.stderr
    assert done.returncode == 3 and "OR-Tools could not be loaded" in said and "bug" not in said
    assert "Install the" in said and "Traceback" not in said


@pytest.mark.parametrize(
    "error, platform, advice",
    [
        (ImportError("DLL load failed", path=r"C:\x\ortools\a.pyd"), "win32", "Visual C++"),
        (ImportError("`GLIBCXX_3.4.30' not found", name="ortools.init"), "linux", "libstdc++"),
        (ModuleNotFoundError("no", name="pyoxigraph"), "win32", "--force-reinstall pyoxigraph"),
        (ImportError("bad mach-o", name="ortools"), "darwin", "--force-reinstall ortools"),
    ],
)
def test_the_advice_fits_the_cause(error, platform, advice):
    assert advice in missing_library(error, platform)
    assert missing_library(ImportError("a bug", name="owltally.x"), platform) is None
