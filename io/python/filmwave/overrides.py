"""From Python's values to the words of a case."""
import os
from typing import Iterable, Mapping, Optional, Union

import numpy as np

from .errors import BadInput

CasePath = Union[str, "os.PathLike[str]", None]
Overrides = Optional[Mapping[str, object]]


def unit_of(value: object) -> str:
    """As xarray, Pint or Astropy has it; empty for a pure number."""
    unit = str(getattr(value, "units", None) or getattr(value, "unit", None) or "")
    return "" if unit in ("1", "dimensionless") else unit


def as_setting(value: object, nested: bool = False, unit: str = "") -> str:
    """Any sequence or array is a list, and one within a list is a point such as (x, z)."""
    if value is None:
        return ""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        raise BadInput('a value cannot be a dictionary; write whole keys, as in {"film.h0": 0.2}')
    if hasattr(value, "__array__"):
        if np.ma.is_masked(value):
            raise BadInput("a value is masked; fill it, or leave it out")
        unit, array = unit_of(value) or unit, np.asarray(getattr(value, "magnitude", value))
        value = array[()] if array.ndim == 0 else list(array)
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        items = ", ".join(as_setting(item, True, unit) for item in value)
        return f"({items})" if nested else items
    return f"{value!s} {unit}".rstrip()


def as_words(overrides: Overrides) -> list[str]:
    """Each as "section.key=value"."""
    if not isinstance(overrides or {}, Mapping):
        raise BadInput('overrides go in a dictionary, as in {"film.h0": "40 um"}')
    words = [f"{key}={as_setting(value)}" for key, value in (overrides or {}).items()]
    if any("\0" in word for word in words):
        raise BadInput("an override holds a null character; remove it")
    return words


def as_path(case: CasePath) -> Optional[str]:
    """Of a case or a result, if there is one."""
    if not isinstance(case, (str, bytes, os.PathLike, type(None))):
        remedy = ("set output.file in the run, and give that" if hasattr(case, "data_vars")
                  else "give a dictionary as overrides=")
        raise BadInput(f"the path of a file is wanted, not a {type(case).__name__}; {remedy}")
    return None if case is None else os.fsdecode(case)
