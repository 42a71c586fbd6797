"""From what a server sent to a new file in the project."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from itertools import count
from urllib.parse import quote, unquote
from xml.sax.saxutils import quoteattr

from owltally_grammars.document import Document
from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import Decoded, Unreadable, decode

from owltally.workspace.fetching.download import Download, NotFetched
from owltally.workspace.folders import EXTENSIONS
from owltally.workspace.places import Lines
from owltally.workspace.units import identity

FOLDER = "imports"
_LONGEST_NAME = 80
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_XML_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)*+<[\w:.-]+(?=\s)", re.DOTALL
)
_NOWHERE = "file:///owltally-download/"


def ontology_in(download: Download) -> bytes:
    """What to save. Raises `NotFetched` if the server sent something else, or only a part."""
    try:
        decoded = decode(download.data)
    except Unreadable as error:
        raise NotFetched(f"the server sent no ontology: {error}") from None
    document = _parsed(decoded.text, download.url)
    errors = [each for each in document.problems if each.code == "syntax"]
    has_content = document.declared or document.statements or document.annotations
    if not document.ontology_iri and (errors or not has_content):
        start = " ".join(decoded.text[:200].split())[:60]
        raise NotFetched(f"the server sent no ontology, but '{start}'" if start else "it is empty")
    if errors and not download.is_whole:
        line = Lines(decoded.text).line_at(errors[0].span.start) + 1
        raise NotFetched(f"it seems to be cut off: line {line}: {errors[0].message}")
    return _with_base(decoded, document, download.url) or download.data


def _parsed(text: str, url: str) -> Document:
    return Parser().parse(text, name=_NOWHERE + name_for(url))


def _is_relative(document: Document) -> bool:
    iris = [document.ontology_iri or "", *(each.iri for each in document.imports)]
    iris += (each.iri for each in document.entities())
    return any(iri.startswith("file:///") and iri not in document.text for iri in iris)


def _with_base(decoded: Decoded, document: Document, url: str) -> bytes | None:
    """Relative IRIs are relative to the address, and would name other things in a copy."""
    if not _is_relative(document):
        return None
    text, base = decoded.text, quote(url.partition("#")[0], "%/:?[]@!$&'()*+,;=")
    if root := _XML_ROOT.match(text):
        text = f"{root[0]} xml:base={quoteattr(base)}{text[root.end() :]}"
    else:
        text = f"@base <{base}> . {text}"
    based = _parsed(text, url)
    if _is_relative(based) or len(based.problems) > len(document.problems):
        raise NotFetched("it has relative IRIs, which would name other things in a copy")
    return text.encode(decoded.encoding if root else "utf-8", "xmlcharrefreplace")


def name_for(iri: str) -> str:
    """A plain file name with an ontology's extension, whatever the IRI holds."""
    last = unquote(re.split(r"[?#]", iri)[0]).rstrip("/").rpartition("/")[2].removesuffix(".gz")
    stem, extension = os.path.splitext(last)
    if extension.lower() not in EXTENSIONS:
        stem, extension = last, ".owl"
    stem = re.sub(r"[^A-Za-z0-9_.-]+", "-", stem)[:_LONGEST_NAME].strip(".-") or "ontology"
    return ("ontology-" if _DEVICE.match(stem) else "") + stem + extension.lower()


def save(data: bytes, name: str, home: str) -> str:
    """Gives the path of the new file. Raises `OSError`, and then leaves nothing behind."""
    folder = os.path.join(home, FOLDER)
    if os.path.dirname(identity(folder)) != identity(home):
        raise OSError(f"{folder} is a link to another folder")
    os.makedirs(folder, exist_ok=True)
    stem, extension = os.path.splitext(name)
    for number in count(1):
        path = os.path.join(folder, name if number == 1 else f"{stem}-{number}{extension}")
        if not os.path.lexists(path):
            break
    try:
        stream = open(path, "xb")  # noqa: SIM115
    except OSError:
        _discard_folder(path)
        raise
    try:
        with stream:
            stream.write(data)
    except BaseException:
        discard(path)
        raise
    return path


def discard(path: str) -> None:
    os.remove(path)
    _discard_folder(path)


def _discard_folder(path: str) -> None:
    with suppress(OSError):  # it holds other files
        os.rmdir(os.path.dirname(path))
