"""Which shared libraries a program or a library loads, in ELF, PE or Mach-O."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import lief

_NATIVE = re.compile(r".*\.(so(\.[\d.]+)?|dylib|dll|pyd|exe)")


def is_native(file: Path) -> bool:
    return file.name == "python" or _NATIVE.fullmatch(file.name) is not None


@cache
def libraries_of(file: Path) -> list[str]:
    """As the file names them: with a path in Mach-O, and in lower case in PE."""
    with file.open("rb") as stream:
        magic = stream.read(4)
    if magic == b"\x7fELF":
        quick = lief.ELF.ParserConfig()
        quick.parse_relocations = quick.parse_dyn_symbols = quick.parse_symtab_symbols = False
        return list(lief.ELF.parse(file, quick).libraries)
    if magic[:2] == b"MZ":
        return [name.lower() for name in lief.PE.parse(file).libraries]
    fat = lief.MachO.parse(file, lief.MachO.ParserConfig.quick)
    own = lief.MachO.LoadCommand.TYPE.ID_DYLIB
    return [each.name for each in fat.at(0).libraries if each.command != own]


def lacking(folder: Path, system: str) -> Iterator[tuple[Path, str]]:
    """Each file with a library that it loads, and that neither the folder nor the system has."""
    files = [file for file in sorted(folder.rglob("*")) if file.is_file() and is_native(file)]
    for file in files:
        for library in libraries_of(file):
            if not re.fullmatch(system, library) and not _is_in_reach(library, file, files):
                yield file, library


def _is_in_reach(library: str, of: Path, files: list[Path]) -> bool:
    """A wheel's own copies, in `.libs`, are not where the interpreter's modules look."""
    name = Path(library).name.lower()
    is_from_wheel = "packages" in of.parts
    return any(
        file.name.lower() == name and (is_from_wheel or "packages" not in file.parts)
        for file in files
    )
