"""Many tasks, here, on several processes or on a Dask cluster: each is an `Executor`."""

import logging
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from fairgraph.errors import InputError, InternalError
from fairgraph.limits import Deadline
from fairgraph.workers.processes import stop_all

Task = TypeVar("Task")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
# How long a cluster may have no worker, as while a batch queue starts them, before we give up.
_WORKERLESS_SECONDS = 60.0
# How long a task of the pool has to notice that it is `abandoned`, before its process is ended.
_GRACE_SECONDS = 0.5
_MOST_JOBS_ON_WINDOWS = 61  # the most that ProcessPoolExecutor takes there

_abandoned = threading.Event()


@contextmanager
def open_executor(jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """The executor that ``--jobs`` or ``--scheduler`` asks for. Leaving it ends a pool's tasks.

    Parameters
    ----------
    jobs
        The number of processes.
    scheduler
        The address of a Dask scheduler.

    Yields
    ------
    Executor or None
        None means this process.

    Raises
    ------
    InputError
        If both are given, Dask is not installed, no scheduler answers, or it gets no worker.

    Examples
    --------
    >>> with open_executor(jobs=1) as executor:
    ...     list(results_in_order(abs, [-1, 2], executor))
    [1, 2]
    """
    if scheduler is not None:
        if jobs != 1:
            raise InputError("give --jobs or --scheduler, not both")
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
    elif jobs == 1:
        yield None
    else:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        # Forking is unsafe beside the threads of polars or of a progress bar.
        context = get_context("spawn")
        theirs, ours = context.Pipe(duplex=False)
        if sys.platform == "win32":
            jobs = min(jobs, _MOST_JOBS_ON_WINDOWS)
        pool = ProcessPoolExecutor(jobs, context, _join_pool, (theirs,))
        try:
            yield pool
        finally:
            ours.close()
            pool.shutdown(cancel_futures=True)


def _join_pool(lifeline: Any) -> None:
    """Serve until the parent closes its end of a pipe, as it also does by dying."""

    def leave() -> None:
        try:
            lifeline.poll(None)
        finally:
            _abandoned.set()
            time.sleep(_GRACE_SECONDS)
            stop_all()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    threading.Thread(target=leave, daemon=True).start()


def abandoned() -> bool:
    """Whether nobody will read the current task's result, so that it may as well return."""
    return _abandoned.is_set()


@contextmanager
def _dask_client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'fairgraph-ranking[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    # A lost scheduler gets one line of ours, in place of the tracebacks that Dask would log.
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with client:
            _await_worker(client, address)
            with _keeping_workers(client):
                yield client
    finally:
        logger.setLevel(level)


def _await_worker(client: Any, address: str) -> None:
    """Dask would hold our tasks for ever, and in silence, until a worker came."""
    if client.nthreads():
        return
    logging.getLogger(__name__).warning(
        "note: the Dask scheduler at %s has no worker; waiting %g s for one",
        address,
        _WORKERLESS_SECONDS,
    )
    try:
        client.wait_for_workers(1, timeout=_WORKERLESS_SECONDS)
    except TimeoutError:
        raise InputError(
            f"the Dask scheduler at {address} has no worker; start one with: dask worker {address}"
        ) from None


@contextmanager
def _keeping_workers(client: Any) -> Iterator[None]:
    """Close the client, which fails its tasks, if every worker leaves and none comes back."""
    is_over = threading.Event()

    def keep_watch() -> None:
        patience = Deadline.after(_WORKERLESS_SECONDS)
        with suppress(Exception):  # a lost scheduler fails the tasks by itself
            while not is_over.wait(_WORKERLESS_SECONDS / 20):
                if client.nthreads():
                    patience = Deadline.after(_WORKERLESS_SECONDS)
                elif not patience.remaining:
                    logging.getLogger(__name__).warning("note: the Dask cluster has no worker left")
                    client.close()
                    return

    threading.Thread(target=keep_watch, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


def results_in_order(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    executor: Executor | None = None,
    *,
    ahead: int = 256,
) -> Generator[Result, None, None]:
    """Yield ``function(task)`` for each task in order, so that every executor gives one result.

    Parameters
    ----------
    function, tasks
        Lambdas, closures and objects from `load_object` may be sent. What it raises is raised here.
    executor
        Where to run them; None means this process.
    ahead
        The most tasks submitted at once. Closing the generator cancels those that have not begun.

    Raises
    ------
    InternalError
        If the executor fails, as when a worker is killed or the scheduler is lost.

    Examples
    --------
    >>> list(results_in_order(lambda number: number**2, range(4)))
    [0, 1, 4, 9]
    """
    if executor is None:
        yield from map(function, tasks)
        return
    pending: deque[Future[Any]] = deque()
    try:
        for task in tasks:
            pending.append(_of_executor(executor.submit, _call, _pickled(function, task)))
            if len(pending) >= ahead:
                yield _result(pending.popleft())
        while pending:
            yield _result(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


def _result(future: Future[Any]) -> Any:
    if sys.platform == "win32":  # there Ctrl-C is seen only between waits
        while not future.done():
            wait([future], 0.1)
    result, error = _of_executor(future.result)
    if error is not None:
        raise error
    return result


def _of_executor(step: Callable[..., Result], *arguments: Any) -> Result:
    """A task's own error comes back as a value, so whatever is raised here is the executor's."""
    try:
        return step(*arguments)
    except Exception as error:
        cause = type(error).__name__
        raise InternalError(f"a worker process or the scheduler was lost ({cause})") from error


def _pickled(function: Callable[[Task], Result], task: Task) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps((function, task)))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"the code cannot be sent to a worker: {error}") from None


def _call(pickled: bytes) -> tuple[Any, Exception | None]:
    try:
        function, task = pickle.loads(pickled)
    except (ImportError, AttributeError) as error:
        return None, InputError(f"a worker lacks code that is installed here: {error}")
    try:
        return function(task), None
    except Exception as error:
        return None, error
