"""Times the language server as an editor sees it, while the reasoner is busy.

python benchmarks/editor.py                      Manchester files of 10,000 and 100,000 lines
python benchmarks/editor.py --syntax dl 10000    another notation, or another size

A real `owltally serve` is typed at, letter by letter. Each keystroke is timed up to the diagnostics
of its version, then a completion at the cursor and a hover on a name. A second open file keeps the
worker searching throughout; the run fails if that check ends early.
"""

from __future__ import annotations

import argparse
import json
import random
import select
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

Message = dict[str, Any]
PAUSE = 0.05  # seconds between keystrokes: a fast typist
# Editors ask for these in the background, and the typing does not wait for them.
AFTER_A_WORD = ("semanticTokens/full", "documentSymbol", "foldingRange")


class Notation(NamedTuple):
    suffix: str
    header: str
    role: str
    entry: str  # five lines about one class
    footer: str
    typed: str  # most of its keystrokes leave the text broken


NOTATIONS = {
    "manchester": Notation(
        "omn",
        "Prefix: : <http://example.org/bench#>\nOntology: <http://example.org/bench>\n",
        "ObjectProperty: p{n}\n",
        'Class: C{n}\n    Annotations: rdfs:label "class {n}"@en\n'
        "    SubClassOf: C{a},\n        p{p} some (C{b} or C{c})\n\n",
        "",
        "Class: Canoe\n    SubClassOf: p3 min 2 (C7 or C12)\n",
    ),
    "functional": Notation(
        "ofn",
        "Prefix(:=<http://example.org/bench#>)\nOntology(<http://example.org/bench>\n",
        "Declaration(ObjectProperty(:p{n}))\n",
        'Declaration(Class(:C{n}))\nAnnotationAssertion(rdfs:label :C{n} "class {n}"@en)\n'
        "SubClassOf(:C{n} :C{a})\n"
        "SubClassOf(:C{n} ObjectSomeValuesFrom(:p{p} ObjectUnionOf(:C{b} :C{c})))\n\n",
        ")\n",
        "SubClassOf(:C7 ObjectMinCardinality(2 :p3 :C12))\n",
    ),
    "turtle": Notation(
        "ttl",
        "@prefix : <http://example.org/bench#> .\n"
        "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
        "<http://example.org/bench> a owl:Ontology .\n",
        ":p{n} a owl:ObjectProperty .\n",
        ':C{n} a owl:Class ;\n    rdfs:label "class {n}"@en ;\n'
        "    rdfs:subClassOf :C{a} , [ a owl:Restriction ; owl:onProperty :p{p} ;\n"
        "        owl:someValuesFrom [ owl:unionOf ( :C{b} :C{c} ) ] ] .\n\n",
        "",
        ":Canoe a owl:Class ;\n  rdfs:subClassOf [ owl:onProperty :p3 ; owl:cardinality 2 ] .\n",
    ),
    "dl": Notation(
        "dl",
        "",
        "∃p{n}.⊤ ⊑ C0\n",
        "# class {n}\nC{n} ⊑ C{a}\nC{n} ⊑ ∃p{p}.(C{b} ⊔ C{c})\nC{n} ⊑ ∀p{p}.C0\n\n",
        "",
        "Canoe ⊑ C12 ⊓ ≥2 p3.(C7 ⊔ C12) ⊓ ∃p4.C5\n",
    ),
}


def generate(notation: Notation, lines: int) -> str:
    chance = random.Random(lines)
    parts = [notation.header, *(notation.role.format(n=n) for n in range(20))]
    for n in range(lines // 5):
        a, b, c = (chance.randrange(max(n, 1)) for _ in range(3))
        parts.append(notation.entry.format(n=n, a=a, b=b, c=c, p=chance.randrange(20)))
    return "".join(parts) + notation.footer


def pigeonholes(holes: int) -> str:
    """Stated in propositional logic, where counting does not help and search takes ages."""
    pigeons = range(holes + 1)
    lines = ["Loft ⊑ " + " ⊔ ".join(f"P{p}H{h}" for h in range(holes)) for p in pigeons]
    pairs = [(a, b, h) for a, b in combinations(pigeons, 2) for h in range(holes)]
    return "\n".join(lines + [f"P{a}H{h} ⊓ P{b}H{h} ⊑ ⊥" for a, b, h in pairs])


class Client:
    """Plain JSON over pipes, so that the client's own work does not count."""

    def __init__(self) -> None:
        command = [sys.executable, "-m", "owltally", "serve"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.states: dict[str, str] = {}
        self._requests = 0

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def until(self, is_wanted: Callable[[Message], bool]) -> Message:
        while True:
            headers = b"".join(iter(self._header, b"\r\n"))
            message = json.loads(self.server.stdout.read(int(headers.split()[1])))
            if message.get("method") == "owltally/status":
                self.states[message["params"]["uri"]] = message["params"]["state"]
            if is_wanted(message):
                return message

    def listen(self, seconds: float) -> None:
        """An editor goes on reading between keystrokes, so that the server never waits to write."""
        end = time.monotonic() + seconds
        while select.select([self.server.stdout], [], [], max(end - time.monotonic(), 0))[0]:
            self.until(lambda _: True)

    def _header(self) -> bytes:
        return self.server.stdout.readline() or sys.exit("The server stopped.")

    def ask(self, method: str, **params: Any) -> None:
        self._requests += 1
        self.send(id=self._requests, method=method, params=params or None)

    def request(self, method: str, **params: Any) -> Any:
        self.ask(method, **params)
        answer = self.until(lambda each: each.get("id") == self._requests and "method" not in each)
        return answer["result"]

    def open(self, uri: str, text: str) -> None:
        item = {"uri": uri, "languageId": "", "version": 0, "text": text}
        self.send(method="textDocument/didOpen", params={"textDocument": item})
        self._diagnostics(uri, 0)

    def type(self, uri: str, version: int, position: Message, letter: str) -> None:
        change = {"range": {"start": position, "end": position}, "text": letter}
        params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}
        self.send(method="textDocument/didChange", params=params)
        self._diagnostics(uri, version)

    def _diagnostics(self, uri: str, version: int) -> None:
        self.until(
            lambda each: (
                each.get("method") == "textDocument/publishDiagnostics"
                and (each["params"]["uri"], each["params"].get("version")) == (uri, version)
            )
        )


def keystrokes(notation: Notation, text: str) -> Iterator[tuple[Message, str, Message, Message]]:
    """Where a letter is typed, the letter, the cursor after it, and a name further up."""
    lines = text.split("\n")
    blank = [number for number, line in enumerate(lines[:-1]) if not line]
    chance = random.Random(0)
    # From the bottom up, so that what is typed moves none of the later places.
    for line in sorted(chance.sample(blank[10:], 5), reverse=True):
        above = [number for number in blank if number < line]
        cursor = {"line": line, "character": 0}
        for letter in notation.typed:
            after = {**cursor, "character": cursor["character"] + 1}
            if letter == "\n":
                after = {"line": cursor["line"] + 1, "character": 0}
            hovered = chance.choice(above) - 2
            yield cursor, letter, after, {"line": hovered, "character": lines[hovered].rindex("C")}
            cursor = after


def measure(name: str, lines: int, folder: Path) -> str:
    notation = NOTATIONS[name]
    text = generate(notation, lines)
    uri, hard = (folder / f"large.{notation.suffix}").as_uri(), (folder / "hard.dl").as_uri()
    client = Client()
    client.request("initialize", capabilities={}, initializationOptions={"timeout": 3600})
    client.send(method="initialized", params={})
    client.open(hard, pigeonholes(14))
    start = time.perf_counter()
    client.open(uri, text)
    opening = time.perf_counter() - start

    times: dict[str, list[float]] = {"keystroke": [], "completion": [], "hover": []}

    def timed(what: str, action: Callable[..., Any], *args: Any, **params: Any) -> Any:
        start = time.perf_counter()
        result = action(*args, **params)
        times[what].append(1000 * (time.perf_counter() - start))
        return result

    def ask(what: str, position: Message) -> Any:
        method = f"textDocument/{what}"
        return timed(what, client.request, method, textDocument={"uri": uri}, position=position)

    offered = 0
    for version, (cursor, letter, after, name_at) in enumerate(keystrokes(notation, text), 1):
        timed("keystroke", client.type, uri, version, cursor, letter)
        offered += len(ask("completion", after)["items"])
        assert "class `" in ask("hover", name_at)["contents"]["value"]
        assert client.states[hard] == "checking", "the reasoner was not busy"
        if letter == " ":
            for method in AFTER_A_WORD:
                client.ask(f"textDocument/{method}", textDocument={"uri": uri})
        client.listen(PAUSE)
    assert offered
    client.request("shutdown")
    client.send(method="exit")
    client.server.wait()
    cells = [
        f"{ordered[len(ordered) // 2]:.0f} / {ordered[len(ordered) * 95 // 100]:.0f}"
        for ordered in map(sorted, times.values())
    ]
    return f"| {name} | {lines:,} | {opening:.1f} s | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lines", nargs="*", type=int, default=[10_000, 100_000])
    parser.add_argument("--syntax", choices=[*NOTATIONS, "all"], default="manchester")
    arguments = parser.parse_args()
    print("Milliseconds: median / 95th percentile.\n")
    print(
        "| syntax | lines | opening | keystroke | completion | hover |\n|---|--:|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for name in NOTATIONS if arguments.syntax == "all" else [arguments.syntax]:
            for lines in arguments.lines:
                print(measure(name, lines, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
