"""The settings of a command: its flags on top of the project file."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Sequence

from owltally.workspace.folders import workspace
from owltally.workspace.project import Project, project_in
from owltally.workspace.settings import Settings

DEFAULT_TIMEOUT = 300.0


def settings_for(options: Namespace, file: str) -> Settings:
    """Raises `BadProject`."""
    return settings_in(options, project_in(os.path.dirname(file)), workspace([file]))


def settings_in(options: Namespace, project: Project | None, folders: Sequence[str]) -> Settings:
    """Where a flag and the project file disagree about a code, the flag wins."""
    given = project or Project("")
    ignore = frozenset(getattr(options, "ignore", ()))
    fail_on = frozenset(getattr(options, "fail_on", ()))
    return Settings(
        options.timeout or given.timeout or DEFAULT_TIMEOUT,
        getattr(options, "ignore_imports", False),
        tuple(dict.fromkeys([*folders, *([project.folder] if project else [])])),
        ignore=ignore | (given.ignore - fail_on),
        fail_on=fail_on | (given.fail_on - ignore),
        project=project,
        mends_modules=True,
        since=getattr(options, "since", None),
    )
