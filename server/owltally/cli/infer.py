"""`owltally infer`."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace

from owltally_grammars.notation import Inexpressible

from owltally.cli.formats.tree import tree
from owltally.cli.inquiries import inquiry_into, status_of, working_on
from owltally.cli.output import complain, inert_json, inert_page
from owltally.findings.model import Verdict, counted
from owltally.library import inferring
from owltally.library.inquiry import Inquiry
from owltally.library.results import Inferences
from owltally.workspace.saving import save

_NOT_CONVERTED_TO = (".owx", ".obo", ".jsonld", ".trig", ".nt", ".dl")


def infer(options: Namespace) -> int:
    wanted = os.path.splitext(options.output or "")[1].lower()
    if wanted in _NOT_CONVERTED_TO and not (
        options.format or options.file.lower().endswith(wanted)
    ):
        complain(f"{options.output}: Cannot convert to {wanted}. Use .ofn, .omn, .ttl or .rdf.")
        return 2
    inquiry, form = inquiry_into(options.file, options), _format(options)
    is_ontology = form not in ("text", "json")
    with working_on(options.file) as progress:
        inferences = inferring.infer(inquiry, progress)
        status = 1 if inferences.has_conflict else status_of(inferences.verdict)
        progress("writing", 0.95)
        try:
            data = None if is_ontology and status else _written(inquiry, inferences, form)
        except (Inexpressible, UnicodeError) as error:
            data, failure = None, error
    if form != "json":
        for remark in _remarks(inferences):
            complain(f"{options.file}: {remark}")
    if data is None:
        complain("nothing was written" + ("" if status else f": {failure}"))
        return status or 2
    if options.output is None:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()
        return status
    try:
        save(options.output, data)
    except OSError as error:
        complain(f"{options.output}: Cannot write it: {(error.strerror or str(error)).lower()}.")
        return 2
    return status


def _format(options: Namespace) -> str | None:
    """None stands for the file's own syntax."""
    if options.format or options.output is None:
        return str(options.format or "text")
    extension = os.path.splitext(options.output)[1].lower().removeprefix(".")
    if extension == "owl" and not options.file.lower().endswith(".owl"):
        return "rdf"
    return extension if extension in (*inferring.SYNTAXES, "json") else None


def _written(inquiry: Inquiry, inferences: Inferences, form: str | None) -> bytes:
    if form == "json":
        record = {
            "file": inferences.file,
            "verdict": inferences.verdict,
            "unsatisfiable": inferences.unsatisfiable,
            "parents": inferences.parents,
            "equivalents": inferences.equivalents,
            "types": inferences.types,
            **({"obstacle": inferences.obstacle} if inferences.obstacle else {}),
        }
        return inert_json(json.dumps(record)).encode() + b"\n"
    if form == "text":
        has_any = inferences.parents or inferences.types or inferences.unsatisfiable
        lines = tree(inferences, inquiry.knowledge.sources.names) if has_any else ()
        return inert_page("".join(line + "\n" for line in lines)).encode(
            sys.stdout.encoding, "replace"
        )
    syntax = inferring.SYNTAXES[form] if form else None
    text = inferring.with_inferences(inquiry, inferences, syntax)
    if syntax in (None, inquiry.knowledge.main.document.syntax) and text.startswith("<?xml"):
        # Its declaration still names the encoding that it came in.
        return text.encode(inquiry.checker.loader.store.text(inferences.file).encoding)
    return text.encode()


def _remarks(inferences: Inferences) -> list[str]:
    remarks = [f"{inferences.verdict}: {inferences.obstacle}"] if inferences.obstacle else []
    if inferences.verdict is Verdict.INCONSISTENT:
        return ["inconsistent, so there is no hierarchy; 'owltally check' says why"]
    if inferences.unsatisfiable:
        empty = counted(
            len(inferences.unsatisfiable), "unsatisfiable class", "unsatisfiable classes"
        )
        remarks.append(f"{empty}; 'owltally check' says why")
    return remarks
