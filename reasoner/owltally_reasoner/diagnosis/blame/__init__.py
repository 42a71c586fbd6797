"""Which of a conflict's axioms is most likely the mistake. All of it is a guess, and none of it
bears on a verdict."""
