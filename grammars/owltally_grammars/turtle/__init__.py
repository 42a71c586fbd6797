"""Turtle and N-Triples, and TriG."""
