"""`owltally why`."""

from __future__ import annotations

import json
from argparse import Namespace

from owltally_reasoner.budget import Undecided

from owltally.cli.formats.excerpts import printable
from owltally.cli.formats.json_lines import axiom_record, place_record
from owltally.cli.inquiries import inquiry_into, status_of, working_on
from owltally.cli.output import complain, inert, inert_json, write
from owltally.explain.model import Explanation
from owltally.findings.model import Verdict
from owltally.library.answering import answer
from owltally.library.results import Answer


def why(options: Namespace) -> int:
    inquiry = inquiry_into(options.file, options)
    try:
        with working_on(options.file) as progress:
            knowledge, omission = inquiry.knowledge, inquiry.omission()
            try:
                axiom = inquiry.phrases.axiom(options.axiom)
            except ValueError as error:
                raise _BadQuestion(f"{error}" + f" ({omission})" * bool(omission)) from None
            progress("reasoning", 0.4)
            found, verdict = (
                answer(axiom, inquiry.queries, knowledge, omission),
                inquiry.verdict(True),
            )
    except _BadQuestion as error:
        complain(str(error))
        return 2
    except Undecided as reason:
        found, verdict = Answer(None, Explanation((f"Unknown: {reason}.",))), Verdict.UNKNOWN
    write((inert_json(_json(found)) if options.format == "json" else inert(_text(found))) + "\n")
    return 1 if found.entailed is False else status_of(verdict) or (0 if found.entailed else 3)


class _BadQuestion(Exception):
    pass


def _json(found: Answer) -> str:
    record = {
        "entailed": found.entailed,
        "axioms": list(map(axiom_record, found.axioms)),
        "suggestions": [
            {**place_record(each.place), "message": each.message} for each in found.suggestions
        ],
        "explanation": found.text,
    }
    return json.dumps(record)


def _text(found: Answer) -> str:
    heading, *details = found.text.split("\n")
    rows = [heading, *[""] * bool(details), *[f"  {row}" for row in details]]
    places = [f"{each.place.file}:{each.place.line}:" for each in found.axioms]
    rows += [""] * bool(places)
    for place, each in zip(places, found.axioms, strict=True):
        rows.append(f"{place:<{max(map(len, places))}} {each.quotation}")
    return "\n".join(map(printable, rows))
