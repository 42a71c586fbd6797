import math
from pathlib import Path

import pytest
from owltally.workspace.project import BadProject, project_in, project_text, read_project

STORED = Path(__file__).parent / "stored"


def test_the_project_file_of_the_first_release_that_had_one_opens():
    folder = STORED / "0.2.0"
    project = project_in(str(folder / "src" / "legacy"))
    assert project.roots == (str(folder / "src/fleet.omn"), str(folder / "src/legacy/old.omn"))
    assert project.vendored == (str(folder / "src/legacy"), str(folder / "src/imports/none.omn"))
    assert (project.fail_on, project.timeout) == ({"warning", "forced-merge"}, 90.5)
    assert {"missing-import", "unmapped-triple", "unsupported-rule"} <= project.ignore


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "fleet.omn").touch()
        (tmp_path / "owltally.toml").write_text(text, encoding="utf-8")
        return read_project(str(tmp_path / "owltally.toml"))

    return run


def test_every_key_may_be_left_out_and_time_may_have_no_limit(read):
    assert read("")[1:] == ((), None, set(), set(), None)
    assert read("\ufefftimeout = inf\r\n").timeout == math.inf


def test_a_file_that_we_write_names_its_roots(read, tmp_path):
    root = tmp_path / 'é "🛶".omn'.replace('"', "'")
    root.touch()
    assert read(project_text([str(root)], str(tmp_path))).roots == (str(root),)


@pytest.mark.parametrize(
    "text, line, words",
    [
        ('\nfail_on = ["warning"]', 2, "no key 'fail_on'. Did you mean 'fail-on'?"),
        ("[tool]\nx = 1", 1, "The keys are roots,"),
        ('roots = "fleet.omn"', 1, 'roots = ["fleet.omn"]'),
        ('roots = [\n"fleet.omn",\n"flet.omn"]', 3, "not a file. Did you mean 'fleet.omn'?"),
        ('roots = ["\\u0000"]', 1, "not a file"),
        ('ignore = [\n"missing-imports"]', 2, "Did you mean 'missing-import'?"),
        ('ignore = ["syntax"]', 1, "'syntax' cannot be ignored"),
        ('ignore = ["warning"]', 1, "no code 'warning'"),
        ('fail-on = ["encoding"]\nignore = ["encoding"]', 2, "in both"),
        ("timeout = true", 1, "seconds above 0"),
        ("timeout = nan", 1, "seconds above 0"),
        ("\n\nroots = [fleet.omn]", 3, "not TOML"),
        ("roots = " + "[" * 5000, 1, "not TOML"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_a_mistake_is_named_with_its_line(read, text, line, words):
    with pytest.raises(BadProject) as raised:
        read(text)
    assert raised.value.line == line and words in raised.value.reason
