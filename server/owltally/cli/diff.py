"""`owltally diff`."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress

from owltally_grammars.text.decoding import Decoded
from owltally_reasoner.budget import Undecided

from owltally.cli.formats import differences
from owltally.cli.inquiries import inquiry_into, status_of, working_on
from owltally.cli.output import complain, inert_json, inert_page, write
from owltally.library.comparing import compare
from owltally.library.inquiry import Inquiry
from owltally.pipeline.checker import Checker
from owltally.workspace import revisions
from owltally.workspace.units import identity

_NOTHING_YET = Decoded("Ontology()", "utf-8")


def diff(options: Namespace) -> int:
    if len(options.files) != (1 if options.since else 2):
        complain("diff takes OLD NEW, or --since REVISION FILE")
        return 2
    file = options.files[-1]
    new = inquiry_into(file, options)
    try:
        with working_on(file) as progress:
            old = (
                _at(options.since, new)
                if options.since
                else inquiry_into(options.files[0], options)
            )
            difference = compare(old, new, progress)
    except revisions.NoRevision as error:
        complain(str(error))
        return 2
    if options.format == "json":
        write(inert_json(differences.as_json(difference)) + "\n")
    else:
        form = differences.as_markdown if options.format == "markdown" else differences.as_text
        write(inert_page(form(difference)) + "\n")
    return status_of(difference.old, difference.new)


def _at(revision: str, new: Inquiry) -> Inquiry:
    """The file and its imports as the revision has them. What Git does not have is taken as it is
    now, but for the file itself, which is then new."""
    file = new.checker.file
    commit, checker = revisions.commit_of(revision, file), Checker(file)
    store = checker.loader.store
    store.pinned[identity(file)] = revisions.text_at(commit, file) or _NOTHING_YET
    asked = {identity(file)}
    with suppress(Undecided):  # the comparison will say so
        while True:
            old = Inquiry(checker, new.settings)
            # An old import may import files that the present one does not.
            files = {identity(unit.file) for unit in old.knowledge.closure.units} - asked
            asked |= files
            texts = {each: text for each in files if (text := revisions.text_at(commit, each))}
            if not texts:
                break
            store.pinned |= texts
    return old
