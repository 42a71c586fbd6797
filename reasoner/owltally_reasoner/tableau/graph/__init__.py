"""The completion graph: nodes, edges and facts, each with its reasons, on a trail."""
