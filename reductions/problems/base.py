"""What a problem provides, so that a reduction from it or to it can be run and verified."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from random import Random
from typing import Any, ClassVar, Self

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import exact, shown, whole
from reductions.structures.lists import Orders, is_integer
from reductions.structures.program import CountProgram


def is_built_in(problem: type) -> bool:
    """Whether a problem is one of this package's."""
    return problem.__module__.startswith("reductions.")


class Source(ABC):
    """One question of some problem. A witness to the answer yes is a list of integers.

    A new problem needs `witness_fault` and `possible_witnesses` to be a reduction's target. To be
    verified as a source it needs `of_order` or `drawn` too. The rest has defaults.

    Attributes
    ----------
    problem_name
        What ``--from`` and ``--to`` call a built-in problem.
    family
        Says in words what `of_order` yields up to some order, which replaces ``{}``.
    default_order, largest_order
        How far `of_order` is followed unless the user says otherwise, and how far it can be.
    maximises
        True if the problem asks for the longest witness. A reduction must then preserve value.

    Examples
    --------
    >>> class Composite(Source):
    ...     def __init__(self, n):
    ...         self.n = n
    ...     def possible_witnesses(self):
    ...         return ([d] for d in range(self.n))
    ...     def witness_fault(self, witness):
    ...         divisors = [[d] for d in range(2, self.n) if self.n % d == 0]
    ...         return None if list(witness) in divisors else "it is no proper divisor"
    >>> list(Composite(6).witnesses())
    [[2], [3]]
    """

    problem_name: ClassVar[str] = ""
    family: ClassVar[str] = "every source of order up to {}"
    default_order: ClassVar[int] = 6
    largest_order: ClassVar[int] = 7
    maximises: ClassVar[bool] = False
    # What a yes has, as a template that is given the question.
    _sought: ClassVar[str] = "a witness"

    def __init_subclass__(cls, **options: Any) -> None:
        # A user's subclass of our problem may hold more than its parent does, or admit less. So it
        # does not inherit the methods that make questions, nor an encoding of other witnesses.
        super().__init_subclass__(**options)
        if is_built_in(cls):
            return
        names = ["problem_name", "renumberings", "corner_cases", "planted"]
        if vars(cls).keys() & {"witness_fault", "witnesses", "possible_witnesses"}:
            names += ["as_program", "quick_method", "equivalent_witnesses"]
        for name in names:
            owner = next(each for each in cls.__mro__ if name in vars(each))
            if is_built_in(owner) and owner is not Source:
                setattr(cls, name, vars(Source)[name])

    # Deciding a question.

    @abstractmethod
    def witness_fault(self, witness: Sequence[int]) -> str | None:
        """Why a list of integers is not a witness, or None if it is."""

    def possible_witnesses(self) -> Iterable[Iterable[int]]:
        """What brute force tries, such as `subsets` of some things. It holds every witness."""
        raise NotImplementedError("a problem must define possible_witnesses or witnesses")

    def witnesses(self) -> Iterator[list[int]]:
        """Every witness. By default, the `possible_witnesses` that have no fault."""
        for possible in map(list, self.possible_witnesses()):
            if self.witness_fault(possible) is None:
                yield possible

    def quick_method(self) -> str | None:
        """If `witnesses` is a search that copes with this question, its name. Then Z3 is spared."""
        return None

    def equivalent_witnesses(self, witness: Sequence[int]) -> list[list[int]]:
        """Some other ways to write a witness, such as a cycle reversed. A map must take these."""
        return []

    def z3_encoding(self) -> tuple[Sequence[Any], Sequence[tuple[int, Any]]] | None:
        """The question for Z3, where it is too large for brute force. By default, None.

        Returns
        -------
        constraints
            Z3 formulas that can all hold exactly if the answer is yes.
        entries
            Pairs of a number and a Z3 formula. A model's witness lists, in this order, the
            numbers whose formulas it makes true.
        """
        return None

    def as_program(self) -> CountProgram | None:
        """The encoding of the built-in problems: counts alone, so that HiGHS can take it too."""
        return None

    @property
    def tolerance(self) -> int | None:
        """For a gap problem, the factor by which a ranking may break upper bounds. Else None."""
        return None

    # Making questions, for the verifier.

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        """Every source of one order, which is the problem's own measure of size, smallest first."""
        raise NotImplementedError("a problem that a reduction starts from needs of_order or drawn")

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        """The degenerate sources that `of_order` leaves out."""
        return ()

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self | None:
        """A random source above some order, small enough for brute force. By default, none.

        The best lie at the threshold, where one small change turns the answer. A problem with no
        `of_order` is asked for sources of every order from 1, so that small ones come first.
        """
        return None

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]] | None:
        """A source that is hard to solve, and the witness that it was built around. Or None.

        Its size is polynomial in `scale`, which runs from 4 to a few hundred.
        """
        return None

    def smaller(self) -> Iterator[Self]:
        """The sources that are one step smaller, for shrinking a counterexample."""
        return iter(())

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        """The same question under other numberings. `orders` gives the orders of any list."""
        return iter(())

    # Reading and showing.

    def named(self, witness: Sequence[int]) -> Any:
        """A witness in the names that the user's file or graph gave."""
        return list(witness)

    def witness_from_names(self, given: Any) -> list[int]:
        """The reverse of `named`; numbers pass too. Raises `InputError` for anything else."""
        if isinstance(given, dict) or not all(map(is_integer, given)):
            raise InputError(f"must return a list of integers, not {shown(given)}")
        return list(map(int, given))

    def size_measures(self) -> dict[str, int]:
        """How large the question is, as in ``{"vertices": 5}``."""
        return {}

    def answer_in_words(self, answer: bool) -> str:
        """What a yes or a no means, as a clause."""
        article, _, sought = self._sought.format(self).partition(" ")
        return f"there is {article if answer else 'no'} {sought}"

    def to_dict(self) -> dict[str, Any]:
        """The source as JSON."""
        return {"description": str(self)}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        """The reverse of `to_dict`. By default the members are the class's arguments."""
        return cls(**document)


class Selection(Source):
    """A question whose witnesses choose among some things that have names."""

    @property
    @abstractmethod
    def _names(self) -> Sequence[Hashable]: ...

    def _arranged(self, numbers: Iterable[int]) -> list[int]:
        """A witness as the maps are given it: in increasing order, unless its order matters."""
        return sorted(numbers)

    def named(self, witness: Sequence[int]) -> Any:
        return [self._names[index] for index in self._arranged(witness)]

    def witness_from_names(self, given: Any) -> list[int]:
        if isinstance(given, dict):
            return super().witness_from_names(given)
        number = {name: index for index, name in enumerate(self._names)}
        unknown = [name for name in given if not (isinstance(name, Hashable) and name in number)]
        by_name = None if unknown else self._arranged(number[name] for name in given)
        if not all(map(is_integer, given)):
            if by_name is None:
                raise InputError(
                    f"must return a list of integers or names, and nothing is named {unknown[0]!r}"
                )
            return by_name
        # Names may be integers too. They are read as names if only that makes them a witness.
        numbers = self._arranged(map(int, given))
        if by_name is None or by_name == numbers or self.witness_fault(by_name):
            return numbers
        return by_name if self.witness_fault(numbers) else numbers


def title_of(problem: type[Source]) -> str:
    """What messages call a problem."""
    return problem.problem_name or problem.__name__


def natural(name: str, number: object, least: int = 0) -> int:
    """Read a parameter that is a whole number."""
    with naming(name):
        return whole(number, least=least)


def integer(name: str, number: Any) -> int:
    """Read a parameter that is a whole number of either sign."""
    with naming(name):
        read = None if isinstance(number, str) else exact(number)
        if not isinstance(read, int):
            raise InputError(f"must be a whole number, not {shown(number)}")
    return read


def positive(name: str, number: object) -> int:
    """Read a parameter that is a whole number, 1 or more."""
    return natural(name, number, least=1)
