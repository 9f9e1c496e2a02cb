"""A film in memory."""
import ctypes as c
import weakref
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .errors import BadInput
from .native import Call, CasePath, GasFunction, Overrides, handle_of, library, load_case

Array = NDArray[np.float64]
Gas = Optional[Callable[[Array, float, float], Union[Array, float]]]


def release(setup: c.c_void_p, solver: c.c_void_p) -> None:
    if library().fw_binding_running():
        library().fw_solver_free(solver)
    library().fw_case_free(setup)


def answering(call: Call, fields: tuple[Gas, ...]) -> Any:
    def answer(_: object, pointer: Any) -> None:
        request = pointer.contents
        function = fields[request.field]
        if function is None:
            return
        values = np.ctypeslib.as_array(request.values, (request.count,))
        try:
            if call.raised is None:
                x = np.ctypeslib.as_array(request.x, (request.count,)).copy()
                values[:] = function(x, request.z, request.t)
                if not np.isfinite(values).all():
                    raise BadInput(f"the gas is not finite at z = {request.z}, t = {request.t}")
        except BaseException as cause:
            call.raised = cause
        if call.raised is not None:  # fails the step on all ranks, which keeps the last good film
            values[:] = np.nan
    return GasFunction(answer)


class Solver:
    """Steps a case without files. All values are dimensionless, and of this rank's cells. Under
    mpirun, all ranks must make the same calls."""

    def __init__(self, case: CasePath = None, overrides: Overrides = None, *,
                 comm: Any = None) -> None:
        ranks = handle_of(comm)
        self._call = Call(ranks)
        self._setup, self._solver = load_case(ranks, case, overrides), c.c_void_p()
        self._release = weakref.finalize(self, release, self._setup, self._solver)
        self._fields: dict[str, Array] = {}
        self._call("binding_create", ranks, self._setup, c.byref(self._solver))
        view = library().fw_solver_film(self._solver)
        self.x: Array = np.array([library().fw_solver_cell_x(self._solver, i)
                                  for i in range(view.nx)])
        self.z: Array = (view.first_z + np.arange(view.nz) + 0.5) * view.dz
        if library().fw_binding_rank(ranks) == 0:
            library().fw_binding_advise(self._solver, self._call.warn)
        self._call.tell()

    def _open(self) -> c.c_void_p:
        if not self._release.alive:
            raise BadInput("this Solver is closed; make another")
        return self._solver

    def close(self) -> None:
        self._release()

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def set_gas(self, pressure: Gas = None, shear_x: Gas = None, shear_z: Gas = None) -> None:
        """Adds functions of (x, z, t) to the case's gas, in place of any earlier ones."""
        fields = (pressure, shear_x, shear_z)
        self._gas = answering(self._call, fields) if any(fields) else None
        try:
            self._call("solver_set_gas", self._open(), self._gas, None)
        except BaseException:
            if any(fields):
                self.set_gas()
            raise

    def advance(self, time: float) -> None:
        """Steps to this time. After an exception the film is the last good one."""
        self._fields = {}
        self._call("binding_advance", self._open(), c.c_double(time), self._call.should_stop)

    def _field(self, name: str) -> Array:
        """The solver reuses its memory at every step, so views are of one copy per advance."""
        if name not in self._fields:
            view = library().fw_solver_film(self._open())
            cells = getattr(view, name)
            field = (np.ctypeslib.as_array(cells, (view.nz, view.stride))[:, :view.nx].copy()
                     if cells else np.zeros((view.nz, view.nx)))
            field.flags.writeable = False
            self._fields[name] = field
        return self._fields[name].view()

    @property
    def h(self) -> Array:
        return self._field("h")

    @property
    def qx(self) -> Array:
        return self._field("qx")

    @property
    def qz(self) -> Array:
        return self._field("qz")

    @property
    def time(self) -> float:
        return float(library().fw_solver_time(self._open()))

    @property
    def volume(self) -> float:
        return float(library().fw_solver_volume(self._open()))

    def number(self, key: str) -> float:
        """The dimensionless value of a case key, such as "film.delta"; NaN if it has none."""
        self._open()
        return float(library().fw_case_number(self._setup, key.encode()))
