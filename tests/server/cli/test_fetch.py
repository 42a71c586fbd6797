"""`owltally fetch`, against servers of the tests' own. No other address can be reached."""

import errno
import gzip
import os
import socket
from pathlib import Path

import pytest
from owltally.workspace.fetching import copies, download

from tests.server.web import redirect, serving

OWL = "http://www.w3.org/2002/07/owl#"
CATALOG = Path("p/catalog-v001.xml")
NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog"


def ontology(iri, imports=(), body=""):
    lines = "".join(f"Import: <{each}>\n" for each in imports)
    return f"Prefix: : <urn:x#>\nOntology: <{iri}>\n{lines}{body}"


UPPER = ontology("urn:upper", body="Class: A SubClassOf: owl:Nothing\n")


@pytest.fixture
def servers(monkeypatch):
    for name in [each for each in os.environ if each.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "*")  # or the system's own settings would be asked
    connect = socket.create_connection
    with serving() as web, serving() as proxy:

        def guarded(address, *arguments, **options):
            assert address in (web.server_address, proxy.server_address)
            return connect(address, *arguments, **options)

        monkeypatch.setattr(socket, "create_connection", guarded)
        yield web, proxy


@pytest.fixture
def web(servers):
    return servers[0]


@pytest.fixture
def fetch(owltally, web):
    Path("p").mkdir()

    def run(*iris, arguments=()):
        iris = [web.url + each if each.startswith("/") else each for each in iris]
        Path("p/main.omn").write_text(ontology("urn:main", iris), encoding="utf-8")
        return owltally("fetch", "p/main.omn", *arguments)

    return run


def new_files():
    found = {each.relative_to("p").as_posix() for each in Path("p").rglob("*")}
    return found - {"main.omn"}


def test_imports_and_theirs_are_fetched_once_and_then_checked(fetch, web, owltally):
    web.pages["/a"] = redirect("deep/a.omn")
    web.pages["/deep/a.omn"] = ontology("urn:a", ["b.omn", web.url + "/a"])
    web.pages["/deep/b.omn"] = ontology("urn:b", [web.url + "/a", web.url + "/up.omn.gz"])
    web.pages["/up.omn.gz"] = gzip.compress(UPPER.encode())
    assert owltally("check", "unknown.omn")[0] == 3 and not web.requests
    status, output = fetch("/a")
    assert status == 0 and output.endswith("3 imports fetched; no import is missing\n")
    assert new_files() == {
        CATALOG.name,
        "imports",
        *(f"imports/{n}" for n in ["a.owl", "b.omn", "up.omn"]),
    }
    assert web.requests[0].headers["Accept"].startswith("application/rdf+xml, text/turtle")
    assert fetch("/a") == (0, "owltally: p/main.omn: no import is missing\n")
    assert owltally("check", "p/main.omn")[0] == 1 and len(web.requests) == 4


def stall(request):
    request.answer("Ontology:", Content_Length=100)
    request.server.over.wait()


def trickle(request):
    while not request.server.over.wait(0.02):
        request.wfile.write(b"H")


RDF = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
    f'xmlns:owl="{OWL}"><owl:Ontology rdf:about=""/><owl:Class rdf:about="#A"/></rdf:RDF>'
)
FAILURES = {
    "404 Not Found": lambda it: it.answer(UPPER, 404),
    "HTML page": "<!DOCTYPE html><html><body>Please log in</body></html>",
    "no ontology, but 'Service unavailable'": "Service unavailable",
    "no ontology": '{"error": "rate limit"}',
    "it is empty": "",
    "cut off after 70 of 999 bytes": lambda it: it.answer(UPPER.ljust(70)[:70], Content_Length=999),
    "it was cut off": lambda it: it.answer(
        "9\r\nOnt", Content_Length=None, Transfer_Encoding="chunked"
    ),
    "seems to be cut off": lambda it: it.answer(RDF[:-20], Content_Length=None),
    "archive is cut off": gzip.compress(UPPER.encode())[:-9],
    "larger than the limit": lambda it: it.answer(UPPER + " " * 9000, Content_Length=None),
    "larger than the limit of": gzip.compress(b" " * 9000),
    "redirected more than 10 times": redirect("/a"),
    "not HTTP": lambda it: it.wfile.write(b"hello\r\n"),
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_is_named_and_leaves_nothing_behind(fetch, web, monkeypatch, cause):
    monkeypatch.setattr(download, "MAX_BYTES", 5000)
    web.pages["/a"] = FAILURES[cause]
    status, output = fetch("/a")
    assert (status, new_files()) == (3, set()) and cause in output


def test_a_server_that_stalls_or_trickles_is_given_up_and_the_rest_is_fetched(
    fetch, web, monkeypatch
):
    web.pages.update({"/stall": stall, "/trickle": trickle, "/a": UPPER})
    assert "took longer than 0.3 s" in fetch("/trickle", arguments=["--timeout", "0.3"])[1]
    with monkeypatch.context() as patch:
        patch.setattr(download, "SECONDS_OF_SILENCE", 0.2)
        assert "sent nothing for 0.2 s" in fetch("/stall")[1] and new_files() == set()
    assert "1 import fetched; 1 import still missing\n" in fetch("/gone", "/a")[1]


def test_only_the_web_is_fetched_from(fetch, web):
    Path("mine.omn").write_text(UPPER)
    web.pages["/a"] = redirect(Path("mine.omn").absolute().as_uri())
    status, output = fetch("/a", "urn:nowhere", web.url.replace("http", "ftp") + "/a")
    assert (status, new_files(), output.count("only http and https")) == (3, set(), 3)


@pytest.mark.parametrize(
    "path, name",
    [
        ("/..%2F..%2Fmain.omn", "main.omn"),
        ("/..%5C..%5Cclean.omn", "clean.omn"),
        ("/%2E%2E", "ontology.owl"),
        ("/.git%00%0A.ttl", "git.ttl"),
        ("/conftest.py", "conftest.py.owl"),
        ("/catalog-v001.xml", "catalog-v001.xml.owl"),
        ("/NUL.owl", "ontology-NUL.owl"),
        ("/a.ttl?x=/../../b&y", "a.ttl"),
        ("/" + "n" * 300, "n" * 80 + ".owl"),
    ],
    ids=lambda each: each[:24],
)
def test_a_hostile_name_stays_in_the_folder(fetch, web, path, name):
    web.pages[path] = lambda it: it.answer(UPPER, Content_Disposition="attachment; filename=../x")
    assert fetch(path)[0] == 0
    assert new_files() == {CATALOG.name, "imports", f"imports/{name}"}


def test_no_file_of_the_user_s_is_written_over(fetch, web):
    Path("p/imports").mkdir()
    Path("p/imports/a.omn").write_text("Class: Mine")
    web.pages["/a.omn"] = UPPER
    assert fetch("/a.omn")[0] == 0
    assert [Path(f"p/imports/{n}.omn").read_text() for n in ("a", "a-2")] == ["Class: Mine", UPPER]


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_a_link_does_not_lead_out_of_the_folder(fetch, web):
    Path("elsewhere").mkdir()
    Path("p/imports").symlink_to("../elsewhere")
    web.pages["/a"] = UPPER
    assert "is a link" in fetch("/a")[1] and not os.listdir("elsewhere")


@pytest.mark.parametrize(
    "before, after",
    [
        (
            '<catalog xmlns="N">\r\n\t<!-- é -->\r\n\t<uri name="x" uri="y"/>\r\n</catalog>\r\n',
            '<catalog xmlns="N">\r\n\t<!-- é -->\r\n\t<uri name="x" uri="y"/>\r\n'
            '\t<uri name="U/a" uri="imports/a.owl"/>\r\n</catalog>\r\n',
        ),
        (
            '<c:catalog xmlns:c="N" xml:base="sub/"/>',
            '<c:catalog xmlns:c="N" xml:base="sub/">\n'
            '    <c:uri name="U/a" uri="../imports/a.owl"/>\n</c:catalog>',
        ),
        (
            '<catalog>\n  <uri name="U/a" uri="gone.owl"/>\n</catalog>',
            '<catalog>\n  <uri name="U/a" uri="imports/a.owl"/>\n'
            '  <uri name="U/a" uri="gone.owl"/>\n</catalog>',
        ),
    ],
)
def test_the_catalog_keeps_its_entries_comments_and_layout(fetch, web, before, after):
    def filled(text):
        return text.replace('"N"', f'"{NAMESPACE}"').replace("U/", web.url + "/").encode()

    CATALOG.write_bytes(filled(before))
    web.pages["/a"] = UPPER
    assert fetch("/a")[0] == 0 and CATALOG.read_bytes() == filled(after)
    assert fetch("/a")[0] == 0 and len(web.requests) == 1


def test_a_redirect_in_the_catalog_says_where_to_fetch_from(fetch, web):
    CATALOG.write_text(f'<catalog><uri name="urn:a" uri="{web.url}/a"/></catalog>')
    web.pages["/a"] = UPPER
    assert fetch("urn:a")[0] == 0 and "imports/a.owl" in new_files()


def test_a_catalog_that_cannot_be_read_stops_it_before_any_download(fetch, web):
    CATALOG.write_text("<catalog><uri")
    status, output = fetch("/a")
    assert (status, web.requests) == (2, []) and "cannot add to" in output


def test_a_full_disk_leaves_nothing_behind(fetch, web, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    web.pages["/a"] = UPPER
    monkeypatch.setattr(os, "replace", full)
    assert "No space left" in fetch("/a")[1] and new_files() == set()


@pytest.mark.parametrize("text", [RDF, f"<> a <{OWL}Ontology> . <#A> a <{OWL}Class> ."])
def test_relative_iris_keep_their_meaning(fetch, web, owltally, text):
    web.pages["/a"] = text
    assert fetch("/a")[0] == 0
    copy = copies._parsed(Path("p/imports/a.owl").read_text(), "a.owl")
    assert [each.iri for each in copy.declared] == [web.url + "/a#A"]


def test_a_module_s_imports_are_fetched_for_its_root(owltally, web):
    Path("p/parts").mkdir(parents=True)
    Path("p/owltally.toml").write_text('roots = ["main.omn"]')
    Path("p/main.omn").write_text(ontology("urn:main", ["parts/m.omn"]))
    Path("p/parts/m.omn").write_text(ontology("urn:m", [web.url + "/a"]))
    web.pages["/a"] = UPPER
    assert owltally("fetch", "p/parts/m.omn")[0] == 0
    assert CATALOG.exists() and owltally("check", "p/parts/m.omn")[0] == 1


def test_proxies_are_used_as_the_environment_says(fetch, servers, monkeypatch):
    web, proxy = servers
    monkeypatch.delenv("no_proxy")
    for scheme in ("http", "https"):
        monkeypatch.setenv(f"{scheme}_proxy", proxy.url)
    proxy.pages[web.url + "/a"] = web.pages["/b"] = UPPER
    assert fetch("/a")[0] == 0
    assert "403" in fetch(web.url.replace("http", "https") + "/c")[1]
    assert ([each.command for each in proxy.requests], web.requests) == (["GET", "CONNECT"], [])
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert fetch("/b")[0] == 0 and len(web.requests) == 1
