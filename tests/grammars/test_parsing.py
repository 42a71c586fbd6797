import gc

import lark
import pytest
from owltally_grammars.parser import Parser
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import END, Grammar, Mismatch

SUMS = """
start: NAME ("plus" NAME)*
%declare NAME
"""


def tokens(*kinds):
    return [Node(kind, index, index + 1, kind) for index, kind in enumerate(kinds)]


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "sums.lark").write_text(SUMS)
    return tmp_path / "sums.lark"


@pytest.fixture
def builds(monkeypatch):
    sources = []
    load_grammar = lark.lark.load_grammar

    def counted(source, *others):
        sources.append(source)
        return load_grammar(source, *others)

    monkeypatch.setattr(lark.lark, "load_grammar", counted)
    return sources


def load(path):
    return Grammar(str(path), soft={"plus"})


def test_a_soft_keyword_is_a_name_where_it_does_not_fit(path):
    tree = load(path).parse(tokens("plus", "plus", "NAME"))
    assert tree == Node("start", 0, 3, "", [Node("NAME", 0, 1, "plus"), Node("NAME", 2, 3, "NAME")])


def test_a_mismatch_and_what_would_fit(path):
    with pytest.raises(Mismatch) as raised:
        load(path).parse(tokens("NAME", "NAME"))
    assert raised.value.index == 1
    assert load(path).expected(tokens("NAME")) == {"plus", END}


def test_tables_are_built_once_for_each_version_of_a_grammar(path, builds):
    load(path)
    load(path)
    path.write_text(SUMS.replace("plus", "minus"))
    assert load(path).expected(tokens("NAME")) == {"minus", END}
    assert len(builds) == 2


@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: b"", bytes.upper])
def test_damaged_tables_are_built_again(path, builds, damage):
    load(path)
    (cached,) = (path.parent / "__pycache__").iterdir()
    cached.write_bytes(damage(cached.read_bytes()))
    assert load(path).expected([]) == {"NAME"}
    assert len(builds) == 2


def test_the_users_cache_serves_when_the_package_cannot_be_written_to(path, builds):
    (path.parent / "__pycache__").touch()
    load(path)
    load(path)
    assert len(builds) == 1


def test_no_cache_is_needed(path):
    (path.parent / "__pycache__").touch()
    (path.parent / "cache").touch()
    assert load(path).expected([]) == {"NAME"}


def test_a_full_disk_leaves_no_part_of_a_cache(path, monkeypatch):
    def save(self, file, *options):
        file.write(b"\x80\x05half")
        raise OSError("No space left on device")

    monkeypatch.setattr(lark.Lark, "save", save)
    assert load(path).expected([]) == {"NAME"}
    assert not list((path.parent / "__pycache__").iterdir())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.omn", "Class: A SubClassOf: B"),
        ("a.dl", "A ⊑ ∃r.B"),
        ("a.ofn", "SubClassOf(<urn:a> <urn:b>)"),
    ],
)
def test_it_is_larks_parser_that_reads(name, text, monkeypatch):
    assert len(Parser().parse(text, name=name).statements) == 1

    def refuse(self, *arguments, **options):
        raise RuntimeError("Lark was asked")

    monkeypatch.setattr(lark.Lark, "parse", refuse)
    with pytest.raises(RuntimeError, match="Lark was asked"):
        Parser().parse(text, name=name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.omn", "Class: A SubClassOf: value some B, r some, {a\nClas: B\nClass: C Range: (D"),
        ("a.dl", "A ⊑ ∃r.B\nA ⊑ ⊓ B\nr ⊑ ∃r"),
        ("a.ofn", "Ontology(SubClassOf(:A :B) SubClassOf(:A) Declaration(Class(:A)))"),
        (
            "a.owx",
            '<Ontology xmlns="http://www.w3.org/2002/07/owl#">'
            '<SubClassOf><Class IRI="urn:a"/><Class IRI="urn:b"/></SubClassOf>'
            "<SubClassOf/></Ontology>",
        ),
    ],
)
def test_a_dropped_document_needs_no_collector(name, text):
    def read():
        parser = Parser()
        for version in (text, text + " ", "\n" + text):
            document = parser.parse(version, name=name)
            assert document.problems and document.mentions and document.frames
            assert [each.span for each in document.statements]

    read()
    gc.collect()
    gc.disable()
    try:
        read()
        assert gc.collect() == 0
    finally:
        gc.enable()
