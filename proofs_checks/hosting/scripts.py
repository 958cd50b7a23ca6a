"""A Python program under the same watch for ready-made solvers that a function is under.

The watch slows each start, so only a program that may need it gets it.
"""

import os
import re
import runpy
import sys
from collections.abc import Mapping
from pathlib import Path

from fairgraph.alarms import Alarm
from proofs_checks.hosting.borrowing import BorrowingWatch
from proofs_checks.hosting.terms import Confinement, Delegated

# The program's exit status is its own to choose, so the finding is left in a file.
_FINDING = ".borrowed"


def may_borrow(files: Mapping[str, bytes], confinement: Confinement) -> bool:
    """Whether some Python file names a package with a forbidden function, or imports unseen."""
    packages = {name.partition(".")[0] for name in confinement.forbidden}
    pattern = "|".join(map(re.escape, [*packages, "importlib", "__import__"])).encode()
    sources = (contents for path, contents in files.items() if path.endswith(".py"))
    return bool(packages) and any(re.search(pattern, source) for source in sources)


def watched_command(script: str, confinement: Confinement) -> list[str]:
    """The command line that runs a script under the watch."""
    return [sys.executable, "-X", "utf8", "-P", "-m", __name__, script, *confinement.forbidden]


def raise_if_borrowed(folder: str) -> None:
    """Raise `Delegated` if a script that ran in this folder called a forbidden function."""
    finding = Path(folder, _FINDING)
    if finding.is_file():
        raise Delegated(finding.read_text("utf-8", "replace")[:200])


def _run(script: str, *forbidden: str) -> None:
    finding = Path(_FINDING).resolve()
    watch = BorrowingWatch(forbidden)
    sys.argv = [script]
    sys.path.insert(0, os.path.dirname(os.path.abspath(script)))

    def look() -> bool:
        watch.look()
        return False

    try:
        with Alarm(look), watch:  # it never rings, and serves for its ticks
            runpy.run_path(script, run_name="__main__")
    finally:
        if watch.borrowed is not None:
            finding.write_text(watch.borrowed, "utf-8")


if __name__ == "__main__":
    _run(*sys.argv[1:])
