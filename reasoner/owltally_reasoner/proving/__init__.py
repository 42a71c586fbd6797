"""Questions to the tableau about some premises, and the minimal sets behind its answers."""
