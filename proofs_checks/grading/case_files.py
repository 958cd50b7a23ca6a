"""An assignment's cases as ``.in`` and ``.ans`` files, for an online judge."""

import json
import logging
from collections.abc import Iterator
from typing import Any, NamedTuple

from fairgraph.errors import InputError
from proofs_checks.grading.assignment import Assignment, SolverAssignment
from proofs_checks.grading.exams.solver_parts import SolverParts
from proofs_checks.grading.setting import solver_parts


class CaseFiles(NamedTuple):
    """One case of a part, with the stem of its two files and their texts."""

    part: str
    stem: str
    given: str
    answer: str


def case_files(assignment: Assignment, seed: int) -> Iterator[CaseFiles]:
    """The cases that `grade` uses with this seed.

    Raises
    ------
    InputError
        If it is a reduction, or a program's answers cannot be written without a reference.
    """
    if not isinstance(assignment, SolverAssignment):
        raise InputError("a reduction is verified, so it has no inputs and answers to write")
    exam = solver_parts(assignment, seed)
    outputs = None
    if exam.spoken is not None and exam.reference is not None:
        outputs = {case: reply.output for case, reply in exam.ask_reference().items()}
    elif exam.spoken is not None:
        logging.getLogger(__name__).warning(
            "note: each answer is the plainest text that read takes for right; to have them "
            "exactly as the statement spells them, give the assignment a reference"
        )
    for part in exam.parts:
        for number, (case, key) in enumerate(part.keys.items(), 1):
            if exam.spoken is None:
                given, answer = _for_a_function(exam, case)
            else:
                given = exam.spoken.input_of(case)
                answer = outputs[case] if outputs else _spelled(exam, case, key)
            yield CaseFiles(part.name, f"{part.name}-{number:02}", given, answer)


def _spelled(exam: SolverParts, case: Any, key: Any) -> str:
    output = exam.right_output(case, key)
    if output is None:
        raise InputError(
            "read takes no plain spelling of an answer, so the assignment needs a reference "
            "program to write them"
        )
    return output


def _for_a_function(exam: SolverParts, case: Any) -> tuple[str, str]:
    """The arguments as JSON; for a graph or an instance, what `audit` gives a program."""
    try:
        given = json.dumps(case.arguments()) + "\n"
    except TypeError:
        given = case.text()
    return given, json.dumps(exam.subject.right_answer(case), default=list) + "\n"
