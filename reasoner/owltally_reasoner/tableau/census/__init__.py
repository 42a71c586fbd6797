"""Counting across the whole graph, where many compete for the same nominals."""
