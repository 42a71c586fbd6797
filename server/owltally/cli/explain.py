"""`owltally explain`."""

from __future__ import annotations

import sys
from argparse import Namespace

from owltally.cli.check import checked_files, exit_status
from owltally.cli.formats.excerpts import printable
from owltally.findings.lines import Lines
from owltally.findings.page import Setting, page
from owltally.pipeline.settings import Settings
from owltally.workspace.folders import workspace


def explain(options: Namespace) -> int:
    settings = Settings(options.timeout, options.ignore_imports, workspace([options.file]), None)
    [(report, texts)] = checked_files([options.file], settings)
    for finding in report.findings:
        if finding.code == "unreadable":
            print(printable(f"owltally: {report.file}: {finding.message}"), file=sys.stderr)
            return 2
    lines = {file: Lines(text) for file, text in texts.items()}
    print(page(report, options.format == "html", Setting(lines.get)), end="", flush=True)
    return 0 if options.exit_zero else exit_status(report)
