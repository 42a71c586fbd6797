"""A conflict as an argument in steps that a person can follow. No verdict depends on it."""
