"""Why a literal or a data range has no meaning. Each message can be shown to the user."""

from owltally_reasoner.budget import Undecided


class Malformed(Undecided):
    """OWL 2 gives it no meaning."""


class Unsupported(Malformed):
    """It has a meaning, but not one that we can work with."""


class TooLong(Malformed):
    """A number has more digits than can be worked with in a short time."""
