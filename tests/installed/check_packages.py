"""The self-contained .vsix files, as `make vsix` has left them. `make test-editors` runs this."""

import json
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import distributions

import pytest

from tests.conftest import CHECKOUT

EXTENSION = CHECKOUT / "vscode-extension"
sys.path.insert(0, str(EXTENSION / "packaging"))

from binaries import lacking  # noqa: E402
from pruning import imports_in, is_unused  # noqa: E402

PLATFORMS = tomllib.loads((EXTENSION / "packaging" / "platforms.toml").read_text())["platforms"]
ON_LINUX = pytest.mark.parametrize("package", ["linux-x64"], indirect=True)
# Imported only on Windows, and built into its interpreter.
OF_WINDOWS = {"_winapi", "msvcrt", "nt", "winreg"}


@pytest.fixture(scope="module", params=PLATFORMS)
def package(request, tmp_path_factory):
    """Its platform, and the folder of its Python."""
    folder = tmp_path_factory.mktemp("a package")
    vsix = EXTENSION / f"owltally-{request.param}.vsix"
    assert vsix.stat().st_size < 100e6
    with zipfile.ZipFile(vsix) as archive:
        assert (
            f'TargetPlatform="{request.param}"' in archive.read("extension.vsixmanifest").decode()
        )
        for member in archive.infolist():
            (folder / archive.extract(member, folder)).chmod(member.external_attr >> 16 & 0o777)
    return request.param, folder / "extension" / "runtime"


def test_every_library_that_is_loaded_is_there_or_is_the_systems(package):
    platform, runtime = package
    assert list(lacking(runtime, PLATFORMS[platform]["system"])) == []
    assert list(lacking(runtime, "nothing of the system")) != []


def test_no_module_that_owltally_names_was_pruned(package):
    packages = package[1] / "packages"
    named = {module for module, _ in imports_in(packages)}
    assert {"asyncio", "ortools.linear_solver", "pyoxigraph"} <= named
    for module in named:
        first, *rest = module.split(".")
        if first in sys.stdlib_module_names:
            assert not is_unused(first), module
        else:
            path = packages.joinpath(first, *rest)
            assert path.is_dir() or list(path.parent.glob(f"{path.name}.*")), module


def test_each_part_is_pinned_and_has_a_licence_that_asks_nothing_of_users(package):
    runtime = package[1]
    pins = (CHECKOUT / "constraints.txt").read_text().split()
    for each in distributions(path=[str(runtime / "packages")]):
        assert each.name == "owltally" or f"{each.name}=={each.version}" in pins
    listing = (runtime / "licences" / "README.txt").read_text()
    assert "Python-2.0" in listing and "GPL" not in listing
    names = [file.name for file in runtime.rglob("*")]
    assert not list(filter(re.compile(r"(lib)?(readline|gfortran|quadmath|gcc|gdbm)").match, names))


@ON_LINUX
def test_every_import_statement_works(package):
    runtime = package[1]
    statements = {
        f"from {module} import {name}" if name else f"import {module}"
        for module, name in imports_in(runtime / "packages")
        if not module.startswith(("owltally", "__future__")) and module not in OF_WINDOWS
    }
    program = "\n".join(sorted(statements))
    subprocess.run([runtime / "bin" / "python", "-c", program], env={}, check=True)


@ON_LINUX
def test_it_finds_what_the_checkout_does_whatever_the_environment_says(package, tmp_path, examples):
    def findings(python, **options):
        command = [python, "-m", "owltally", "check", "--format", "json", examples]
        done = subprocess.run(command, capture_output=True, text=True, **options)
        assert (done.returncode, done.stderr) == (1, "")
        reports = map(json.loads, done.stdout.splitlines())
        return {it["file"]: (it["verdict"], [f["code"] for f in it["findings"]]) for it in reports}

    (tmp_path / "pickle.py").write_text("raise SystemExit('the project was imported')")
    misleading = {"PYTHONHOME": "/nowhere", "PYTHONPATH": str(tmp_path)}
    built_in = findings(package[1] / "bin" / "python", cwd=tmp_path, env=misleading)
    assert built_in == findings(sys.executable)
