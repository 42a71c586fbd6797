"""Saturation: what follows without a choice, and whether that is all that follows."""

from owltally_reasoner.saturation.results import Placement, Saturated, nearest
from owltally_reasoner.saturation.versions import Saturation

__all__ = ["Placement", "Saturated", "Saturation", "nearest"]
