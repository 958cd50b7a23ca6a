"""While a proof is being written, Python may not quietly change what a formula says.

Z3's Python terms have two traps. Asked whether ``a == b`` is true, they compare the two sides as
text, so ``and``, ``or``, ``not``, ``in``, ``if`` and a chained ``==`` each drop a part of a
formula. And they round a number that does not fit: 0.5 becomes 0 where an integer is expected. The
kernel would then prove what it was handed, which is not what the author wrote.

Inside `strict_terms` both are errors. Outside it, and in other threads, Z3 behaves as ever.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, NoReturn

import z3

from proofs_checks.theorems.engine.judge import Term

_is_strict = ContextVar("is_strict", default=False)

# A float with more digits than this was not typed, but computed and rounded, as 1 / 3 is.
_MOST_DIGITS = 12


class Miswritten(TypeError):
    """Python code used a term in a way that would change a formula in silence."""


@contextmanager
def strict_terms() -> Iterator[None]:
    """A block, or a function, in which formulas are written.

    >>> a = z3.Int("a")
    >>> with strict_terms():
    ...     (a == a + 0) and (a < 0)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    proofs_checks.theorems.engine.strict.Miswritten: Python asks whether a == a + 0 is true...
    """
    token = _is_strict.set(True)
    try:
        yield
    finally:
        _is_strict.reset(token)


def _no_truth_value(_: Callable[..., bool], term: Term) -> NoReturn:
    raise Miswritten(
        f"Python asks whether {term} is true, which only a proof can say. In place of and, or, "
        "not, in, if, min, max or a chain such as a == b == c, write z3.And, z3.Or, z3.Not or z3.If"
    )


def _no_hash(_: Callable[..., int], term: Term) -> NoReturn:
    raise Miswritten(
        f"a set or a dict would compare {term} as text, not by its value; write z3.Or for 'in'"
    )


def _no_equality(_: Callable[..., bool], function: Term, other: object) -> NoReturn:
    raise Miswritten(f"== would compare the function {function} by name; apply it to arguments")


def _exact_real(real: Callable[..., Term], value: Any, ctx: Term = None) -> Term:
    if isinstance(value, float) and float(f"{value:.{_MOST_DIGITS}g}") != value:
        raise Miswritten(f"the float {value} has been rounded; write a Fraction")
    return real(value, ctx)


def _exact_cast(cast: Callable[..., Term], sort: Term, value: Any) -> Term:
    """A number that is not whole stays real, even beside an integer term."""
    if isinstance(value, float | Fraction) and value % 1 != 0:
        return z3.z3.RealVal(value, sort.ctx)
    return cast(sort, value)


def _replace(owner: object, name: str, strict: Callable[..., Any]) -> None:
    """Inside `strict_terms`, call `strict` in place of a function of Z3, which it is handed."""
    usual = getattr(owner, name)

    def either(*arguments: Any, **options: Any) -> Any:
        if _is_strict.get():
            return strict(usual, *arguments, **options)
        return usual(*arguments, **options)

    setattr(owner, name, either)


_replace(z3.ExprRef, "__bool__", _no_truth_value)
_replace(z3.ExprRef, "__hash__", _no_hash)
_replace(z3.FuncDeclRef, "__eq__", _no_equality)
_replace(z3.z3, "RealVal", _exact_real)
_replace(z3.ArithSortRef, "cast", _exact_cast)
