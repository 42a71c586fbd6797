"""What an edit did to the inferences, as text, Markdown and JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from owltally.cli.formats.excerpts import printable
from owltally.explain.markdown import escaped, inline
from owltally.explain.model import Code
from owltally.findings.model import CitedAxiom, Verdict, counted
from owltally.library.results import Consequence, Difference

# A comment on a pull request may have 65,536 characters.
MOST_IN_MARKDOWN, MOST_OF_A_CAUSE, LONGEST_QUOTATION = 100, 20, 200


def as_json(difference: Difference) -> str:
    consequences = (*difference.gained, *difference.lost)
    record = {
        "verdicts": {"old": difference.old, "new": difference.new},
        "added": sorted(each.owl for each in difference.added),
        "removed": sorted(each.owl for each in difference.removed),
        "gained": sorted(each.owl for each in difference.gained),
        "lost": sorted(each.owl for each in difference.lost),
        "causes": {each.owl: sorted(cause.owl for cause in each.causes) for each in consequences},
        **({"obstacles": difference.obstacles} if difference.obstacles else {}),
    }
    return json.dumps(record)


def as_text(difference: Difference) -> str:
    rows = []
    for sign, verb, edits, consequences in _sides(difference):
        for causes, found in _by_causes(edits, consequences).items():
            rows += [f"{sign} {each.quotation}  ({_where(each)})" for each in causes]
            rows += [f"    {verb}: {each.text}" for each in found]
    rows += [""] * bool(rows)
    return "\n".join(map(printable, [*rows, *_warnings(difference), _summary(difference)]))


def as_markdown(difference: Difference) -> str:
    blocks = [f"**{_summary(difference)}**", *[f"> {escaped(it)}" for it in _warnings(difference)]]
    for sign, verb, edits, consequences in _sides(difference):
        rows: list[str] = []
        groups = _by_causes(edits, consequences)
        for shown, (causes, found) in enumerate(groups.items()):
            if len(rows) >= MOST_IN_MARKDOWN:
                rows.append(f"- … and {len(groups) - shown:,} more")
                break
            cited = [f"{_code(each.quotation)} ({escaped(_where(each))})" for each in causes[:3]]
            rows.append(f"- {' with '.join(cited)}" + " and others" * (len(causes) > 3))
            rows += [f"  - {verb}: {_code(each.text)}" for each in found[:MOST_OF_A_CAUSE]]
            if found[MOST_OF_A_CAUSE:]:
                rows.append(f"  - … and {len(found) - MOST_OF_A_CAUSE:,} more")
        if rows:
            blocks += ["### Added" if sign == "+" else "### Removed", "\n".join(rows)]
    return "\n\n".join(blocks)


def _sides(
    difference: Difference,
) -> Iterator[tuple[str, str, Sequence[CitedAxiom], Sequence[Consequence]]]:
    yield "+", "gained", difference.added, difference.gained
    yield "-", "lost", difference.removed, difference.lost


def _by_causes(
    edits: Sequence[CitedAxiom], consequences: Sequence[Consequence]
) -> dict[tuple[CitedAxiom, ...], list[Consequence]]:
    """The edits with the most consequences first. An axiom is not listed as its own."""
    groups: dict[tuple[CitedAxiom, ...], list[Consequence]] = {}
    for each in filter(_is_inferred, consequences):
        groups.setdefault(each.causes, []).append(each)
    cited = {cause for causes in groups for cause in causes}
    ordered = dict(sorted(groups.items(), key=lambda group: -len(group[1])))
    return ordered | {(each,): [] for each in edits if each not in cited}


def _is_inferred(consequence: Consequence) -> bool:
    return [each.axiom for each in consequence.causes] != [consequence.axiom]


def _summary(difference: Difference) -> str:
    if not (difference.added or difference.removed):
        is_read = not difference.obstacles
        return "No logical axiom has changed" + " in what could be read" * (not is_read) + "."
    edits = f"{counted(len(difference.added), 'axiom')} added, {len(difference.removed):,} removed"
    if Verdict.INCONSISTENT in (difference.old, difference.new):
        return f"{edits}."
    gained, lost = (sum(map(_is_inferred, each)) for each in (difference.gained, difference.lost))
    return f"{edits}; {counted(gained, 'inference')} gained, {lost:,} lost."


def _warnings(difference: Difference) -> Iterator[str]:
    for name, verdict in (("old", difference.old), ("new", difference.new)):
        if verdict is Verdict.INCONSISTENT:
            yield f"The {name} version is inconsistent, so there are no inferences to compare."
    yield from (f"The comparison is incomplete: {each}" for each in difference.obstacles)


def _where(cited: CitedAxiom) -> str:
    return f"{cited.place.file}:{cited.place.line}"


def _code(text: str) -> str:
    fits = len(text) <= LONGEST_QUOTATION
    return inline((Code(text if fits else text[:LONGEST_QUOTATION] + " …"),))
