"""The tables of docs/results/theorems.md. To renew them after a change to the checks:

python -m proofs_checks.theorems.markdown docs/results/theorems.md
"""

import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from proofs_checks.theorems.engine.check import Check
from proofs_checks.theorems.registry import CHECKS, RESULTS

_MARKER = "<!-- {} is written by: python -m proofs_checks.theorems.markdown PAGE -->\n"
_SHORT_OF_A_PROOF = {
    "symbolic": "lemmas for all sizes",
    "bounded": "every small instance",
    "counterexample": "exact examples",
}


def _checks_on(key: str) -> list[Check]:
    return [check for check in CHECKS.values() if key in check.results]


def _home(check: Check) -> str:
    """The result under which a check is stated: its first, but a formal one if it has one."""
    return min(check.results, key=lambda key: RESULTS[key].says.endswith("(informal)"))


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _how_far(key: str) -> str:
    checks = _checks_on(key)
    if proofs := [check for check in checks if check.kind == "induction"]:
        cited = " and ".join(dict.fromkeys(fact for check in proofs for fact in check.cited))
        names = _code(check.name for check in proofs)
        # Of a result on hardness, the machine proves the reduction; the rest is cited.
        what = "the reduction is " * RESULTS[key].code[0].startswith("reductions/")
        return f"{what}**proved for all sizes**: {names}" + (f", given {cited}" if cited else "")
    kinds = dict.fromkeys(_SHORT_OF_A_PROOF[check.kind] for check in checks)
    return "checked: " + "; ".join(kinds)


def _overview() -> Iterator[str]:
    yield from (_row("result", "says", "how far"), _row(*["---"] * 3))
    for key, result in RESULTS.items():
        yield _row(result.title, result.says, _how_far(key))


def _every_check() -> Iterator[str]:
    for key, result in RESULTS.items():
        here = [check for check in _checks_on(key) if _home(check) == key]
        others = _code(check.name for check in _checks_on(key) if check not in here)
        run = f"Run: `fairgraph prove {key}`" + (f", which includes {others}." if others else ".")
        yield from ("", f"### {result.title}: {result.says}", "")
        yield f"Code: {_code(result.code)}. {run}"
        if here:
            yield from ("", _row("check", "kind", "statement", "scope"), _row(*["---"] * 4))
        for check in here:
            yield _row(f"`{check.name}`", check.kind, check.statement, check.scope())


def with_tables(page: str) -> str:
    """A page with its opening table, and all after its last marker, written afresh."""
    first, last = _MARKER.format("This table"), _MARKER.format("The rest")
    overview = first + "\n" + "\n".join(_overview()) + "\n"
    page = re.sub(re.escape(first) + r"\n(\|.*\n)*", lambda _: overview, page)
    return page[: page.index(last)] + last + "\n".join(_every_check()) + "\n"


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_tables(path.read_text(encoding="utf-8")), encoding="utf-8")
