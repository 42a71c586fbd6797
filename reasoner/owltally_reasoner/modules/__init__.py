"""Locality modules: the part of an ontology that can bear on some names."""
