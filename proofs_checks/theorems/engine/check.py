"""What a check is, how one is declared, and what running it gives."""

import inspect
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

from fairgraph.errors import InputError, InternalError
from fairgraph.files import FilePath, write_file
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model import Instance
from fairgraph.smt import Undecided, interruptible
from fairgraph.usercode import describe_error, place_of
from proofs_checks.theorems.engine.coq.export import coq_file
from proofs_checks.theorems.engine.coq.terms import identifier
from proofs_checks.theorems.engine.judge import Credulous, Judge, Refuted
from proofs_checks.theorems.engine.kernel import Rejected
from proofs_checks.theorems.engine.proof import Proof, Script, read_off, written
from proofs_checks.theorems.engine.statement import formal_statement
from proofs_checks.theorems.engine.strict import strict_terms

Kind: TypeAlias = Literal["induction", "symbolic", "bounded", "counterexample"]
KINDS: tuple[Kind, ...] = ("induction", "symbolic", "bounded", "counterexample")

Body: TypeAlias = Callable[..., None]


@dataclass(frozen=True)
class Check:
    """One claim, and the code that decides it.

    Attributes
    ----------
    kind
        ``induction`` is a theorem for all sizes, with every step checked by the kernel.
        ``symbolic`` is one lemma for all sizes and values. ``bounded`` is for every instance up to
        a size, which is evidence and not a proof. ``counterexample`` is one instance.
    results
        The results of the paper that it bears on, by number.
    hypotheses
        Those that `run` can drop. Without any one of them, the check no longer holds.
    former_names
        Names that it was released under, which still find it.
    cited
        The classical facts that a theorem takes as given. Each is one of its hypotheses.
    discharged
        Hypotheses that a release listed, and that are no longer needed. They can still be dropped.

    Examples
    --------
    >>> from proofs_checks.theorems import CHECKS
    >>> CHECKS["dp-is-optimal"].kind, CHECKS["dp-is-optimal"].results
    ('induction', ('7.1', '3.1'))
    """

    name: str
    kind: Kind
    statement: str
    results: tuple[str, ...]
    hypotheses: tuple[str, ...]
    _scope: str = field(repr=False)
    _body: Body = field(repr=False)
    _sizes: Mapping[str, tuple[int, int]] = field(repr=False)
    former_names: tuple[str, ...] = ()
    cited: tuple[str, ...] = ()
    discharged: tuple[str, ...] = ()
    _script: Script | None = field(default=None, repr=False)

    def sizes(self, *, deep: bool = False) -> dict[str, int]:
        """The limits of a bounded check."""
        return {name: far if deep else near for name, (near, far) in self._sizes.items()}

    def scope(self, *, deep: bool = False) -> str:
        """Exactly how far the check reaches."""
        if not self._sizes:
            return self._scope
        return self._scope.format_map(self.sizes(deep=deep))

    def to_dict(self, *, deep: bool = False) -> dict[str, Any]:
        """Describe the check, without running it."""
        return {
            "name": self.name,
            "kind": self.kind,
            "statement": self.statement,
            "scope": self.scope(deep=deep),
            "results": list(self.results),
            "hypotheses": list(self.hypotheses),
            "cited": list(self.cited),
        }

    @property
    def file(self) -> str:
        """The path of the file in which the check was written."""
        code = getattr(inspect.unwrap(self._body), "__code__", None)
        return "" if code is None else str(code.co_filename)

    def stated(self, without: Collection[str] = ()) -> Proof:
        """A theorem's proof as it is written, with none of its steps checked."""
        with self._watch():
            return read_off(self.script, tuple(without))

    def formal(self, without: Collection[str] = ()) -> str:
        """What a theorem states, in ordinary notation. This does not check its proof.

        Examples
        --------
        >>> from proofs_checks.theorems import CHECKS
        >>> "Σ" in CHECKS["prices-are-sound"].formal()
        True
        """
        return formal_statement(self.stated(without).kernel)

    @interruptible()
    def write_coq(
        self, folder: FilePath, *, without: Collection[str] = (), time_limit: float | None = None
    ) -> Path:
        """Write a theorem and its proof as a file for Coq, and give its path.

        The file is written even if a step does not follow. Coq then refuses it at that step.

        Raises
        ------
        InputError
            If the check is not a theorem, or the folder cannot be written.
        Undecided
            If the time limit passes, or the kernel refuses a step as it is stated.
        """
        self.require_hypotheses(without)
        script, deadline = self.script, Deadline.after(time_limit)
        path = _folder(folder) / f"{identifier(self.name)}.v"
        with self._watch():
            proof = written(script, Proof(Credulous(deadline, without)))
        write_file(path, coq_file(proof.kernel, f"{self.name}. {self.statement}", deadline))
        return path

    @property
    def script(self) -> Script:
        """The function that writes a theorem's proof."""
        if self._script is None:
            raise InputError(f"{self.name} is of the kind {self.kind}, so the kernel never sees it")
        return self._script

    @interruptible()
    def run(
        self,
        *,
        deep: bool = False,
        without: Collection[str] = (),
        time_limit: float | None = None,
        smt2: FilePath | None = None,
    ) -> "Outcome":
        """Decide the claim, or what is left of it `without` some of its hypotheses.

        Parameters
        ----------
        deep
            Whether a bounded check goes to its larger sizes.
        without
            Hypotheses to drop.
        time_limit
            Seconds, after which the outcome is ``unknown``.
        smt2
            A folder, made if need be, that gets a file for each obligation put to Z3.

        Returns
        -------
        Outcome

        Raises
        ------
        InputError
            If it has no such hypothesis, or the folder cannot be written.

        Examples
        --------
        >>> from proofs_checks.theorems import CHECKS
        >>> CHECKS["suffix-minima"].run().proved["they never fall"]
        ()
        >>> CHECKS["suffix-minima"].run(without=["upper"]).status
        'fails'
        """
        self.require_hypotheses(without)
        judge, start = Judge(Deadline.after(time_limit), without), time.process_time()
        status: Status = "holds"
        files: list[Path] = []
        if smt2 is not None:
            judge.export = partial(self._write, _folder(smt2), files)
        try:
            self._decide(judge, deep)
            detail = judge.finding
        except Refuted as refutation:
            status, detail = "fails", str(refutation)
        except LimitReached as limit:
            status, detail = "unknown", str(limit)
        return Outcome(
            self,
            deep,
            tuple(without),
            status,
            detail,
            instance=judge.instance,
            claims=judge.claims,
            seconds=time.process_time() - start,
            proved=judge.proved,
            files=tuple(files),
            formal=judge.formal,
            step=judge.gap.step if judge.gap else None,
            counter_model=judge.gap.counter_model if judge.gap else {},
        )

    def _decide(self, judge: Judge, deep: bool) -> None:
        """Return only if the claim is established."""
        with self._watch():
            self._body(judge, **self.sizes(deep=deep))
        if self.kind == "induction" and not judge.proved:
            raise Undecided("it is called a theorem, but the kernel did not prove it")
        if not judge.claims:
            raise Refuted("the check found nothing to decide")

    @contextmanager
    def _watch(self) -> Iterator[None]:
        """Around the check's own code. A slip in it leaves this check undecided, and no other."""
        try:
            with strict_terms():
                yield
        except (Refuted, LimitReached, InputError, InternalError):
            raise
        except Rejected as gap:
            raise Undecided(f"{gap}{place_of(gap, self.file)}, so nothing is proved") from gap
        except (Exception, SystemExit) as error:
            cause = describe_error(error, self.file)
            raise Undecided(f"its code raised {cause}, so nothing is proved") from error

    def _write(self, folder: Path, files: list[Path], step: str, assertions: str) -> None:
        files.append(folder / f"{self.name}-{len(files) + 1:03}.smt2")
        heading = f"; {self.name}: {step}\n; The step follows if this is unsat.\n(set-logic ALL)\n"
        write_file(files[-1], f"{heading}{assertions}(check-sat)\n")

    def require_hypotheses(self, names: Collection[str]) -> None:
        """Refuse a name that is not one of `hypotheses`."""
        for name in names:
            if name not in (*self.hypotheses, *self.discharged):
                has = ", ".join(self.hypotheses) or "none"
                raise InputError(f"{self.name} has no hypothesis {name!r} to drop; it has {has}")


def _folder(path: FilePath) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror or error}") from None
    return Path(path)


Status: TypeAlias = Literal["holds", "fails", "unknown"]


@dataclass(frozen=True)
class Outcome:
    """One run of a check.

    Attributes
    ----------
    detail
        Why it fails or is unknown, or what a counterexample shows.
    instance
        A counterexample's instance, if it has one.
    claims, seconds
        How many queries, identities and exact comparisons came out right, and the CPU time.
    proved
        A theorem's conclusions, each with the hypotheses that it rests on.
    files
        The obligations that were written out.
    formal
        For a theorem that holds, its statement as the kernel saw it.
    step, counter_model
        The step of a proof that does not follow, and values under which all that it cites is true
        and it is false. They refute the step as it was argued, and need not refute the theorem.

    Examples
    --------
    >>> from proofs_checks.theorems import CHECKS
    >>> CHECKS["exchange-step"].run(without=["monge"]).holds
    False
    """

    check: Check
    deep: bool
    without: tuple[str, ...]
    status: Status
    detail: str | None
    instance: Instance | None
    claims: int
    seconds: float
    proved: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    files: tuple[Path, ...] = ()
    formal: str | None = None
    step: str | None = None
    counter_model: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def holds(self) -> bool:
        """Whether the claim was established. An undecided one was not."""
        return self.status == "holds"

    def to_dict(self) -> dict[str, Any]:
        """An entry of ``checks`` in what ``fairgraph prove --json`` prints."""
        return self.check.to_dict(deep=self.deep) | {
            "without": list(self.without),
            "holds": self.holds,
            "status": self.status,
            "detail": self.detail,
            "instance": None if self.instance is None else self.instance.to_dict(),
            "claims": self.claims,
            "seconds": round(self.seconds, 3),
            "proved": [{"claim": claim, "from": list(on)} for claim, on in self.proved.items()],
            "files": [str(path) for path in self.files],
            "formal": self.formal,
            "step": self.step,
            "counter_model": dict(self.counter_model) if self.step is not None else None,
        }


def declare(
    kind: Kind,
    results: str,
    scope: str,
    hypotheses: str = "",
    *,
    formerly: str = "",
    **sizes: tuple[int, int],
) -> Callable[[Body], Check]:
    """Make a function into a check of the same name. Its docstring is the statement.

    `results` and `hypotheses` are words, and so is `formerly`, a renamed check's old names. Each of
    `sizes` is a default limit and a deep one; the function gets one of the two as an argument, and
    `scope` may name it in braces. The kind cannot be ``induction``, which only `theorem` gives.
    """
    if kind == "induction" or kind not in KINDS:
        raise InputError(
            f"@declare takes the kind symbolic, bounded or counterexample, not {kind!r}; "
            "a theorem for all sizes goes through the kernel, under @theorem"
        )

    def decorate(body: Body) -> Check:
        check = as_check(body, kind, results, scope, hypotheses)
        return replace(check, _sizes=sizes, former_names=tuple(formerly.split()))

    return decorate


def as_check(body: Body, kind: Kind, results: str, scope: str, hypotheses: str) -> Check:
    """A check with the name of a function, and its docstring for a statement."""
    return Check(
        name=body.__name__.replace("_", "-"),
        kind=kind,
        statement=" ".join((body.__doc__ or "").split()),
        results=tuple(results.split()),
        hypotheses=tuple(hypotheses.split()),
        _scope=scope,
        _body=body,
        _sizes={},
    )
