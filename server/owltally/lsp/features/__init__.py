"""The handlers of the language features. They convert positions and call `owltally.language`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from owltally.lsp.features import (
    colouring,
    completion,
    formatting,
    hierarchy,
    hints,
    hover,
    navigation,
    outline,
    renaming,
)

if TYPE_CHECKING:
    from owltally.lsp.server import Server


def register(server: Server) -> None:
    for feature in (
        colouring,
        completion,
        formatting,
        hierarchy,
        hints,
        hover,
        navigation,
        outline,
        renaming,
    ):
        feature.register(server)
