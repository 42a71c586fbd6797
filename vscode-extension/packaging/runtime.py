"""Puts together a Python with owltally in it, for any platform of `platforms.toml`.

    python runtime.py PLATFORM WHEEL FOLDER

It needs micromamba, and a machine of one of those platforms, whose interpreter makes the byte code.
"""

from __future__ import annotations

import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
from importlib.metadata import distributions
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from binaries import is_native, lacking
from pruning import is_unused, unused_of_ortools

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent.parent
PINS = tomllib.loads((HERE / "platforms.toml").read_text("utf-8"))
PYTHON = f"python{PINS['python']}"
_HOSTS = {("linux", "x86_64"): "linux-x64", ("darwin", "arm64"): "darwin-arm64"}


def run(*command: str | Path) -> None:
    # micromamba cannot ask this machine which version of another system it is.
    subprocess.run(command, check=True, env={**os.environ, "CONDA_OVERRIDE_OSX": "12.0"})


def fetch(target: str) -> tuple[Path, dict[str, Path]]:
    """An environment of the pinned packages, and the folder of each as it was published.

    Files come from the latter: installing rewrites paths in them, which breaks macOS' signatures.
    """
    pins, prefix = PINS["platforms"][target], CHECKOUT / "build" / "interpreters" / target
    wanted = {pin.replace("=", "-") for pin in pins["conda"]}

    def folders() -> dict[str, Path]:
        records = {f.stem: json.loads(f.read_bytes()) for f in prefix.glob("conda-meta/*.json")}
        found = {name: Path(record["extracted_package_dir"]) for name, record in records.items()}
        return {
            name: folder for name, folder in found.items() if name in wanted and folder.is_dir()
        }

    if set(folders()) != wanted:
        if not shutil.which("micromamba"):
            sys.exit("The self-contained packages need micromamba on PATH, to fetch their Python.")
        shutil.rmtree(prefix, ignore_errors=True)
        source = ("--override-channels", "--channel", "conda-forge", "--platform", pins["subdir"])
        run("micromamba", "create", "-qy", "--no-deps", "--prefix", prefix, *source, *pins["conda"])
    return prefix, folders()


def compile_all(folder: Path, *options: str) -> None:
    """Unchecked, since unpacking a .vsix gives the sources other dates."""
    host = _HOSTS.get((sys.platform, platform.machine()))
    if host is None:
        sys.exit(f"The self-contained packages are built on {' or '.join(_HOSTS.values())}.")
    compiler = fetch(host)[0] / "bin" / PYTHON
    unchecked = ("--invalidation-mode", "unchecked-hash")
    run(compiler, "-I", "-m", "compileall", "-qj0", *unchecked, "-s", folder, *options, folder)


def copy(file: Path, folder: Path) -> None:
    """A link becomes a file: a .vsix holds none."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(file, folder / file.name)


def add_interpreter(python: Path, into: Path, is_windows: bool) -> None:
    """The `._pth` file makes it deaf to the environment, and to any other Python."""
    archive = PYTHON.replace(".", "")
    if is_windows:
        program, library, modules = Path("python.exe"), Path("Lib"), Path("DLLs")
        paths, list_of_paths = [f"{archive}.zip", "DLLs", "packages"], Path(f"{archive}._pth")
    else:
        program, library = Path("bin", PYTHON), Path("lib", PYTHON)
        modules, list_of_paths = library / "lib-dynload", Path("bin", "python._pth")
        paths = [f"../{archive}.zip", f"../{modules}", "../packages"]
    copy(python / program, into / program.parent)
    if not is_windows:
        (into / program).rename(into / "bin" / "python")
    (into / list_of_paths).write_text("".join(f"{path}\n" for path in paths))
    for module in (python / modules).iterdir():
        if is_native(module) and not is_unused(module.name):
            copy(module, into / modules)

    def left_out(folder: str, names: list[str]) -> list[str]:
        if Path(folder) != python / library:
            return ["__pycache__"]
        return [name for name in names if is_unused(name) or name == modules.name]

    with tempfile.TemporaryDirectory() as scratch:
        sources = Path(shutil.copytree(python / library, Path(scratch, "library"), ignore=left_out))
        compile_all(sources, "-b")
        for file in [each for each in sources.rglob("*.*") if each.is_file()]:
            if file.suffix != ".pyc":
                file.unlink()
        # Stored, not deflated: zlib is itself a module that has yet to be found.
        with ZipFile(into / f"{archive}.zip", "w") as zipped:
            for file in sorted(sources.rglob("*.pyc")):
                zipped.writestr(ZipInfo(file.relative_to(sources).as_posix()), file.read_bytes())


def add_packages(wheel: Path, tags: list[str], packages: Path) -> None:
    """OR-Tools comes without NumPy, pandas and protobuf: its native modules need none of them."""
    needs = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"][
        "dependencies"
    ]
    solvers = [each for each in needs if each.startswith("ortools")]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += [
        "--root-user-action=ignore",
        "--no-warn-conflicts",
        "--no-compile",
        "--only-binary=:all:",
    ]
    pip += [f"--target={packages}", f"--constraint={CHECKOUT / 'constraints.txt'}"]
    pip += [f"--python-version={PINS['python']}", *(f"--platform={tag}" for tag in tags)]
    run(*pip, *(each for each in needs if each not in solvers))
    shutil.rmtree(packages / "bin", ignore_errors=True)
    run(*pip, "--no-deps", wheel, *solvers)
    for folder in (packages / "bin", *unused_of_ortools(packages)):
        shutil.rmtree(folder)
    for pattern in ("*.pyi", "direct_url.json", "RECORD"):
        for file in list(packages.rglob(pattern)):
            file.unlink()
    compile_all(packages)


def add_libraries(conda: list[Path], system: str, into: Path, is_windows: bool) -> None:
    """Those that what is there loads, and so on."""
    places = ("Library/bin/*", "*") if is_windows else ("lib/*",)
    offered = {f.name.lower(): f for each in conda for place in places for f in each.glob(place)}
    while missing := {Path(name).name.lower(): file for file, name in lacking(into, system)}:
        for name, file in missing.items():
            if name not in offered:
                sys.exit(f"{file} loads {name}, which no package of platforms.toml has.")
            copy(offered[name], into if is_windows else into / "lib")


def add_licences(conda: dict[str, Path], into: Path) -> None:
    rows = []
    for name, folder in sorted(conda.items()):
        texts = shutil.ignore_patterns("*.DOCX", "*.RTF")
        shutil.copytree(folder / "info" / "licenses", into / "licences" / name, ignore=texts)
        rows.append((name, json.loads((folder / "info" / "index.json").read_bytes())["license"]))
    for each in sorted(distributions(path=[str(into / "packages")]), key=lambda each: each.name):
        stated = [*each.metadata.get_all("Classifier", ())]
        licences = [line.rpartition(":: ")[2] for line in stated if line.startswith("License")]
        licence = each.metadata["License-Expression"] or each.metadata["License"] or licences[0]
        rows.append((f"{each.name}-{each.version}", licence.splitlines()[0]))
    table = "".join(f"{name:44} {licence}\n" for name, licence in rows)
    notices = (HERE / "NOTICES.txt").read_text("utf-8")
    (into / "licences" / "README.txt").write_text(notices.format(table=table), "utf-8")


def assemble(target: str, wheel: Path, into: Path) -> None:
    pins, (_, conda) = PINS["platforms"][target], fetch(target)
    is_windows = target.startswith("win32")
    python = conda[pins["conda"][0].replace("=", "-")]
    shutil.rmtree(into, ignore_errors=True)
    add_interpreter(python, into, is_windows)
    add_packages(wheel, pins["wheels"], into / "packages")
    add_libraries(list(conda.values()), pins["system"], into, is_windows)
    add_licences(conda, into)


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in PINS["platforms"]:
        sys.exit(f"usage: runtime.py {{{','.join(PINS['platforms'])}}} WHEEL FOLDER")
    assemble(sys.argv[1], Path(sys.argv[2]), Path(os.path.abspath(sys.argv[3])))
