"""What a run records about the software that made it. It holds no path and no user name."""

import json
import platform
import re
import subprocess
from functools import cache
from importlib import metadata
from pathlib import Path

from verification.results import Environment


@cache
def environment() -> Environment:
    requirements = [line for line in metadata.requires("qlw") or [] if "extra ==" not in line]
    names = sorted(re.split(r"[^\w.-]", line)[0].lower() for line in requirements)
    return Environment(
        version=metadata.version("qlw"),
        commit=_checkout_commit() or _installed_commit(),
        python=platform.python_version(),
        platform=f"{platform.system()} {platform.machine()}",
        packages={name: metadata.version(name) for name in names},
    )


def _checkout_commit() -> str | None:
    root = Path(__file__).parents[2]
    if not (root / ".git").exists():
        return None
    command = ["git", "describe", "--always", "--abbrev=40", "--exclude=*", "--dirty=-modified"]
    try:
        return subprocess.check_output(
            command, cwd=root, text=True, stderr=subprocess.DEVNULL
        ).strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def _installed_commit() -> str | None:
    """pip records the commit of a package that it installs from a git URL."""
    origin = json.loads(metadata.distribution("qlw").read_text("direct_url.json") or "{}")
    commit: str | None = origin.get("vcs_info", {}).get("commit_id")
    return commit
