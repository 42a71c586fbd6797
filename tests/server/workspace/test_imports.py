import os
import socket

import owltally
import pytest
from owltally.workspace import closure, headers, resolving
from owltally.workspace.catalog import local_path
from owltally.workspace.units import read_file

BOUND = "ObjectProperty: seat\nClass: Small SubClassOf: seat max 2\n"
CANOE = "Class: Canoe SubClassOf: Small, seat min 3\n"


def ontology(name, body="", imports=()):
    lines = "".join(f"Import: <{iri}>\n" for iri in imports)
    return f"Prefix: : <http://e.org/x#>\nOntology: <http://e.org/{name}>\n{lines}{body}"


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Writes the files, and checks the first."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(socket, "socket")

    def run(files, **options):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return owltally.check(next(iter(files)), **options)

    return run


def cited_files(report):
    [conflict] = report.findings
    return {each.place.file.replace(os.sep, "/") for each in conflict.axioms}


@pytest.mark.parametrize(
    "entries",
    [
        '<uri name="http://e.org/wanted" uri="my%20lib/upper.txt"/>',
        '<group xml:base="my lib/"><uri name="http://e.org/wanted" uri="upper.txt"/></group>',
        '<rewriteURI uriStartString="http://e.org/wanted" rewritePrefix="my lib/upper.txt"/>',
        '<nextCatalog catalog="catalog-v001.xml"/><nextCatalog catalog="my lib/more.xml"/>',
        '<rewriteSystem systemIdStartString="http://e.org/wanted"'
        ' rewritePrefix="my lib/upper.txt"/>',
        '<uriSuffix uriSuffix="d" uri="wanted.omn"/>'
        '<uriSuffix uriSuffix="ted" uri="my lib/upper.txt"/>',
        '<delegateURI uriStartString="http://e.org/" catalog="my lib/more.xml"/>',
        '<nextCatalog catalog="other.xml"/><uriSuffix uriSuffix="/wanted" uri="my lib/upper.txt"/>',
        '<nextCatalog catalog="first.xml"/><nextCatalog catalog="other.xml"/>',
        '<uri name="http://e.org/wanted" uri="urn:b"/><uri name="urn:b" uri="my lib/upper.txt"/>',
        '<uri name="http://e.org/wanted" uri="http://e.org/moved"/>',
        '<uri xml:base="http://e.org/" name="http://e.org/wanted" uri="moved"/>',
    ],
)
def test_the_catalog_comes_first(check, entries):
    report = check(
        {
            "main.omn": ontology("main", CANOE, ["http://e.org/wanted"]),
            "wanted.omn": ontology("wanted"),
            "my lib/upper.txt": ontology("upper", BOUND),
            "my lib/more.xml": catalog('<uri name="http://e.org/wanted" uri="upper.txt"/>'),
            "first.xml": catalog('<nextCatalog catalog="my lib/more.xml"/>'),
            "other.xml": catalog('<uri name="http://e.org/wanted" uri="wanted.omn"/>'),
            "new.omn": ontology("moved", BOUND),
            "catalog-v001.xml": catalog(entries),
        }
    )
    used = "new.omn" if "moved" in entries else "my lib/upper.txt"
    assert cited_files(report) == {"main.omn", used}


def test_a_circle_of_redirects_is_a_missing_import(check):
    entries = '<uri name="urn:a" uri="urn:b"/><uri name="urn:b" uri="urn:a"/>'
    files = {"main.omn": ontology("main", "", ["urn:a"]), "catalog-v001.xml": catalog(entries)}
    assert "redirects it to <urn:b>" in check(files).findings[0].message


def test_a_file_that_imports_its_own_iri_gets_what_the_catalog_names(check):
    files = {
        "main.omn": ontology("main", CANOE, ["http://e.org/main"]),
        "base.omn": ontology("base", BOUND),
        "catalog-v001.xml": catalog('<uri name="http://e.org/main" uri="base.omn"/>'),
    }
    assert cited_files(check(files)) == {"main.omn", "base.omn"}


def test_files_that_differ_and_share_an_iri_are_all_named(check):
    files = {
        "main.omn": ontology("main", "", ["http://e.org/upper"]),
        "a/upper.omn": ontology("upper", BOUND),
        "b/upper.omn": ontology("upper", BOUND),
    }
    assert check(files).findings == ()
    [finding] = check(files | {"b/upper.omn": ontology("upper")}).findings
    assert finding.code == "ambiguous-import"
    assert "a/upper.omn is used, and not b/upper.omn" in finding.message.replace(os.sep, "/")


def test_an_iri_at_the_end_of_a_long_rdf_file_is_found(check):
    owl = "http://www.w3.org/2002/07/owl#"
    turtle = "".join(f"<urn:c{n}> a <{owl}Class> .\n" for n in range(1200))
    turtle += f"<http://e.org/upper> a <{owl}Ontology> .\n"
    assert check({"main.omn": ontology("main", "", ["http://e.org/upper"]), "x.ttl": turtle}).ok


def test_each_file_is_read_a_fixed_number_of_times_however_many_are_imported(check, monkeypatch):
    reads = []
    monkeypatch.setattr(headers, "read_file", lambda file: reads.append(file) or read_file(file))
    files = {f"f{n}.omn": ontology(f"m{n}/latest") for n in range(50)}
    iris = [f"http://e.org/m{n}/latest" for n in range(50)]
    assert check({"main.omn": ontology("main", "", iris)} | files).ok
    assert len(reads) <= 2 * 51


def test_one_missing_iri_is_one_finding(check):
    files = {name: ontology(name, "", ["urn:gone"]) for name in ("a.omn", "b.omn")}
    [finding] = check({"main.omn": ontology("main", "", list(files))} | files).findings
    assert "which a.omn and 1 other file import" in finding.message
    assert [place.file for place, _ in finding.related] == ["a.omn", "b.omn"]


def test_a_file_with_the_name_of_the_import_and_another_iri_is_pointed_out(check):
    files = {"main.omn": ontology("main", "", ["http://e.org/up"]), "up.omn": ontology("upper")}
    [finding] = check(files).findings
    assert "up.omn has that name, but its IRI is <http://e.org/upper>" in finding.message


@pytest.mark.parametrize(
    "iri, path",
    [
        ("lib/a%20b.omn", "lib/a b.omn"),
        ("file:lib/upper.omn", "lib/upper.omn"),
        ("file:///home/someone-else/upper.omn", "upper.omn"),
        ("http://e.org/upper", "deep/down/other-name.owl"),
        ("http://e.org/upper#", "upper.omn"),
    ],
)
def test_then_a_path_and_then_the_ontology_iri(check, iri, path):
    report = check({"main.omn": ontology("main", CANOE, [iri]), path: ontology("upper", BOUND)})
    assert cited_files(report) == {"main.omn", path}


def test_a_git_checkout_is_the_workspace(check):
    files = {
        "src/main.omn": ontology("main", CANOE, ["http://e.org/upper"]),
        "lib/upper.omn": ontology("upper", BOUND),
    }
    assert check(files).verdict == "unknown"
    assert cited_files(check(files | {".git/HEAD": ""})) == {"src/main.omn", "lib/upper.omn"}


def test_an_rdf_file_is_read_with_what_its_imports_declare(check):
    turtle = """
        @prefix : <http://e.org/x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        <http://e.org/main> a owl:Ontology ; owl:imports <upper.omn> .
        :a :seat :b .
    """
    upper = ontology("upper", "ObjectProperty: seat Domain: owl:Nothing\n")
    report = check({"main.ttl": turtle, "upper.omn": upper})
    assert (report.verdict, cited_files(report)) == ("inconsistent", {"main.ttl", "upper.omn"})


def test_cycles_are_fine_and_a_conflict_elsewhere_stands_on_the_import(check):
    report = check(
        {
            "main.omn": ontology("main", "", ["http://e.org/a"]),
            "a.omn": ontology("a", CANOE, ["http://e.org/b", "http://e.org/main"]),
            "b.omn": ontology("b", BOUND, ["http://e.org/a", "b.omn"]),
        }
    )
    assert cited_files(report) == {"a.omn", "b.omn"}
    place = report.findings[0].place
    assert (place.file, place.line, report.logical_axioms) == ("main.omn", 3, 0)


def test_anonymous_individuals_of_different_files_are_different(check):
    files = {
        "main.omn": ontology("main", "Class: A\nIndividual: _:x Types: A\n", ["a.omn"]),
        "a.omn": ontology("a", "Class: A\nIndividual: _:x Types: not A\n"),
    }
    assert check(files).ok
    files["a.omn"] += "Individual: _:x Types: A\n"
    assert cited_files(check(files)) == {"a.omn"}


def test_a_missing_import_says_how_to_supply_it_and_rules_out_consistent(check):
    files = {"main.omn": ontology("main", CANOE, ["http://e.org/gone"])}
    report = check(files)
    [finding] = report.findings
    assert (report.verdict, finding.code, finding.place.line) == ("unknown", "missing-import", 3)
    assert '<uri name="http://e.org/gone"' in finding.message
    assert check(files, ignore_imports=True).ok


def test_a_conflict_stands_although_an_import_is_missing(check):
    body = BOUND + CANOE + "Individual: c Types: Canoe\n"
    assert check({"main.omn": ontology("main", body, ["gone.omn"])}).verdict == "inconsistent"


@pytest.mark.parametrize(
    "others, cause",
    [
        ({"a.omn": "<!DOCTYPE html><html>404</html>"}, "HTML page"),
        ({"a.omn": ontology("a", "", ["gone.omn"])}, "<gone.omn>, which a.omn imports"),
        ({"catalog-v001.xml": catalog('<uri name="a.omn" uri="b.omn"/>')}, "points to b.omn"),
        ({"catalog-v001.xml": "<catalog><uri"}, "catalog-v001.xml could not be read"),
        ({"catalog-v001.xml": '<!DOCTYPE c [<!ENTITY e "x">]><c/>'}, "declares XML entities"),
    ],
)
def test_the_cause_of_a_missing_import_is_named(check, others, cause):
    report = check({"main.omn": ontology("main", "", ["a.omn"])} | others)
    assert report.verdict == "unknown" and cause in report.findings[0].message


def test_a_search_that_takes_too_long_leaves_time_for_the_check(check, monkeypatch):
    monkeypatch.setattr(resolving, "_MOST_SECONDS_TO_SEARCH", -1)
    report = check({"main.omn": ontology("main", BOUND + CANOE, ["http://e.org/upper"])})
    assert report.unsatisfiable and "took too long" in report.findings[0].message


def test_a_syntax_error_in_an_import_makes_the_file_invalid(check):
    report = check(
        {
            "main.omn": ontology("main", "", ["a.omn"]),
            "a.omn": ontology("a", "Class: A SubClassOf: ("),
        }
    )
    [finding] = report.findings
    assert (report.verdict, finding.code) == ("invalid", "broken-import")
    assert (finding.related[0].place.file, finding.related[0].place.line) == ("a.omn", 3)


def test_imports_past_the_depth_limit_are_refused(check):
    depth = closure.MAX_DEPTH + 1
    files = {f"{n}.omn": ontology(n, "", [f"{n + 1}.omn"] * (n < depth)) for n in range(depth + 1)}
    report = check(files)
    assert report.verdict == "unknown" and "nested more than 100" in report.findings[0].message
    assert owltally.check("1.omn").ok


@pytest.mark.parametrize(
    "reference",
    ["https://e.org/a.owl", "file://host/a.owl", "file:////host/a", "urn:a", "http://["],
)
def test_only_local_references_are_paths(reference):
    assert local_path(reference, "folder") is None
