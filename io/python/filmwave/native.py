"""The C library, through ctypes."""
import atexit
import ctypes as c
import os
import shutil
import signal
import tempfile
import threading
import warnings
from functools import lru_cache
from typing import Any, Mapping, Optional, Union

from .errors import BY_STATUS, BadInput, FilmwaveWarning, Stopped
from .paths import find

CasePath = Union[str, "os.PathLike[str]", None]
Overrides = Optional[Mapping[str, object]]
DOUBLES = c.POINTER(c.c_double)


class FilmView(c.Structure):
    _fields_ = [*((name, c.c_int) for name in ("first_x", "first_z", "nx", "nz")),
                ("stride", c.c_long), ("dx", c.c_double), ("dz", c.c_double),
                ("h", DOUBLES), ("qx", DOUBLES), ("qz", DOUBLES)]


class GasRequest(c.Structure):
    _fields_ = [("field", c.c_int), ("t", c.c_double), ("z", c.c_double), ("x", DOUBLES),
                ("values", DOUBLES), ("count", c.c_int)]


GasFunction = c.CFUNCTYPE(None, c.c_void_p, c.POINTER(GasRequest))
Warn = c.CFUNCTYPE(None, c.c_void_p, c.c_char_p)
ShouldStop = c.CFUNCTYPE(c.c_bool, c.c_void_p)


class RunOptions(c.Structure):
    _fields_ = [("start", c.c_int), ("seconds_spent", c.c_double), ("context", c.c_void_p),
                ("warn", Warn), ("progress", c.c_void_p), ("should_stop", ShouldStop)]


RESULTS: dict[str, Any] = {
    "binding_start": c.c_bool, "binding_running": c.c_bool, "binding_result": c.c_char_p,
    "solver_film": FilmView,
    **dict.fromkeys(["binding_maximum", "case_number", "solver_time", "solver_volume",
                     "solver_cell_x", "solver_cell_size"], c.c_double)}


def prepare_mpi() -> None:
    """As the program does; docs/cluster.md says why."""
    os.environ.setdefault("OMPI_MCA_io_ompio_priority", "1")
    if not any(name in os.environ for name in ("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK")):
        os.environ.setdefault("OMPI_MCA_ess_singleton_isolated", "1")
        os.environ["OMPI_MCA_orte_tmpdir_base"] = folder = tempfile.mkdtemp(prefix="filmwave-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)


@lru_cache(maxsize=None)
def library() -> c.CDLL:
    loaded = c.CDLL(find("libfilmwave.so", "FILMWAVE_LIBRARY"), c.RTLD_GLOBAL)
    for name, result in RESULTS.items():
        getattr(loaded, f"fw_{name}").restype = result
    if not loaded.fw_binding_running():
        prepare_mpi()
    atexit.register(loaded.fw_binding_end, c.c_bool(loaded.fw_binding_start()))
    return loaded


def handle_of(comm: Any) -> int:
    return -1 if comm is None else int(comm.py2f())


def maximum(comm: int, value: float) -> float:
    return float(library().fw_binding_maximum(comm, c.c_double(value)))


class Call:
    """One collective call. No exception can cross C, so one from a callback or from Ctrl-C waits
    here until all ranks are back."""

    def __init__(self, comm: int) -> None:
        self.comm = comm
        self.raised: Optional[BaseException] = None
        self.warnings: list[str] = []
        self.should_stop = ShouldStop(lambda _: self.raised is not None)
        self.warn = Warn(lambda _, message: self.warnings.append(message.decode(errors="replace")))

    def interrupt(self, *_: object) -> None:
        self.raised = KeyboardInterrupt()

    def __call__(self, name: str, *arguments: object) -> None:
        message = c.create_string_buffer(2048)
        catching = (threading.current_thread() is threading.main_thread()
                    and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        if catching:
            signal.signal(signal.SIGINT, self.interrupt)
        try:
            status = getattr(library(), f"fw_{name}")(*arguments, message)
            any_raised = maximum(self.comm, self.raised is not None) > 0
        finally:
            if catching:
                signal.signal(signal.SIGINT, signal.default_int_handler)
        raised, self.raised = self.raised, None
        self.tell()
        if raised:
            raise raised
        if any_raised:
            raise Stopped("another rank was interrupted, or raised an exception")
        if status != 0:
            raise BY_STATUS[status](message.value.decode(errors="replace"))

    def tell(self) -> None:
        told, self.warnings = self.warnings, []
        for message in told if library().fw_binding_rank(self.comm) == 0 else []:
            warnings.warn(message, FilmwaveWarning, stacklevel=4)


def as_setting(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return ", ".join(map(str, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def load_case(comm: int, path: CasePath, overrides: Overrides) -> c.c_void_p:
    """The caller frees it."""
    words = [os.fsencode(f"{key}={as_setting(value)}") for key, value in (overrides or {}).items()]
    if any(b"\0" in word for word in words):
        raise BadInput("an override holds a null character; remove it")
    loaded = c.c_void_p()
    Call(comm)("binding_load", comm, None if path is None else os.fsencode(path),
               (c.c_char_p * (len(words) + 1))(*words, None), c.byref(loaded))
    return loaded
