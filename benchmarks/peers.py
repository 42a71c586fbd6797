"""The rival reasoners, through the `peers` tool beside the checkout."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Generator, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

SHARED = Path(__file__).resolve().parents[2] / "shared"
PEERS = SHARED / "tools" / "peers"
RIVALS = {
    "hermit": "HermiT",
    "elk": "ELK",
    "konclude": "Konclude",
    "openllet": "Openllet",
    "jfact": "JFact",
    "factpp": "FaCT++",
    "rustdl": "rustdl",
}

Facts: TypeAlias = frozenset[tuple[str, ...]]


def peer_command(
    reasoner: str, files: Iterable[Path], seconds: float, task: str = "check"
) -> list[str]:
    options = ["--reasoner", reasoner, "--timeout", f"{seconds:g}"]
    return [str(PEERS), task, *options, *map(str, files)]


def ask(
    reasoner: str, files: Iterable[Path], seconds: float, task: str = "check"
) -> Generator[dict[str, Any]]:
    """One report for each file, with `file`, `verdict`, `unsatisfiable` and `seconds`."""
    with subprocess.Popen(
        peer_command(reasoner, files, seconds, task), stdout=subprocess.PIPE
    ) as peer:
        assert peer.stdout is not None
        try:
            yield from map(json.loads, peer.stdout)
        except GeneratorExit:
            peer.terminate()  # it takes its reasoner with it
            raise


def facts_of(report: Mapping[str, Any], with_types: bool = True) -> Facts | None:
    """All that a report of `infer` says, ours or a rival's; None if it has no verdict."""
    if report.get("verdict") not in ("consistent", "inconsistent"):
        return None
    links = (
        (key, name, above)
        for key in ("parents", "types")[: 1 + with_types]
        for name, found in report.get(key, {}).items()
        for above in found
    )
    groups = (("equivalent", *sorted(group)) for group in report.get("equivalents", ()))
    empty = (("unsatisfiable", name) for name in report["unsatisfiable"])
    return frozenset([("verdict", report["verdict"]), *empty, *groups, *links])
