"""What Windows has in the place of process groups and of signals that end a wait.

A *job* holds a process and all that it starts. Closing the job ends them, as does our own death.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from ctypes import wintypes
from typing import Any

import psutil

# A process starts suspended, so that it can have no child before it is in its job. It has a group
# of its own, so that Ctrl-C comes to us alone.
CREATION_FLAGS = 0x00000004 | 0x00000200

_MAY_JOIN_A_JOB = 0x0101  # PROCESS_SET_QUOTA and PROCESS_TERMINATE
_EXTENDED_LIMITS = 9
_KILL_ON_JOB_CLOSE = 0x2000
_AFTER_PYTHON = 0.1  # seconds in which Python takes note of Ctrl-C

if sys.platform == "win32":
    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE
    _Handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)
else:  # so that tools which import every module can import this one
    _kernel: Any = None
    _Handler: Any = None

_handlers: list[object] = []  # Windows holds a pointer to each, so none may be freed


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, of which only the flags are set."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_sets", ctypes.c_size_t * 2),
        ("processes", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("priorities", wintypes.DWORD * 2),
        ("counters", ctypes.c_uint64 * 6),
        ("memory", ctypes.c_size_t * 4),
    )


def start_in_a_job(pid: int) -> Callable[[], object]:
    """Put a suspended process in a new job and let it run. Returns the function that ends it."""
    job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
    limits = _Limits(flags=_KILL_ON_JOB_CLOSE)
    size = ctypes.sizeof(limits)
    _kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, ctypes.byref(limits), size)
    process = wintypes.HANDLE(_kernel.OpenProcess(_MAY_JOIN_A_JOB, False, pid))
    _kernel.AssignProcessToJobObject(job, process)  # if that is refused, only its children escape
    _kernel.CloseHandle(process)
    psutil.Process(pid).resume()
    return lambda: _kernel.CloseHandle(job)


def on_ctrl_c(action: Callable[[], None]) -> None:
    """Run something in a thread of its own, just after a KeyboardInterrupt has become due."""

    def handle(event: int) -> bool:
        threading.Timer(_AFTER_PYTHON, action).start()
        return False

    _handlers.append(_Handler(handle))
    _kernel.SetConsoleCtrlHandler(_handlers[-1], True)
