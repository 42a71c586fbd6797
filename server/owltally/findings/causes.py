"""Errors that come from the machine and not from a bug, and what to do about them."""

from __future__ import annotations

import errno
import re
import sys
from collections.abc import Iterator

_LIBRARIES = {"ortools": "OR-Tools", "pyoxigraph": "pyoxigraph", "numpy": "NumPy"}
_NO_MEMORY = re.compile(
    r"failed to map segment|cannot map zero-fill|cannot allocate memory|bad_alloc|"
    r"can't start new thread|paging file is too small",
    re.IGNORECASE,
)
_PACKAGES = {
    "libstdc++": "libstdc++6 on Debian and Ubuntu, libstdc++ elsewhere",
    "libgcc_s": "libgcc-s1 on Debian and Ubuntu, libgcc elsewhere",
    "libz": "zlib1g on Debian and Ubuntu, zlib elsewhere",
}


def is_lack_of_memory(error: BaseException) -> bool:
    return any(
        isinstance(each, MemoryError)
        or (isinstance(each, OSError) and each.errno == errno.ENOMEM)
        or (isinstance(each, ImportError | OSError | RuntimeError) and _NO_MEMORY.search(str(each)))
        for each in _chain(error)
    )


def missing_library(error: BaseException, platform: str = sys.platform) -> str | None:
    """If a library with native code would not load: which, why, and what to install."""
    if not isinstance(error, ImportError | OSError):
        return None
    name = next((each for each in _modules(error) if each in _LIBRARIES), None)
    if name is None:
        return None
    reason = " ".join(str(list(_chain(error))[-1]).split())[:200].rstrip(".")
    shared = re.search(r"([\w+.-]+?)\.so[\d.]*(?=: cannot open shared object)", reason)
    advice = f"Install it again: python -m pip install --force-reinstall {name}"
    if isinstance(error, ModuleNotFoundError):
        pass
    elif platform == "win32":
        advice = (
            "Install the Microsoft Visual C++ Redistributable, from "
            "https://aka.ms/vs/17/release/vc_redist.x64.exe"
        )
    elif shared and shared[1] in _PACKAGES:
        advice = f"Install the system's {shared[0]}: the package is {_PACKAGES[shared[1]]}."
    elif version := re.search(r"(GLIBC(XX)?|CXXABI)_[\d.]+", reason):
        library = "glibc" if version[1] == "GLIBC" else "libstdc++"
        advice = f"Install a newer {library}, one that has {version[0]}, or use a newer system."
    return f"{_LIBRARIES[name]} could not be loaded ({reason}). {advice}"


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    for _ in range(10):
        if error is None:
            return
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _modules(error: BaseException) -> Iterator[str]:
    """The top-level packages that the error names, or that were being imported."""
    if isinstance(error, ImportError):
        yield (error.name or "").partition(".")[0]
        yield from re.split(r"[/\\]", error.path or "")
    trace = error.__traceback__
    while trace is not None:
        if trace.tb_frame.f_code.co_name == "<module>":
            yield trace.tb_frame.f_globals.get("__name__", "").partition(".")[0]
        trace = trace.tb_next
