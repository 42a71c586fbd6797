"""JSON-LD. It is read, and never edited."""

from __future__ import annotations

from owltally_grammars.document import Syntax
from owltally_grammars.notation import Reader
from owltally_grammars.rdf.syntaxes import RdfNotation


class JsonLd(RdfNotation):
    syntax = Syntax.JSON_LD
    title = "JSON-LD"

    def reader(self) -> Reader:
        from owltally_grammars.jsonld.reader import JsonLdReader

        return JsonLdReader()
