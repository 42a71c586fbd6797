"""A tally as a small SVG: a row of needs over a row of places, and the places that are missing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from owltally.explain.model import Group, Picture
from owltally.explain.text import number, plural

WIDTH, HEIGHT, MARGIN = 480, 130, 12
BAR = 16
NEEDS_TOP, PLACES_TOP = 46, 68
MOST_CELLS = 48  # beyond this, a row is a bar drawn to scale
WIDEST_CELL = 88
NARROWEST_PART = 10
LETTER = 6.4  # a generous width for one character of a label

# An image cannot see the editor's theme, so it brings its own background.
_STYLE = """
.tally text{font:11px system-ui,sans-serif;fill:#24292f}
.tally .head{font-weight:600;font-size:12px}
.tally .card{fill:#f6f8fa;stroke:#d0d7de}
.tally .need{fill:#3b82d6}.tally .place{fill:#2f9e6e}.tally .over{fill:#d1242f}
.tally .none{fill:#d1242f;fill-opacity:.25;stroke:#d1242f;stroke-dasharray:3 2}
.tally .brace{fill:none;stroke:#8c959f}
@media (prefers-color-scheme:dark){
.tally text{fill:#e6edf3}.tally .card{fill:#22272e;stroke:#444c56}
.tally .over{fill:#ff7b72}.tally .none{stroke:#ff7b72}}
"""


def describe(picture: Picture) -> str:
    needed, available = _total(picture.needs), _total(picture.places)
    return (
        f"{number(needed)} needed, {number(available)} available, "
        f"{number(needed - available)} left over"
    )


def svg(picture: Picture) -> str:
    needed, available = _total(picture.needs), _total(picture.places)
    scale = _Scale(needed, available)
    left_over = f"{number(needed - available)} left over"
    shapes = [
        f'<rect class="card" x=".5" y=".5" width="{WIDTH - 1}" height="{HEIGHT - 1}" rx="6"/>',
        _text(MARGIN, 20, f"{number(needed)} {plural(needed, 'needs', 'need')} a place", "head"),
        _text(max(scale.x(needed), 260), 20, left_over, "head over", "end"),
        *_row(picture.needs, scale, NEEDS_TOP, "need"),
        *_labels(picture.needs, scale, NEEDS_TOP - 3, -1),
        *_row(picture.places, scale, PLACES_TOP, "place"),
        *scale.boxes(available, needed, PLACES_TOP, "none"),
        *_labels(picture.places, scale, PLACES_TOP + BAR + 3, 1),
        _text(MARGIN, HEIGHT - 10, f"{number(available)} {plural(available, 'place')}", "head"),
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="tally" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img"><title>{describe(picture)}</title>'
        f"<style>{_STYLE}</style>{''.join(shapes)}</svg>"
    )


class _Scale:
    """From counts to positions. What is left over stays visible, however small its share."""

    def __init__(self, needed: int, available: int) -> None:
        self.available = available
        self._spare = needed - available
        self._has_cells = needed <= MOST_CELLS
        self._width = min(WIDTH - 2 * MARGIN, needed * WIDEST_CELL)
        self._edge = self._width * (available / needed)
        if not self._has_cells and available:
            self._edge = min(max(self._edge, NARROWEST_PART), self._width - NARROWEST_PART)

    def x(self, count: int) -> float:
        if count < self.available:
            return MARGIN + self._edge * (count / self.available)
        share = (count - self.available) / self._spare
        return MARGIN + self._edge + (self._width - self._edge) * share

    def boxes(self, start: int, end: int, top: int, kind: str) -> Iterator[str]:
        step = 1 if self._has_cells else max(1, end - start)
        for first in range(start, end, step):
            left, right = self.x(first), self.x(first + step)
            yield (
                f'<rect class="{kind}" x="{left:.1f}" y="{top}" '
                f'width="{max(right - left - 2, 1):.1f}" height="{BAR}" rx="3"/>'
            )


def _total(groups: Sequence[Group]) -> int:
    return sum(group.count for group in groups)


def _extents(groups: Sequence[Group]) -> Iterator[tuple[Group, int, int]]:
    start = 0
    for group in groups:
        yield group, start, start + group.count
        start += group.count


def _row(groups: Sequence[Group], scale: _Scale, top: int, kind: str) -> Iterator[str]:
    """No need is drawn as the one too many: it could be any of them."""
    for _, start, end in _extents(groups):
        yield from scale.boxes(start, min(end, scale.available), top, kind)
        yield from scale.boxes(max(start, scale.available), end, top, kind)


def _labels(groups: Sequence[Group], scale: _Scale, edge: int, outwards: int) -> Iterator[str]:
    """Each under or over its group, pushed aside where a narrow group needs the room."""
    extents = [(g.label, scale.x(a), scale.x(b) - 2) for g, a, b in _extents(groups) if g.count]
    texts = _fitted([label for label, _, _ in extents])
    widths = [LETTER * (len(text) + 1) for text in texts]
    free = float(MARGIN)
    for index, (_, left, right) in enumerate(extents):
        latest = WIDTH - MARGIN - sum(widths[index:])
        start = max(free, min((left + right - widths[index]) / 2, latest))
        free = start + widths[index]
        yield (
            f'<path class="brace" d="M{left + 0.5:.1f} {edge - outwards}v{3 * outwards}'
            f'H{max(left, right) - 0.5:.1f}v{-3 * outwards}"/>'
        )
        baseline = edge + (15 if outwards > 0 else -6)
        yield _text((start + free) / 2, baseline, texts[index], anchor="middle")


def _fitted(labels: list[str]) -> list[str]:
    room = int((WIDTH - 2 * MARGIN) / LETTER) - len(labels)
    longest = room
    while longest > 2 and sum(min(len(label), longest) for label in labels) > room:
        longest -= 1
    return [label if len(label) <= longest else label[: longest - 1] + "…" for label in labels]


def _text(x: float, y: int, text: str, kind: str = "label", anchor: str = "start") -> str:
    legal = "".join(letter if letter.isprintable() else " " for letter in text)
    return f'<text class="{kind}" x="{x:.1f}" y="{y}" text-anchor="{anchor}">{escape(legal)}</text>'
