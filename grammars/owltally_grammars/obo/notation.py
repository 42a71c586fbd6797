"""The OBO flat-file format."""

from __future__ import annotations

from owltally_grammars.document import Syntax
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.obo.reader import OboReader


class Obo(Notation):
    syntax = Syntax.OBO
    title = "OBO"

    def reader(self) -> Reader:
        return OboReader()
