"""The checks are sorted by subject, and are found in their folders in the released order."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest

from proofs_checks import theorems
from proofs_checks.theorems import CHECKS
from proofs_checks.theorems.paper import IN_THE_PAPER

ROOT = Path(__file__).parents[3]
SUBJECTS = sorted({path.parent for path in Path(theorems.__file__).parent.glob("*/proof*.py")})
SUBJECTS = [folder for folder in SUBJECTS if folder.name != "engine"]

# Counterexamples that show why an assumption is made, and correct nothing in the paper.
NO_ERRATA = {
    "flow-needs-monge",
    "greedy-both-bounds",
    "fractional-vertex",
    "fractional-optimum",
    "lp-gap",
    "signed-price-fails",
}


def test_the_checks_keep_their_released_order():
    snapshot = json.loads((ROOT / "tests/released/63490fa.json").read_text(encoding="utf-8"))
    released = snapshot["proofs_checks.theorems:CHECKS"]["holds"]
    assert [name for name in CHECKS if name in released] == released


@pytest.mark.parametrize("folder", SUBJECTS, ids=lambda folder: folder.name)
def test_a_subjects_guide_names_only_files_that_are_there(folder):
    guide = import_module(f"{theorems.__name__}.{folder.name}").__doc__
    entries = re.findall(r"^- (`.*?`):", guide, re.M)
    named = {name for entry in entries for name in re.findall(r"`(\w+)`", entry)}
    assert named
    assert named <= {path.stem for path in folder.glob("*.py")}


def test_the_errata_quote_what_the_checks_find():
    page = (ROOT / "docs/results/errata.md").read_text(encoding="utf-8")
    quoted = dict(re.findall(r"^> `([\w-]+)`: (.*)\.$", page, re.M))
    on_the_paper = {
        check.name
        for check in CHECKS.values()
        if check.kind == "counterexample" and set(check.results) & set(IN_THE_PAPER)
    }
    assert on_the_paper - NO_ERRATA <= set(quoted)
    assert quoted == {name: CHECKS[name].run().detail for name in quoted}
