"""The table of codes, held against the manual and the source."""

import ast
import re

from owltally.codes import CODES

from tests.conftest import CHECKOUT

MANUAL = CHECKOUT / "docs" / "findings.md"
MAKERS = ("Finding", "Problem", "Violation", "warn")


def source_nodes():
    for package in ("reasoner", "grammars", "server"):
        for file in (CHECKOUT / package).rglob("*.py"):
            if file.name != "codes.py":
                yield from ast.walk(ast.parse(file.read_text(encoding="utf-8")))


def test_each_code_has_one_section_in_the_manual():
    sections = re.findall(r"^### `(.+)`$", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(sections) == sorted(CODES)


def test_no_other_page_has_a_table_of_codes():
    for page in {*MANUAL.parent.glob("*.md"), CHECKOUT / "README.md"} - {MANUAL}:
        for table in re.findall(r"(?:^\|.*\n)+", page.read_text(encoding="utf-8"), re.MULTILINE):
            cells = set(re.findall(r"\| `([a-z-]+)` (?=\|)", table))
            assert len(cells & CODES.keys()) < 2, page.name


def test_the_source_uses_each_code_and_no_other():
    strings, made = set(), set()
    for node in source_nodes():
        match node:
            case ast.Constant(str(text)):
                strings.add(text)
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name), [ast.Constant(str(code)), *_]):
                if name in MAKERS:
                    made.add(code)
    assert made - CODES.keys() == set()
    assert CODES.keys() - strings == set()
