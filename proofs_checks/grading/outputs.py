"""The files that a class's grades become: a table, feedback to hand back, and Gradescope's."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

from proofs_checks.grading.grades import COLUMNS, Grade

_NOT_IN_A_FILE_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^\.')
_LONGEST_STEM = 60


def as_csv(grades: Sequence[Grade]) -> str:
    """A row for each grade. Text that a spreadsheet would run gets an apostrophe in front."""
    part_names = [part.name for part in grades[0].parts] if grades else []
    says_who = bool(part_names) or any(grade.id for grade in grades)
    rows = []
    for grade in grades:
        row = {column: getattr(grade, column) for column in COLUMNS}
        if says_who:
            row["id"] = grade.id
        if part_names:
            row |= {"earned": f"{grade.earned:g}", "points": f"{grade.points:g}"}
            row |= {part.name: f"{part.earned:g}" for part in grade.parts}
        if says_who:
            row["notes"] = "; ".join(grade.notes)
        rows.append({column: _inert(cell) for column, cell in row.items()})
    stream = io.StringIO()
    writer = csv.DictWriter(stream, rows[0] if rows else COLUMNS)
    writer.writeheader()
    writer.writerows(rows)
    # Excel reads UTF-8 only after a byte order mark. Without one, older scripts read on as before.
    is_plain = stream.getvalue().isascii() and not says_who
    return stream.getvalue() if is_plain else f"\ufeff{stream.getvalue()}"


def _inert(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{cell}" if is_formula else cell


def feedback_files(grades: Sequence[Grade]) -> Iterator[tuple[str, str]]:
    """The name and the text of each student's letter, and of each case that they get wrong."""
    for grade, stem in zip(grades, _stems(grades), strict=True):
        letter = grade.letter()
        if grade.attachment is not None:
            yield _NOT_IN_A_FILE_NAME.sub("_", grade.attachment.file), grade.attachment.text
        for part in grade.parts:
            if part.case is not None:
                ending, text = part.case
                letter += f"\nThe case for {part.name} is in {stem}.{part.name}{ending}"
                yield f"{stem}.{part.name}{ending}", text
        yield f"{stem}.txt", letter.rstrip("\n") + "\n"


def _stems(grades: Sequence[Grade]) -> Iterator[str]:
    """Two students may have one name, and a file system may ignore case."""
    names = [grade.name.casefold() for grade in grades]
    taken = set()
    for number, grade in enumerate(grades, 1):
        stem = grade.name[:_LONGEST_STEM]
        if grade.id and names.count(grade.name.casefold()) > 1:
            stem = f"{stem}_{grade.id}"
        stem = _NOT_IN_A_FILE_NAME.sub("_", stem)
        while stem.casefold() in taken:
            stem = f"{stem}_{number}"
        taken.add(stem.casefold())
        yield stem


def as_gradescope(grades: Sequence[Grade], points: float | None) -> dict[str, Any]:
    """Gradescope's ``results.json``, with a test for each part, and so many `points` in all.

    With no assignment there is a test for each file. The results are about one student, who must
    not gain by handing in a solver twice, so the total is the best score.

    References
    ----------
    https://gradescope-autograders.readthedocs.io/en/latest/specs/
    """
    best = max(grades, key=lambda grade: grade.score)
    if not best.parts:
        points = points or 1.0
        tests = [_test(each.name, each.score * points, points, each.feedback) for each in grades]
        return {"score": round(best.score * points, 6), "tests": tests}
    scale = 1 if points is None else points / best.points
    tests = [
        _test(part.name, part.earned * scale, part.points * scale, part.explain())
        for part in best.parts
    ]
    lines = [f"Note: {note}." for note in best.notes]
    if best.status in ("error", "delegated"):
        lines.append(best.feedback)
    return {"score": round(best.earned * scale, 6), "output": "\n".join(lines), "tests": tests}


def _test(name: str, score: float, most: float, output: str) -> dict[str, Any]:
    return {
        "name": name,
        "score": round(score, 6),
        "max_score": round(most, 6),
        "output": output,
        "status": "passed" if score == most else "failed",
    }
