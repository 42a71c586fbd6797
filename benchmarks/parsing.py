"""Times the Manchester parser: a first parse, and a keystroke up to the syntax problems.

python benchmarks/parsing.py             generated files of 10,000 and 100,000 lines
python benchmarks/parsing.py FILE...     your own files
"""

from __future__ import annotations

import random
import sys
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import decode

# Typed letter by letter, so most keystrokes leave the text broken or a name undeclared.
TYPED = (
    "\nClass: Canoe\n    SubClassOf: p3 min 2 (C7 or Seat)\n",
    '\nIndividual: tom\n    Annotations: rdfs:label "Tom"\n',
    "\nDataProperty: weight\n",
)


def generate(lines: int) -> str:
    chance = random.Random(lines)
    classes = lines // 5
    frames = ["Prefix: : <http://example.org/bench#>\nOntology: <http://example.org/bench>"]
    frames += [f"ObjectProperty: p{number}" for number in range(20)]
    for number in range(classes):
        a, b, c = (f"C{chance.randrange(classes)}" for _ in range(3))
        frames.append(
            f'Class: C{number}\n    Annotations: rdfs:label "class {number}"@en\n'
            f"    SubClassOf: {a},\n        p{chance.randrange(20)} some ({b} and not {c})\n"
        )
    return "\n".join(frames)


def keystrokes(text: str) -> Iterator[str]:
    chance = random.Random(0)
    for typed in TYPED * 3:
        place = text.rfind("\n", 0, chance.randrange(len(text) // 10, len(text)))
        for count in range(1, len(typed) + 1):
            yield text[:place] + typed[:count] + text[place:]
        yield text


def measure(name: str, text: str) -> str:
    parser = Parser()
    start = time.process_time()
    axioms = len(parser.parse(text).statements)
    first = time.process_time() - start
    times = []
    for edited in keystrokes(text):
        start = time.process_time()
        len(parser.parse(edited).problems)
        times.append(1000 * (time.process_time() - start))
    times.sort()
    tracemalloc.start()
    len(Parser().parse(text).statements)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    median, slow = times[len(times) // 2], times[len(times) * 95 // 100]
    return (
        f"| {name} | {len(text) / 1e6:.1f} MB | {axioms:,} | {first:.2f} s | {peak / 1e6:.0f} MB "
        f"| {median:.1f} ms | {slow:.1f} ms |"
    )


def main(paths: list[str]) -> None:
    Parser().parse(generate(10))  # loads the grammar
    print("| file | size | statements | first parse | peak memory | keystroke, median | p95 |")
    print("|---|---|---|---|---|---|---|")
    for path in map(Path, paths):
        print(measure(path.name, decode(path.read_bytes()).text), flush=True)
    for lines in () if paths else (10_000, 100_000):
        print(measure(f"{lines:,} lines", generate(lines)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
