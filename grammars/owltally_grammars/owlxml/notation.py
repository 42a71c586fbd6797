"""OWL/XML."""

from __future__ import annotations

from owltally_grammars.document import Syntax
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.owlxml.reader import OwlXmlReader


class OwlXml(Notation):
    syntax = Syntax.OWL_XML
    title = "OWL/XML"

    def reader(self) -> Reader:
        return OwlXmlReader()
