"""The stages of a check, from text to a report."""
