"""The ranks that share a film, and the calls that they make together."""
import ctypes as c
import os
import sys
import threading
import warnings
import weakref
import zlib
from collections import deque
from importlib import import_module
from typing import Any, Callable, Optional

from .errors import BY_STATUS, BadInput, Error, FilmwaveWarning, Stopped
from .native import EXITING, LOCK, ShouldStop, Warn, is_forked, library
from .overrides import CasePath, Overrides, as_path, as_words
from .paths import HERE

# The module `signal` wraps this one in enums, which cost more than a short advance does.
signal = import_module("_signal")

ALL_RANKS = -1
FINALIZED = "MPI has been finalized, so filmwave cannot go on; finalize it last"
FORKED = ("a forked child cannot use the ranks of its parent; start workers with "
          'multiprocessing.get_context("spawn")')


def warn(message: str) -> None:
    """As from the caller's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(f"{HERE}{os.sep}"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FilmwaveWarning, stacklevel=level)


_unfreed: deque[tuple[str, object, int, object]] = deque()


def _free(name: str, handle: object, count: int, kept: object) -> None:
    """Any thread may collect garbage, so this never waits, but leaves the work to a later free."""
    _unfreed.append((name, handle, count, kept))
    if not LOCK.acquire(blocking=False):
        return
    try:
        while _unfreed:
            name, handle, count, kept = _unfreed.popleft()
            if library().fw_binding_running() and not (count > 1 and is_forked()):
                getattr(library(), name)(handle)
    finally:
        LOCK.release()


def free_later(owner: object, name: str, handle: object, count: int, *kept: object) -> Any:
    """Has the library free a handle of so many ranks with its owner. `kept` lives as long."""
    release = weakref.finalize(owner, _free, name, handle, count, kept)
    release.atexit = False
    return release


class Ranks:
    """A communicator of our own, so that the caller may free theirs.

    No exception can cross C. One from a callback, or from Ctrl-C, waits in `raised` until all ranks
    are back."""

    def __init__(self, comm: Any) -> None:
        if comm is not None and not hasattr(comm, "py2f"):
            raise BadInput("comm is a communicator of mpi4py, or None for all ranks")
        self.raised: Optional[BaseException] = None
        self.warnings: list[str] = []
        self.message = c.create_string_buffer(2048)
        own, this = c.c_int(), weakref.proxy(self)
        self.should_stop = ShouldStop(lambda _: this._should_stop())
        self.warn = Warn(lambda _, text: this.warnings.append(text.decode(errors="replace")))
        size = comm.Get_size() if comm else 0
        with LOCK:
            self.library, self.count = library(), 1
            self.ready()
            if is_forked() and (size or self.library.fw_binding_ranks(ALL_RANKS)) > 1:
                raise Error(FORKED)
            self.check(self.library.fw_binding_join(ALL_RANKS if comm is None else comm.py2f(),
                                                    size, c.byref(own), self.message))
            self.handle = own.value
            self.count = int(self.library.fw_binding_ranks(own))
            self.rank = int(self.library.fw_binding_rank(own))
        free_later(self, "fw_binding_leave", own, self.count)

    def _should_stop(self) -> bool:
        if EXITING.is_set():
            self.raised = SystemExit()
        return self.raised is not None

    def ready(self) -> None:
        """Before any collective call."""
        if not self.library.fw_binding_running():
            raise Error(FINALIZED)
        if self.count > 1 and is_forked():
            raise Error(FORKED)

    def maximum(self, value: float) -> float:
        """Over all ranks."""
        if self.count == 1:
            return value
        with LOCK:
            self.ready()
            return float(self.library.fw_binding_maximum(self.handle, c.c_double(value)))

    def check(self, status: int) -> None:
        """Raises the library's failure, if it is one."""
        if status != 0:
            raise BY_STATUS[status](self.message.value.decode(errors="replace"))

    def agree(self, raised: Optional[BaseException]) -> None:
        """Raises on all ranks if any has an exception."""
        any_raised = self.maximum(raised is not None)
        if raised:
            raise raised
        if any_raised:
            raise Stopped("another rank was interrupted, or raised an exception")

    def meet(self, *call: object) -> None:
        """Raises on all ranks unless they describe the same call."""
        if self.count > 1:
            mark = zlib.crc32(repr(call).encode())
            if self.maximum(mark) != -self.maximum(-mark):
                raise BadInput(f"rank {self.rank} asks for {call[-1]}, and another rank for "
                               "something else; make the same calls on all ranks")

    def together(self, work: Callable[..., Any], *arguments: object) -> Any:
        """Does Python's part of a call, which may fail on some ranks only."""
        if self.count == 1:
            return work(*arguments)
        try:
            done = work(*arguments)
        except Exception as cause:
            self.agree(cause)
        self.agree(None)
        return done

    def _interrupt(self, *_: object) -> None:
        self.raised = KeyboardInterrupt()

    def call(self, function: Any, *arguments: object, is_brief: bool = False) -> None:
        """Of a collective function that ends with an fw_error, while you hold LOCK. One that
        `is_brief` calls no Python."""
        self.ready()
        catching = (not (is_brief and self.count == 1)
                    and threading.get_ident() == threading.main_thread().ident
                    and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        if catching:
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            status = function(*arguments, self.message)
            raised, self.raised = self.raised, None
            if self.warnings:
                try:
                    self.tell()
                except Exception as made_an_error:
                    raised = raised or made_an_error
            if raised or status or self.count > 1:
                self.agree(raised)
                self.check(status)
        finally:
            if catching:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            late, self.raised = self.raised, None
        if late:
            raise late

    def tell(self, *more: str) -> None:
        """Passes the library's warnings on, from the first rank. A filter may make them raise."""
        told, self.warnings = [*self.warnings, *more], []
        for message in told if self.rank == 0 else ():
            warn(message)


class Case:
    """An fw_case, loaded by all the ranks."""

    def __init__(self, ranks: Ranks, path: CasePath, overrides: Overrides) -> None:
        name, words = ranks.together(lambda: (as_path(path), as_words(overrides)))
        self.handle = c.c_void_p()
        free_later(self, "fw_case_free", self.handle, 1)
        with LOCK:
            ranks.call(ranks.library.fw_binding_load, ranks.handle, name and os.fsencode(name),
                       (c.c_char_p * (len(words) + 1))(*map(os.fsencode, words), None),
                       c.byref(self.handle))
