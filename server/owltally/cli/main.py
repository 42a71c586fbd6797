"""The arguments of `owltally`. Each command imports what it needs, since start-up time counts."""

from __future__ import annotations

import argparse
import errno
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from owltally import __version__
from owltally.codes import code_to_fail_on, code_to_ignore
from owltally.pipeline.memory import collect_seldom

_INTERRUPTED, _PIPE_CLOSED = 130, 141
_NO_MEMORY = b"owltally: unknown: it ran out of memory\n"
# `check` and `explain` guard each file instead, so that the others still get their reports.
_GUARDED_AS_A_WHOLE = ("infer", "why", "diff")
_STATUSES = """\
exit status:
  0  all consistent, and no class is unsatisfiable
  1  an ontology is inconsistent, a class is unsatisfiable, or --fail-on applies
  2  wrong usage, an unreadable file, a syntax error or an axiom outside OWL 2 DL
  3  no answer: time ran out, an import is missing or a rule was set aside"""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command is None:
        parser.print_help(sys.stderr)
        return 2
    for code in set(getattr(options, "fail_on", ())).intersection(getattr(options, "ignore", ())):
        parser.error(f"'{code}' is given to both --fail-on and --ignore")
    # A program that calls this function keeps the work in its own process.
    options.is_guarded = arguments is None
    return _without_traceback(lambda: _run(options))


def _without_traceback(command: Callable[[], int]) -> int:
    """Python's own status for an exception is 1, which here would mean "inconsistent"."""
    try:
        return command()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return _PIPE_CLOSED
    except MemoryError:
        pass  # what holds the memory is let go only when this block ends
    except Exception as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG):
            _drop_output()
            os.write(2, f"owltally: cannot write the output: {error.strerror}\n".lower().encode())
            return 2
        return _failed(error)
    os.write(2, _NO_MEMORY)
    return 3


def _run(options: argparse.Namespace) -> int:
    if options.command == "serve":
        from owltally.lsp.serving import serve

        serve()
    collect_seldom()
    _prepare_output(for_people=options.format in ("text", None))
    command: Callable[[argparse.Namespace], int] = getattr(
        import_module(f"owltally.cli.{options.command}"), options.command
    )
    if not (options.is_guarded and options.command in _GUARDED_AS_A_WHOLE):
        return command(options)
    from owltally.cli.guard import guarded
    from owltally.cli.settings import settings_for

    files = getattr(options, "files", None) or [options.file]
    versions = 2 if options.command == "diff" else 1
    timeout = versions * settings_for(options, files[-1]).timeout
    return guarded(lambda _: _without_traceback(lambda: command(options)), timeout)


def _failed(error: Exception) -> int:
    try:
        from owltally.cli.failing import status_after

        return status_after(error)
    except (MemoryError, ImportError, SystemError):
        os.write(2, _NO_MEMORY)
        return 3


def _drop_output() -> None:
    """Or Python would complain as it flushes the stream on its way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_output(for_people: bool) -> None:
    """UTF-8, unless a terminal or the user says that text is to be shown in something else."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        is_set = for_people and (sys.stdout.isatty() or "PYTHONIOENCODING" in os.environ)
        sys.stdout.reconfigure(encoding=None if is_set else "utf-8", errors="backslashreplace")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="owltally", description="Check OWL 2 ontologies, and show the axioms that conflict."
    )
    parser.add_argument("--version", action="version", version=f"owltally {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    check = commands.add_parser(
        "check",
        help="check files and folders",
        description="Check that each ontology is consistent and that each class can have members.",
        epilog=_STATUSES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    check.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="a file, or a folder to search (default: the roots in owltally.toml)",
    )
    check.add_argument(
        "--fail-on",
        action="append",
        default=[],
        type=_argument(code_to_fail_on),
        metavar="CODE",
        help="exit 1 on a finding with this code; 'warning' stands for any warning",
    )
    check.add_argument(
        "--format",
        choices=("text", "json", "sarif", "github"),
        default="text",
        help="default: text",
    )
    check.add_argument(
        "--since", metavar="REVISION", help="blame first what has changed since this Git revision"
    )
    check.add_argument(
        "--stats", action="store_true", help="count the reasoner's nodes, clashes and solver calls"
    )

    explain = commands.add_parser(
        "explain",
        help="write a page that explains a file's conflicts",
        description="Write each conflict's explanation and fixes to standard output.",
        epilog=_STATUSES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    explain.add_argument("file", metavar="FILE")
    explain.add_argument(
        "--format", choices=("markdown", "html"), default="markdown", help="default: markdown"
    )

    infer = commands.add_parser(
        "infer",
        help="print the inferred hierarchy, or write the ontology with its inferences",
        description="Classify an ontology and find its individuals' types. The formats ofn, omn, "
        "ttl and rdf give the ontology itself with the inferred axioms added. Exits as check does.",
    )
    infer.add_argument("file", metavar="FILE")
    infer.add_argument(
        "--format",
        choices=("text", "json", "ofn", "omn", "ttl", "rdf"),
        help="default: text, a tree; with --output, by its extension or in the file's own syntax",
    )
    infer.add_argument("--output", "-o", metavar="FILE", help="default: standard output")

    why = commands.add_parser(
        "why",
        help="say why an axiom follows, or why it does not",
        description="Exit 0 if the axiom follows, 1 if it does not, and 2 or 3 as check does.",
    )
    why.add_argument("file", metavar="FILE")
    why.add_argument(
        "axiom", metavar="AXIOM", help="such as 'Cat SubClassOf Pet' or 'tom Type Cat'"
    )
    why.add_argument("--format", choices=("text", "json"), default="text", help="default: text")

    diff = commands.add_parser(
        "diff",
        help="say what an edit did to the inferences",
        usage="%(prog)s [options] OLD NEW\n       %(prog)s [options] --since REVISION FILE",
        description="List the inferences gained and lost, under the changed axioms behind them.",
    )
    diff.add_argument("files", nargs="+", metavar="FILE")
    diff.add_argument("--since", metavar="REVISION", help="compare with this Git revision")
    diff.add_argument(
        "--format", choices=("text", "markdown", "json"), default="text", help="default: text"
    )

    for command in (check, explain):
        command.add_argument("--exit-zero", action="store_true", help="exit 0 whatever is found")
    for command in (check, explain, infer, why, diff):
        command.add_argument(
            "--timeout",
            type=_seconds,
            metavar="SECONDS",
            help="the time limit for each file (default: as in owltally.toml, or 300; inf: none)",
        )
        command.add_argument(
            "--ignore-imports", action="store_true", help="judge each file as if it had no imports"
        )
        command.add_argument(
            "--ignore",
            action="append",
            default=[],
            type=_argument(code_to_ignore),
            metavar="CODE",
            help="hide the findings with this code, and judge the rest",
        )

    fetch = commands.add_parser(
        "fetch",
        help="download a file's missing imports",
        description="Download the missing imports, and theirs, into imports/ beside the file, and "
        "list them in catalog-v001.xml. No other command uses the network.",
    )
    fetch.add_argument("file", metavar="FILE")
    fetch.add_argument(
        "--timeout",
        type=_seconds,
        default=300.0,
        metavar="SECONDS",
        help="the time limit for each download (default: 300; inf: none)",
    )
    fetch.set_defaults(format="text")

    serve = commands.add_parser("serve", help="run the language server")
    serve.add_argument("--stdio", action="store_true", help="the default, and the only transport")
    # vscode-languageclient adds this; the same number comes in `initialize`.
    serve.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    return parser


def _argument(read: Callable[[str], str]) -> Callable[[str], str]:
    """argparse would put words of its own in place of those of a `ValueError`."""

    def checked(text: str) -> str:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds above 0, such as 30")
