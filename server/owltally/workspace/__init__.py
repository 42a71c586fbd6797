"""Finds and reads what a file imports, without the network."""
