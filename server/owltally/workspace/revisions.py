"""Files as Git has them at a revision."""

from __future__ import annotations

import os
import subprocess

from owltally_grammars.text.decoding import Decoded, decode


class NoRevision(Exception):
    """The message says what is wrong, in the user's words."""


def commit_of(revision: str, file: str) -> str:
    """The commit that the revision names in the file's repository."""
    found = _git(file, "rev-parse", "--verify", "--end-of-options", revision + "^{commit}")
    if found.returncode:
        if _git(file, "rev-parse", "--git-dir").returncode:
            raise NoRevision(f"{file} is not in a Git repository that can be read")
        advice = "a shallow clone may lack it"
        raise NoRevision(f"the repository of {file} has no revision '{revision}'; {advice}")
    return found.stdout.decode().strip()


def text_at(commit: str, file: str) -> Decoded | None:
    """None if the commit has no such file. Raises `Unreadable`."""
    name = os.path.basename(os.path.realpath(file))
    found = _git(file, "cat-file", "blob", f"{commit}:./{name}")
    return None if found.returncode else decode(found.stdout)


def _git(file: str, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    # A partial clone would otherwise go to the network for what it lacks.
    environment = {**os.environ, "GIT_NO_LAZY_FETCH": "1"}
    command = ["git", "-C", os.path.dirname(os.path.realpath(file)), *arguments]
    try:
        return subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, env=environment, check=False
        )
    except (OSError, ValueError) as error:
        raise NoRevision(f"git could not be run: {error}") from None
