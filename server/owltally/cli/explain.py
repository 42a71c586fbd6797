"""`owltally explain`."""

from __future__ import annotations

import sys
from argparse import Namespace

from owltally.cli.check import checked_files, exit_status
from owltally.cli.formats.excerpts import printable
from owltally.findings.page import page
from owltally.pipeline.settings import Settings
from owltally.workspace.folders import workspace


def explain(options: Namespace) -> int:
    settings = Settings(options.timeout, options.ignore_imports, workspace([options.file]), None)
    [(report, _)] = checked_files([options.file], settings)
    for finding in report.findings:
        if finding.code == "unreadable":
            print(printable(f"owltally: {report.file}: {finding.message}"), file=sys.stderr)
            return 2
    print(page(report, html=options.format == "html"), end="", flush=True)
    return 0 if options.exit_zero else exit_status(report)
