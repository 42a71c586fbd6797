"""What the kinds of entity are called."""

from __future__ import annotations

from owltally_reasoner import owl

NOUNS: dict[type[owl.Entity], str] = {
    owl.Class: "class",
    owl.ObjectProperty: "object property",
    owl.DataProperty: "data property",
    owl.AnnotationProperty: "annotation property",
    owl.Datatype: "datatype",
    owl.Individual: "individual",
}
