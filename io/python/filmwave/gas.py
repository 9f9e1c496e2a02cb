"""The caller's gas, as the library takes it."""
import ctypes as c
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import BadInput
from .native import STILL, GasFunction, doubles_at
from .overrides import unit_of
from .ranks import Ranks

Array = NDArray[np.float64]
Function = Callable[[Array, float, float], Union[Array, float]]
Gas = Union[Function, ArrayLike, None]


def as_plain(given: Any) -> NDArray[Any]:
    """NumPy would drop a mask or a unit without a word."""
    if type(given) is np.ndarray:
        return given
    if np.ma.is_masked(given):
        raise BadInput("the gas has masked values; fill them, as with .filled(0)")
    if unit := unit_of(given):
        raise BadInput(f"the gas is in {unit}; divide its numbers by those of Solver.scales")
    return np.asarray(given)


def as_cells(given: Gas, shape: tuple[int, int]) -> bytes:
    """An array or a number, on all the rank's cells."""
    values = as_plain(given)
    if values.dtype.kind not in "fiub":
        raise BadInput("a gas is a function, a real number or an array of those, and dimensionless")
    if values.shape not in (shape, shape[1:] if shape[0] == 1 else None):
        try:
            values = np.broadcast_to(values, shape)
        except ValueError:
            raise BadInput(f"a gas of the shape {values.shape} does not fit this rank's cells, "
                           f"{shape}; make it from Solver.x and Solver.z") from None
    return values.astype(np.float64, copy=False).tobytes()


def as_held(gases: tuple[Gas, ...], shape: tuple[int, int]) -> list[Optional[bytes]]:
    """As fw_solver_hold_gas takes them."""
    return [None if gas is None or callable(gas) else as_cells(gas, shape) for gas in gases]


def answering(ranks: Ranks, gases: tuple[Gas, ...]) -> Any:
    """An fw_gas_function that asks the functions among pressure, shear_x and shear_z."""
    functions = [gas if callable(gas) else None for gas in gases]

    def answer(_: c.c_void_p, pointer: Any) -> None:
        request = pointer.contents
        function = functions[request.field]
        if function is None:
            return
        values = np.frombuffer(doubles_at(request.values, request.count))
        STILL.release()
        try:
            if ranks.raised is None:
                x = np.frombuffer(doubles_at(request.x, request.count)).copy()
                values[:] = as_plain(function(x, request.z, request.t))
                if not np.isfinite(values).all():
                    raise BadInput(f"the gas is not finite at z = {request.z}, t = {request.t}")
        except BaseException as cause:
            ranks.raised = cause
        STILL.acquire()
        if ranks.raised is not None:  # fails the step on all ranks, which keeps the last good film
            values[:] = np.nan
    return GasFunction(answer)
