import random

import pytest
from owltally.pipeline.checker import Checker
from owltally.workspace.settings import Settings

HEADER = "Prefix: : <http://e.org/#>\nOntology: <http://e.org/{}>\n"
DECLARATIONS = "ObjectProperty: r\nClass: A\nClass: B\nClass: C\nClass: D\nIndividual: a\n"


def random_frame(rng):
    one, other = rng.sample("ABCD", 2)
    return rng.choice(
        [
            f"Class: {one} SubClassOf: {other}",
            f"Class: {one} DisjointWith: {other}",
            f"Class: {one} SubClassOf: r min {rng.randint(1, 4)} {other}",
            f"Class: {one} SubClassOf: r max {rng.randint(0, 3)}",
            f"Individual: a Types: {one}",
            f"Class: {one} SubClassOf: r some (",
            "# a comment",
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_series_of_edits_gives_the_findings_of_a_fresh_check(tmp_path, seed):
    rng = random.Random(seed)
    main, upper = tmp_path / "main.omn", tmp_path / "upper.omn"
    heads = {
        main: HEADER.format("main") + "Import: <upper.omn>\n",
        upper: HEADER.format("upper") + DECLARATIONS,
    }
    frames = {main: ["Class: A SubClassOf: r min 2 B"], upper: ["Class: A SubClassOf: r max 1"]}
    warm, conflicts = Checker(str(main)), 0
    for _ in range(40):
        edited = frames[rng.choice([main, main, upper])]
        if len(edited) > rng.randint(2, 7):
            edited.pop(rng.randrange(len(edited)))
        else:
            edited.insert(rng.randint(0, len(edited)), random_frame(rng))
        texts = {str(path.resolve()): heads[path] + "\n".join(frames[path]) for path in heads}
        fresh = Checker(str(main))
        warm.loader.store.buffers = fresh.loader.store.buffers = texts
        report = warm.check(Settings())
        assert report == fresh.check(Settings())
        assert "internal-error" not in {each.code for each in report.findings}
        conflicts += len(report.conflicts)
    assert conflicts
