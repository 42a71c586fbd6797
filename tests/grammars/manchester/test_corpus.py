"""Files from public repositories, against what OWL API reads in them."""

import csv

import pytest
from owltally_grammars.text.decoding import decode
from owltally_reasoner.owl import structural_key

from tests.grammars.manchester.support import errors, parse

# The line and the cause of the first error.
REFUSED = {
    "blending--bear.omn": (127, "comma is missing"),
    "blending--horsev3.omn": (133, "comma is missing"),
    "blending--shark.omn": (5, "no spaces"),
    "owl-ms-language-server--quick.omn": (25, "left out"),
}
# How many more logical axioms OWL API counts.
COUNTED_APART = {
    "oor_ontohub_api--dol-rdf.omn": 1,  # one axiom, with and without an annotation
}


@pytest.mark.parametrize("folder", ["wild", "real"])
def test_every_file_is_read_or_refused_for_its_own_fault(shared, folder):
    with open(shared / "corpus" / folder / "manifest.tsv", encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    assert rows
    for row in rows:
        name = row["file"]
        document = parse(decode((shared / "corpus" / folder / name).read_bytes()).text)
        if name in REFUSED:
            line, cause = REFUSED[name]
            first = errors(document)[0]
            assert document.text.count("\n", 0, first.span.start) + 1 == line
            assert cause in first.message
            continue
        assert not errors(document), name
        if row["logical_axioms"] != "-":
            count = len({structural_key(statement.axiom) for statement in document.statements})
            assert count + COUNTED_APART.get(name, 0) == int(row["logical_axioms"]), name
