import codecs
import gzip
import random

import pytest
from owltally_grammars.document import Effect
from owltally_grammars.text.decoding import Unreadable, decode

TEXT = "Class: Café\r\n    SubClassOf: Größe # “quoted”\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_encodings_give_the_same_text(encoding):
    decoded = decode(TEXT.encode(encoding))
    assert (decoded.text, decoded.problems) == (TEXT, ())


def test_big_endian_mark():
    assert decode(codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be")).text == TEXT


def test_windows_1252_is_read_with_a_warning_at_the_first_odd_character():
    decoded = decode(TEXT.encode("cp1252"))
    (warning,) = decoded.problems
    assert decoded.text == TEXT
    assert (warning.effect, TEXT[slice(*warning.span)]) == (Effect.NONE, "é")


def test_one_pasted_windows_byte_leaves_the_utf8_around_it_alone():
    assert decode("A ⊑ B # ".encode() + b"\x93x\x94").text == "A ⊑ B # “x”"


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("ISO-8859-5", "iso-8859-5"), ("UTF-16", "utf-8"), ("UTF-8", "utf-16"), ("hex", "utf-8")],
)
def test_an_xml_declaration_counts_where_it_fits(declared, actual):
    text = f'<?xml version="1.0" encoding="{declared}"?><a>Жук</a>'
    assert decode(text.encode(actual)).text == text


def test_an_empty_file_is_fine():
    assert decode(b"").text == decode(codecs.BOM_UTF8).text == ""


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (gzip.compress(b"Class: A"), "gzip"),
        (b"%PDF-1.7\n", "PDF"),
        (random.Random(1).randbytes(2000), "binary"),
        (bytes(64), "binary"),
        (b"\n<!DOCTYPE html>\n<html><title>404</title></html>", "HTML"),
        ("<html lang='en'>".encode("utf-16"), "HTML"),
        (b"404: Not Found", "error message"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "Git LFS"),
        (b'{"graphs": []}', "JSON"),
        (TEXT.encode("utf-16")[:-1], "cut off"),
    ],
)
def test_what_is_no_ontology_is_named(data, named):
    with pytest.raises(Unreadable, match=named):
        decode(data)
