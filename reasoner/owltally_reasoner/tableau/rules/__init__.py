"""The expansion rules."""
