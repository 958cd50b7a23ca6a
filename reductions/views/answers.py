"""The answer of ``reduce --solve``, in words and as JSON."""

from dataclasses import dataclass
from typing import Any

from fairgraph.model.numbers import shown, to_json
from reductions.formats.questions import size_field
from reductions.problems import IndependentSetGap, Ranking, Source
from reductions.problems.base import is_built_in, title_of
from reductions.reduction import Reduction
from reductions.solving import Answer
from reductions.structures.lists import is_integer


@dataclass(frozen=True)
class Finding:
    """A solved reduction. If the source maximises, `size` is what to compare its optimum with.

    If the reduction `is_users_own`, only a witness that is checked on the source can be trusted.
    """

    reduction: Reduction[Any]
    source: Source
    target: Source
    found: Answer
    size: int | None = None
    is_users_own: bool = False

    @property
    def _value(self) -> int | None:
        numbers = self.found.numbers
        return len(numbers) if self.source.maximises and numbers is not None else None

    @property
    def answer(self) -> bool | None:
        """Yes, no, or None if that is not known."""
        if not self.source.maximises or self.size is None:
            return self.found.answer
        if self._value is None:
            return None
        return self._value >= self.size or (False if self.found.answer else None)

    @property
    def _witness_settles(self) -> bool:
        """A checked witness proves a yes, whatever found it. It does not prove an optimum."""
        if self.reduction.flips:  # then the witness is that of a no
            return False
        return bool(self.answer) and (self.size is not None or not self.source.maximises)

    @property
    def _is_checked_on_source(self) -> bool:
        return self._witness_settles and self.found.numbers is not None

    @property
    def _assumes_reduction(self) -> bool:
        return self.is_users_own and self.answer is not None and not self._is_checked_on_source

    def headline(self) -> str:
        """The answer in a sentence, and another if it takes a user's reduction on trust."""
        words = self._answer_in_words()
        if self._assumes_reduction:
            words += " That holds only if the reduction is right, which 'fairgraph verify' tests."
        return words

    def _answer_in_words(self) -> str:
        source, answer, numbers = self.source, self.answer, self.found.numbers
        if answer is None:
            return f"Unknown: {self.found.message or 'the reduction has no backward map'}."
        if self._value is not None:
            noun = "matching" if is_built_in(type(source)) else "witness"
            if answer and self.size:
                return f"Yes: there is a {noun} of size {self.size}."
            return f"{'The' if answer else 'No: the'} largest {noun} has size {self._value}."
        if answer and isinstance(source, IndependentSetGap) and len(numbers or ()) < source.size:
            gave = "" if numbers is None else f", and gave one of size {len(numbers)}"
            return (
                f"Yes, up to the gap: a ranking of {source.size} vertices promises an independent "
                f"set of size {source.promised_size}{gave}."
            )
        return f"{'Yes' if answer else 'No'}: {source.answer_in_words(answer)}."

    def __str__(self) -> str:
        found, is_ranking = self.found, isinstance(self.target, Ranking)
        lines = [self.headline()]
        if isinstance(witness := found.witness, dict):
            witness = [f"{name}: {value}" for name, value in witness.items()]
        if witness is not None:
            lines.append(f"Witness: {', '.join(map(str, witness)) or 'empty'}")
        title = "Instance" if is_ranking else f"Target ({title_of(type(self.target))})"
        lines.append(f"{title}: {shape_of(self.target) or self.target}.")
        if self.reduction.flips and self.answer is not None:
            of_target = "no" if self.answer else "yes"
            lines.append(f"The target's answer is {of_target}, and the reduction flips it.")
        method = f"The method {found.method}"
        if self._is_checked_on_source:
            solved = "a ranking; its witness is" if is_ranking else "a witness; carried back, it is"
            lines.append(f"{method} found {solved} checked on the input.")
        elif self._witness_settles:
            lines.append(
                f"{method} solved the target. With no backward map, the input is unchecked."
            )
        elif self.answer is not None and found.exact:
            lines.append(f"{method} shows it in exact arithmetic.")
        elif self.answer is not None:
            lines.append("HiGHS shows it in floating point, with no exact proof.")
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Any]:
        """The document of ``reduce --solve --json``."""
        found, answer, instance = self.found, self.answer, self.found.instance
        extras = {} if self._value is None else {"value": self._value}
        if answer and isinstance(self.source, IndependentSetGap):
            extras["promised_size"] = self.source.promised_size
        if found.solution is not None:
            status: str = found.solution.status
        elif found.answer is None:
            status = "unknown"
        else:
            status = "infeasible" if found.target_witness is None else "feasible"
        return {
            "reduction": self.reduction.name,
            "chain": self.reduction.name.split(","),
            "answer": answer,
            "witness": None if answer is False else _plain(found.witness),
            **extras,
            "target": {"problem": title_of(type(self.target))} | _measures(self.target),
            "target_witness": found.target_witness,
            "instance": instance and _measures(self.target),
            "status": status,
            "method": found.method,
            "exact": found.exact or self._is_checked_on_source,
            "assumes_reduction": self._assumes_reduction,
            "ranking": None if found.solution is None else found.solution.ranking,
        }


def goal_of(question: Source) -> int | float | str | None:
    """For a ranking, the least value that counts as a yes, as JSON has it. Else None."""
    if isinstance(question, Ranking) and question.goal is not None:
        return to_json(question.goal)
    return None


def _measures(question: Source) -> dict[str, Any]:
    measures: dict[str, Any] = dict(question.size_measures())
    if isinstance(question, Ranking):
        measures["delta"] = question.instance.delta
        if question.goal is not None:
            measures["goal"] = goal_of(question)
    elif field := size_field(type(question)):
        measures[field] = getattr(question, field)
    return measures


def shape_of(question: Source) -> str:
    """How large a question is, in a line. Empty if its problem has no measures."""
    signs = {"delta": "Δ =", "size": "K =", "colours": "K ="}
    parts = []
    for name, number in _measures(question).items():
        if name == "total":  # a gadget's total is to be read digit by digit
            parts.append(f"total {shown(number)}")
        else:
            text = number if isinstance(number, str) else f"{number:,}"
            parts.append(f"{signs.get(name, name)} {text}")
    return ", ".join(parts)


def _plain(named: Any) -> Any:
    """Names as JSON has them."""
    if isinstance(named, dict):
        return {str(name): _plain(value) for name, value in named.items()}
    if isinstance(named, list | tuple):
        return list(map(_plain, named))
    if named is None:
        return None
    return int(named) if is_integer(named) else str(named)
