"""The C library, through ctypes, and its place in this process."""
import atexit
import ctypes as c
import multiprocessing
import os
import sys
import threading
from typing import Any, Optional

from .paths import LAUNCHER_VARIABLES, find

# ctypes lets threads into C at once, which neither MPI nor netCDF allows.
LOCK = threading.RLock()
# Whoever holds this may read any film. A call that changes one takes it after LOCK, and lets go of
# it during a gas function, whose own threads may want to read.
STILL = threading.RLock()
for _lock in (STILL, LOCK):  # a fork takes them in the reverse order
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release,
                        after_in_child=_lock.release)
EXITING = threading.Event()


class FilmView(c.Structure):
    """fw_film_view"""
    _fields_ = [*((name, c.c_int) for name in ("first_x", "first_z", "nx", "nz")),
                ("stride", c.c_long), ("dx", c.c_double), ("dz", c.c_double),
                ("h", c.c_void_p), ("qx", c.c_void_p), ("qz", c.c_void_p)]


class GasRequest(c.Structure):
    """fw_gas_request"""
    _fields_ = [("field", c.c_int), ("t", c.c_double), ("z", c.c_double), ("x", c.c_void_p),
                ("values", c.c_void_p), ("count", c.c_int)]


GasFunction = c.CFUNCTYPE(None, c.c_void_p, c.POINTER(GasRequest))
Warn = c.CFUNCTYPE(None, c.c_void_p, c.c_char_p)
ShouldStop = c.CFUNCTYPE(c.c_bool, c.c_void_p)


class RunOptions(c.Structure):
    """fw_run_options"""
    _fields_ = [("start", c.c_int), ("seconds_spent", c.c_double), ("context", c.c_void_p),
                ("warn", Warn), ("progress", c.c_void_p), ("should_stop", ShouldStop)]


RESULTS: dict[str, Any] = {
    "binding_start": c.c_bool, "binding_running": c.c_bool, "binding_result": c.c_char_p,
    "solver_film": FilmView, "solver_state_size": c.c_size_t,
    **dict.fromkeys(["binding_maximum", "solver_number", "solver_time", "solver_volume",
                     "solver_cell_x"], c.c_double)}

_library: Optional[c.CDLL] = None
_started_in = 0


def is_forked() -> bool:
    """Whether this process has inherited MPI from another."""
    return os.getpid() != _started_in


def _give_up_after_exception(loaded: c.CDLL) -> None:
    if hasattr(sys, "last_value") and not hasattr(sys, "ps1") and not is_forked():
        loaded.fw_binding_give_up(1)


def _stop_daemon_threads() -> None:
    """And keeps them out of the library, since MPI is about to end."""
    EXITING.set()
    LOCK.acquire(timeout=10)
    EXITING.clear()


def _load() -> c.CDLL:
    # Not globally, or a netCDF4 that brings its own libraries would be bound to ours.
    loaded = c.CDLL(find("libfilmwave.so", "FILMWAVE_LIBRARY"), c.RTLD_LOCAL)
    for name, result in RESULTS.items():
        getattr(loaded, f"fw_{name}").restype = result
    if multiprocessing.parent_process() and not loaded.fw_binding_running():
        for name in [name for name in os.environ if name.startswith(LAUNCHER_VARIABLES)]:
            del os.environ[name]  # a worker is no rank of its parent's job
    if loaded.fw_binding_start():
        loaded.fw_binding_end_at_exit()
    else:
        atexit.register(_give_up_after_exception, loaded)
    atexit.register(_stop_daemon_threads)
    return loaded


def library() -> c.CDLL:
    """Loads it, and starts MPI, at the first call. Hold LOCK while you use it."""
    global _library, _started_in
    with LOCK:
        if _library is None:
            _library, _started_in = _load(), os.getpid()
        return _library


def doubles_at(address: int, count: int) -> Any:
    """A buffer over the library's own memory."""
    return (c.c_double * count).from_address(address)
