"""`owltally explain`."""

from __future__ import annotations

import os
from argparse import Namespace

from owltally.cli.check import checked_files, exit_status
from owltally.cli.jobs import Plan
from owltally.cli.output import complain, inert_page, write
from owltally.findings.page import Setting, page
from owltally.workspace.places import Lines


def explain(options: Namespace) -> int:
    if os.path.isdir(options.file):
        complain(f"{options.file}: Cannot read it: this is a folder.")
        return 2
    # Further reports are of roots that could not be read, or of a project file's other roots.
    checked = list(checked_files(Plan([options.file], options, fixes=None)))
    for report, _, _ in checked:
        for finding in report.findings:
            if finding.code == "unreadable":
                complain(f"{report.file}: {finding.message}")
                return 2
    if not checked:
        complain(f"there is no ontology beside {options.file}")
        return 2
    statuses = [exit_status(each.report, each.fail_on) for each in checked]
    status = min(filter(None, statuses), default=0)
    report, texts, _ = checked[statuses.index(status)]
    lines = {file: Lines(text) for file, text in texts.items()}
    write(inert_page(page(report, options.format == "html", Setting(lines.get))))
    return 0 if options.exit_zero else status
