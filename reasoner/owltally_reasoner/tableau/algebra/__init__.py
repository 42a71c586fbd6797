"""The algebraic step: one node's neighbours as a counting problem, and its answer carried out."""
