"""The reasoner's checks on itself, in code that shares nothing with the search."""


class SelfCheckFailed(AssertionError):
    """A bug in the reasoner."""
