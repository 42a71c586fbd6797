"""What `infer`, `why` and `diff` share."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from owltally_grammars.text.decoding import Unreadable

from owltally.cli.settings import settings_for
from owltally.findings.model import Verdict
from owltally.library.inquiry import Inquiry, Progress
from owltally.pipeline.checker import Checker


def inquiry_into(file: str, options: Namespace) -> Inquiry:
    """Raises `Unreadable`, with the file's name, and `BadProject`."""
    checker = Checker(file)
    try:
        checker.loader.store.text(file)
    except Unreadable as error:
        raise Unreadable(f"{file}: Cannot read it: {error}.") from None
    return Inquiry(checker, settings_for(options, file))


def status_of(*verdicts: Verdict) -> int:
    return 2 if Verdict.INVALID in verdicts else 3 if Verdict.UNKNOWN in verdicts else 0


@contextmanager
def working_on(file: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield lambda doing, share: None
        return
    from owltally.cli import progress

    with progress.Progress([file]) as bar:
        yield bar.say
