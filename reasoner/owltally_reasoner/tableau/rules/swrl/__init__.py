"""SWRL rules, applied to the named individuals of a finished graph."""
