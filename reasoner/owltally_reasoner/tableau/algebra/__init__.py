"""The paper's algebraic module: a node's neighbours as a counting problem, and its answer."""
