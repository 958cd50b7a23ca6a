"""Writes the manual's page on each subject, and the two tables of their front page.

To renew them after a change to a check, run this in the project's folder:

python -m proofs_checks.theorems.markdown
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path

from proofs_checks.theorems.engine.check import Check
from proofs_checks.theorems.registry import CHECKS, RESULTS

FRONT_PAGE = Path("docs/results/theorems.md")
FOLDER = FRONT_PAGE.with_suffix("")

_MARKER = "<!-- {} is written by: python -m proofs_checks.theorems.markdown -->"
_SHORT_OF_A_PROOF = {
    "symbolic": "lemmas for all sizes",
    "bounded": "every small instance",
    "counterexample": "exact examples",
}
_HEADINGS = {
    "symbolic": ("Lemmas", "Each is one step of an argument, and holds for all sizes."),
    "bounded": ("Checks on small instances", "Each covers its scope, and proves nothing beyond."),
    "counterexample": ("Counterexamples", "Each is one instance, worked out exactly."),
}


def pages(root: Path) -> dict[Path, str]:
    """The text that each page under a project's folder should have."""
    front = (root / FRONT_PAGE).read_text(encoding="utf-8")
    front = _with_table(front, "The table of results", _results())
    front = _with_table(front, "The table of subjects", _subjects())
    written = {root / FRONT_PAGE: front}
    for subject, checks in _by_subject().items():
        written[root / FOLDER / f"{subject}.md"] = "\n".join(_subject_page(subject, checks)) + "\n"
    return written


def _with_table(page: str, name: str, rows: Iterable[str]) -> str:
    marker = _MARKER.format(name) + "\n\n"
    table = "".join(f"{row}\n" for row in rows)
    return re.sub(re.escape(marker) + r"(\|.*\n)*", lambda _: marker + table, page)


def _subject(check: Check) -> str:
    """The name of the folder that holds a check."""
    return Path(check.file).parent.name


def _by_subject() -> dict[str, list[Check]]:
    """Each subject's checks. The subjects follow the order of the paper."""
    subjects: dict[str, list[Check]] = {}
    for check in CHECKS.values():
        subjects.setdefault(_subject(check), []).append(check)

    def first_result(subject: str) -> int:
        return min([*RESULTS].index(check.results[0]) for check in subjects[subject])

    return {subject: subjects[subject] for subject in sorted(subjects, key=first_result)}


def _introduction(subject: str) -> tuple[str, str]:
    """The title and the words with which a subject's package opens, before its list of files."""
    docstring = import_module(f"proofs_checks.theorems.{subject}").__doc__ or ""
    title, _, rest = docstring.partition("\n")
    return title.removesuffix("."), rest.partition("\n- `")[0].strip()


def _checks_on(key: str) -> list[Check]:
    return [check for check in CHECKS.values() if key in check.results]


def _table(*headings: str) -> list[str]:
    return [_row(*headings), _row(*["---"] * len(headings))]


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _results() -> Iterator[str]:
    yield from _table("result", "says", "how far")
    for key, result in RESULTS.items():
        yield _row(result.title, result.says, _how_far(key))


def _how_far(key: str) -> str:
    checks = _checks_on(key)
    theorems = [check for check in checks if check.kind == "induction"]
    if not theorems:
        kinds = dict.fromkeys(_SHORT_OF_A_PROOF[check.kind] for check in checks)
        return f"[checked]({FOLDER.name}/{_subject(checks[0])}.md): {'; '.join(kinds)}"
    links = [f"[`{each.name}`]({FOLDER.name}/{_subject(each)}.md#{each.name})" for each in theorems]
    reach = f"**proved for all sizes**: {', '.join(links)}"
    if RESULTS[key].code[0].startswith("reductions/"):
        reach = f"the reduction is {reach}"  # That its source problem is hard is cited.
    if cited := dict.fromkeys(fact for check in theorems for fact in check.cited):
        reach += f", given {' and '.join(cited)}"
    return reach


def _subjects() -> Iterator[str]:
    yield from _table("subject", "theorems", "other checks")
    for subject, checks in _by_subject().items():
        theorems = sum(check.kind == "induction" for check in checks)
        link = f"[{_introduction(subject)[0]}]({FOLDER.name}/{subject}.md)"
        yield _row(link, str(theorems), str(len(checks) - theorems))


def _subject_page(subject: str, checks: Sequence[Check]) -> Iterator[str]:
    title, words = _introduction(subject)
    yield from (f"# {title}", "", _MARKER.format("This page"), "", words, "")
    yield f"The checks are in `proofs_checks/theorems/{subject}/`. The front page explains"
    yield f"[how to read a statement](../{FRONT_PAGE.name}#reading-a-statement)."
    yield from ("", *_table("result", "the code", "run its checks"))
    for key, result in RESULTS.items():
        if any(key in check.results for check in checks):
            yield _row(result.title, _code(result.code), f"`fairgraph prove {key}`")
    for check in checks:
        if check.kind == "induction":
            yield from _theorem(check)
    for kind, (heading, meaning) in _HEADINGS.items():
        of_kind = [check for check in checks if check.kind == kind]
        if of_kind:
            yield from ("", f"## {heading}", "", meaning, "")
            yield from _table("check", "statement", "scope")
            yield from (_row(f"`{each.name}`", each.statement, each.scope()) for each in of_kind)


def _theorem(check: Check) -> Iterator[str]:
    yield from ("", f"## {check.name}", "", check.statement, "")
    yield f"Scope: {check.scope()}. The proof is in `{Path(check.file).name}`. The kernel saw this:"
    yield from ("", "```text", check.formal(), "```")


def main() -> None:
    """Write the pages afresh, and remove that of a subject that is gone."""
    written = pages(Path())
    FOLDER.mkdir(exist_ok=True)
    for path in set(FOLDER.glob("*.md")).difference(written):
        path.unlink()
    for path, text in written.items():
        path.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
