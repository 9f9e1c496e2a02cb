"""A film in memory."""
import ctypes as c
import itertools
import math
import operator
import threading
from dataclasses import dataclass, field, fields
from typing import Any, NoReturn, Optional

import numpy as np

from .errors import BadInput
from .gas import Array, Gas, answering, as_held
from .native import LOCK, STILL, doubles_at
from .overrides import CasePath, Overrides
from .ranks import Case, Ranks, free_later
from .scales import Scales


@dataclass(frozen=True)
class State:
    """All that a film's next steps depend on, but for gas functions. It is of one rank's cells, and
    can be pickled."""
    time: float
    had_function: bool
    data: bytes = field(repr=False)


def as_seed(seed: Optional[int]) -> int:
    """As fw_solver_reset takes it."""
    if seed is not None and not (hasattr(seed, "__index__") and 0 <= seed < 2**31):
        raise BadInput(f"the seed {seed!r} will not do; give a whole number from 0 to 2**31 - 1")
    return -1 if seed is None else operator.index(seed)


def as_time(time: float) -> c.c_double:
    """As fw_solver_advance takes it."""
    try:
        return c.c_double(time)
    except TypeError:
        raise TypeError(f"the time {time!r} is no number; for seconds, divide them by "
                        "Solver.scales.t") from None


def bytes_of(state: State) -> bytes:
    """As fw_solver_restore takes them."""
    if not isinstance(state, State):
        raise BadInput("restore takes what Solver.state() has given")
    return bytes(state.data)


class Family:
    """A film and its copies."""

    def __init__(self) -> None:
        self.numbers = itertools.count()
        # While a copy runs the gas function that it was made with: its number, and the thread.
        self.borrower: Optional[tuple[int, int]] = None


class Solver:
    """Steps a case without files. All values are dimensionless, and of this rank's cells. Under
    mpirun, all ranks must make the same calls."""

    def __init__(self, case: CasePath = None, overrides: Overrides = None, *,
                 comm: Any = None) -> None:
        """The film at t = 0. `comm` is a communicator of mpi4py; all ranks if it is not given."""
        ranks = Ranks(comm)
        self._attach(ranks, Case(ranks, case, overrides), Family())
        with LOCK:
            ranks.call(self._c.fw_binding_create, ranks.handle, self._case.handle,
                       c.byref(self._solver))
            self._find_cells()
            if ranks.rank == 0:
                self._c.fw_binding_advise(self._solver, ranks.warn)
            ranks.together(ranks.tell)

    def _attach(self, ranks: Ranks, case: Case, family: Family) -> None:
        self._family, self._number = family, next(family.numbers)
        self._ranks, self._case, self._c, self._solver = ranks, case, ranks.library, c.c_void_p()
        self._release = free_later(self, "fw_solver_free", self._solver, ranks.count, ranks, case)
        self._fields: dict[str, Array] = {}
        self._function: Any = None
        self._is_busy = self._borrows_function = False

    def _find_cells(self) -> None:
        view = self._c.fw_solver_film(self._solver)
        self._shape = view.nz, view.nx
        self._probes = np.zeros(self._c.fw_solver_probe_count(self._solver))
        self._probes_place = c.c_void_p(self._probes.ctypes.data)
        self.x: Array = np.array([self._c.fw_solver_cell_x(self._solver, i)
                                  for i in range(view.nx)])
        self.z: Array = (view.first_z + np.arange(view.nz) + 0.5) * view.dz

    def _open(self) -> c.c_void_p:
        if not self._solver:
            raise BadInput("this Solver is closed; make another")
        borrower = self._family.borrower
        if borrower and borrower[0] != self._number and borrower[1] == threading.get_ident():
            raise BadInput("a copy's gas function reads the film that it was written for, and not "
                           "the copy; give the copy a function of its own with set_gas")
        return self._solver

    def _idle(self) -> c.c_void_p:
        if self._is_busy:
            raise BadInput("a gas function may read its own Solver's h, qx, qz and time, but "
                           "nothing more; do this between calls of advance")
        return self._open()

    def _begin(self, call: str) -> None:
        """Before any collective work, while you hold LOCK."""
        self._idle()
        if self._ranks.count > 1:
            self._ranks.meet(self._number, call)

    def _change(self, function: Any, *arguments: object, is_brief: bool = False) -> None:
        with STILL:
            try:
                self._fields, self._is_busy = {}, True
                self._ranks.call(function, self._solver, *arguments, is_brief=is_brief)
            finally:
                self._is_busy = False

    def close(self) -> None:
        """Frees the film. Arrays and states that you hold stay good."""
        with LOCK, STILL:
            if self._solver:
                self._idle()
            self._release()
            self._solver = c.c_void_p()

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def set_gas(self, pressure: Gas = None, shear_x: Gas = None, shear_z: Gas = None) -> None:
        """Adds gas to the case's own, in place of all from any earlier call. Each is a function of
        (x, z, t), or a number or an array on this rank's cells, which is copied and held."""
        gases = pressure, shear_x, shear_z
        with LOCK:
            self._begin("set_gas")
            held = self._ranks.together(as_held, gases, self._shape)
            self._change(self._c.fw_solver_hold_gas, *held, is_brief=self._function is None)
            if self._ranks.maximum(any(map(callable, gases))):
                self._set_function(answering(self._ranks, gases))
            elif self._function:
                self._set_function(None)

    def _set_function(self, function: Any) -> None:
        """If it fails, the film is left without any of the caller's gas."""
        earlier, self._function, self._borrows_function = self._function, function, False
        try:
            self._change(self._c.fw_solver_set_gas, function, None)
        except BaseException:
            if function:
                self._set_function(None)
                self._change(self._c.fw_solver_hold_gas, None, None, None)
            raise
        del earlier  # which C could call until now

    def advance(self, time: float) -> None:
        """Steps to this time. After an exception the film is the last good one."""
        ranks = self._ranks
        with LOCK:
            self._begin("advance")
            end = ranks.together(as_time, time)
            ranks.meet(end.value)
            try:
                if self._borrows_function:
                    self._family.borrower = self._number, threading.get_ident()
                self._change(self._c.fw_binding_advance_and_advise, end, ranks.should_stop,
                             ranks.warn)
            finally:
                self._family.borrower = None

    def state(self) -> State:
        """The film, its clock, its noise and the gas that it holds, for `restore`."""
        with LOCK:
            data = (c.c_double * (self._c.fw_solver_state_size(self._idle()) // 8))()
            self._c.fw_solver_state(self._solver, data)
            return State(self.time, self._function is not None, bytes(data))

    def restore(self, state: State) -> None:
        """Takes up a state of the same case, from any process. The film then repeats that state's
        future bit for bit. It keeps its own gas functions, since a state cannot hold those."""
        with LOCK:
            self._begin("restore")
            data = self._ranks.together(bytes_of, state)
            self._change(self._c.fw_solver_restore, data, c.c_size_t(len(data)))
            if self._ranks.maximum(state.had_function and not self._function):
                self._ranks.together(self._ranks.tell, "the state was taken under a gas function, "
                                                       "which this film lacks; call set_gas")

    def copy(self) -> "Solver":
        """Another film in the same state, with the same gas. The two then go their own ways. Any
        attributes of your own are shared."""
        other = type(self).__new__(type(self))
        with LOCK:
            self._begin("copy")
            vars(other).update(vars(self))
            other._attach(self._ranks, self._case, self._family)
            other._function, other._borrows_function = self._function, self._function is not None
            self._change(self._c.fw_solver_copy, c.byref(other._solver))
            other._find_cells()
        return other

    __copy__ = copy

    def __deepcopy__(self, _: object) -> "Solver":
        return self.copy()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be pickled; pickle its state(), and restore that")

    def reset(self, seed: Optional[int] = None) -> None:
        """Goes back to t = 0, without the gas of `set_gas`. A seed takes the place of inlet.seed
        and initial.seed; without one they are the case's own."""
        with LOCK:
            self._begin("reset")
            self._change(self._c.fw_solver_reset, self._ranks.together(as_seed, seed))
            self._function, self._borrows_function = None, False

    def _field(self, name: str) -> Array:
        """The solver reuses its memory at every step, so this is a copy."""
        with STILL:
            values = None if self._family.borrower else self._fields.get(name)
            if values is None:
                view = self._c.fw_solver_film(self._open())
                cells, count = getattr(view, name), (view.nz - 1) * view.stride + view.nx
                values = np.zeros(self._shape) if not cells else np.ndarray(
                    self._shape, np.float64, doubles_at(cells, count),
                    strides=(8 * view.stride, 8)).copy()
                values.flags.writeable = False
                if not self._is_busy:
                    self._fields[name] = values
            return values.view()

    @property
    def h(self) -> Array:
        """The thickness, with the axes (z, x). In a gas function it is that at the step's start."""
        return self._field("h")

    @property
    def qx(self) -> Array:
        """The flow rate along x, as `h`."""
        return self._field("qx")

    @property
    def qz(self) -> Array:
        """The flow rate along z, as `h`."""
        return self._field("qz")

    @property
    def time(self) -> float:
        """That of `h`."""
        with STILL:
            return float(self._c.fw_solver_time(self._open()))

    def _shared(self, figure: str) -> c.c_void_p:
        """For a figure that all ranks work out together, which they cannot within a step."""
        self._ranks.ready()
        if self._ranks.count > 1:
            self._begin(figure)
        return self._open()

    @property
    def volume(self) -> float:
        """The integral of h over the whole domain."""
        with LOCK:
            return float(self._c.fw_solver_volume(self._shared("volume")))

    @property
    def probes(self) -> Array:
        """The present h at each of the case's output.probes, on every rank."""
        with LOCK:
            self._c.fw_solver_probes(self._shared("probes"), self._probes_place)
            return self._probes.copy()

    @property
    def scales(self) -> Optional[Scales]:
        """What a dimensionless 1 stands for; None if the case has no fluid."""
        values = [self.number(f"scale_{scale.name}") for scale in fields(Scales)]
        return None if math.isnan(values[0]) else Scales(*values)

    def number(self, key: str) -> float:
        """The dimensionless value of a case key, such as "film.delta"; NaN if it has none. A
        fluid's properties are in SI."""
        with STILL:
            return float(self._c.fw_solver_number(self._open(), key.encode()))
