"""The process that `highs` starts: reads programs on standard input, and writes their answers."""

import os
import pickle
import queue
import sys
import threading
import time
from typing import Any


def _answer(request: dict[str, Any]) -> tuple[str, Any, float | None]:
    from scipy.optimize import milp
    from scipy.sparse import csc_array

    rows, columns, coefficients = request["entries"]
    shape = len(request["sides"][0]), len(request["cost"])
    matrix = csc_array((coefficients.astype(float), (rows, columns)), shape=shape)
    # Presolve can fail to tell infeasible from unbounded, or fail outright; then go without it.
    for presolve in (True, False):
        seconds = max(0.0, request["deadline"] - time.monotonic())
        result = milp(
            request["cost"],
            integrality=request["integer"].astype(int),
            bounds=request["limits"],
            constraints=(matrix, *request["sides"]),
            options={"mip_rel_gap": 0, "time_limit": seconds, "presolve": presolve},
        )
        if result.status <= 2:
            break
    status = {0: "optimal", 2: "infeasible"}.get(result.status, "stopped")
    return status, result.x, result.fun if status == "optimal" else result.mip_dual_bound


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    requests: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()

    def listen() -> None:
        # The end of the input means that the parent is gone, even in the middle of a solve.
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.dump(_answer(requests.get()), replies)
            replies.flush()
    except (MemoryError, BrokenPipeError):
        os._exit(1)


if __name__ == "__main__":
    import scipy.optimize  # noqa: F401  # before the second thread, whose unpickling imports numpy

    _serve()
