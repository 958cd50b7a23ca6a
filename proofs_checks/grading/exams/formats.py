"""How a case and its answer are written in an assignment's own format."""

import inspect
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from numbers import Number
from typing import Any

from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from fairgraph.model import Instance
from fairgraph.model.numbers import shown
from fairgraph.usercode import Misbehaved, describe_error, guarded
from proofs_checks.auditing.replies import Reply, misprint
from proofs_checks.auditing.subject import Question

_TEACHERS_SECONDS = 60
_WORDS_FOR_NO = "infeasible", "impossible", "IMPOSSIBLE", "Impossible", "-1", "NO", "No", "null"


@dataclass(frozen=True)
class ProgramFormat:
    """The teacher's `write` and `read`."""

    write: Callable[[Any], str]
    read: Callable[..., object]

    def input_of(self, case: Question) -> str:
        """What a program is given. Raises `InputError` if `write` fails."""
        try:
            with guarded("the assignment's write", _TEACHERS_SECONDS):
                text = self.write(_as_one(case))
        except (Misbehaved, LimitReached) as error:
            raise InputError(str(error)) from None
        if not isinstance(text, str):
            raise InputError(f"the assignment's write must return a text, not {shown(text)}")
        return text if text.endswith("\n") else f"{text}\n"

    def reply_in(self, output: str, case: Question) -> Reply:
        """The answer in what a program printed. Whatever `read` raises is the output's fault."""
        output = output.removeprefix("\ufeff").replace("\r\n", "\n")
        arguments = (output, _as_one(case)) if _takes_two(self.read) else (output,)
        try:
            with guarded("read", _TEACHERS_SECONDS):
                answer = self.read(*arguments)
                if isinstance(answer, Iterator):
                    answer = list(answer)
        except (Misbehaved, LimitReached) as error:
            cause = error.__cause__ if isinstance(error, Misbehaved) else None
            complaint = str(error) if cause is None else describe_error(cause, "")
            return misprint(output, f"the assignment's reader finds {complaint}")
        reply = case.read_returned(answer)
        if reply.fault is not None and reply.fault.kind == "malformed":
            return misprint(output, f"that is read as if it {reply.fault.message}")
        return reply

    def output_of(
        self, case: Question, answer: Any, totals: list[Any], is_right: Callable[[Reply], bool]
    ) -> str | None:
        """The first plain spelling of a right answer that `read` takes back, if there is one.

        A spelling may give the answer's `totals`, such as the value and the cost of a flow.
        """
        for output in _spellings(answer, totals):
            if is_right(self.reply_in(output, case)):
                return output
        return None


def _as_one(case: Question) -> Any:
    arguments = case.arguments()
    return arguments[0] if isinstance(arguments[0], Instance) else arguments


def _takes_two(function: Callable[..., object]) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return True
    except ValueError:  # a built-in function, such as int, may not tell
        pass
    return False


def _spellings(answer: Any, totals: list[Any]) -> Iterator[str]:
    """The totals alone; then the whole answer, counted from 0 or 1, under some first line."""
    if answer is None:
        yield from (f"{word}\n" for word in _WORDS_FOR_NO)
        return
    headings = [[total] for total in totals] + [totals, totals[::-1]]
    yield from (_line(heading) for heading in headings if heading)
    entries = answer[0] if isinstance(answer, tuple) else answer  # that is (amounts, cost)
    for first in (0, 1):
        rows: list[Any] = [[entry] if isinstance(entry, Number) else entry for entry in entries]
        rows = [[number + first for number in row] for row in rows]
        for heading in ["", _line([len(rows)]), *map(_line, filter(None, headings))]:
            if all(len(row) == 1 for row in rows):
                yield heading + _line(row[0] for row in rows)
            yield heading + "".join(map(_line, rows))
    yield json.dumps(answer, default=list) + "\n"


def _line(numbers: Iterable[object]) -> str:
    return " ".join(map(str, numbers)) + "\n"


def call_of(function: str, case: Any) -> str:
    """Python code that puts a case to a function."""
    arguments, lines, names = case.arguments(), [], []
    for argument in arguments:
        if isinstance(argument, Instance):
            lines.append("import fairgraph")
            names.append(f"fairgraph.Instance.from_dict({case.to_dict()})")
        elif hasattr(argument, "add_edges_from"):
            lines += [
                "import networkx as nx",
                f"graph = nx.{type(argument).__name__}()",
                f"graph.add_nodes_from({list(argument.nodes(data=True))})",
                f"graph.add_edges_from({list(argument.edges(data=True))})",
            ]
            names.append("graph")
        elif hasattr(argument, "tolist"):
            lines.append("import numpy as np")
            names.append(f"np.array({argument.tolist()})")
        else:
            names.append(repr(argument))
    return "\n".join([*lines, f"{function}({', '.join(names)})"]) + "\n"
