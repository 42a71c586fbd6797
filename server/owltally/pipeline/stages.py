"""What a check is doing, in words, after each stage."""

from __future__ import annotations

from owltally_reasoner.diagnosis import Stage

DOING = {
    None: "reading",
    Stage.CONSISTENCY: "reasoning",
    Stage.CLASSES: "looking for causes",
    Stage.ROOTS: "narrowing the conflicts",
    Stage.DETAILS: "looking for further conflicts",
    Stage.FURTHER: "checking properties",
    Stage.PROPERTIES: "looking for equivalent classes",
    Stage.COLLAPSES: "looking for forced merges",
    Stage.DONE: "checking fixes",
}
