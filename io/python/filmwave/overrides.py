"""From Python's values to the words of a case."""
import os
from typing import Iterable, Mapping, Optional, Union

import numpy as np

from .errors import BadInput

CasePath = Union[str, "os.PathLike[str]", None]
Overrides = Optional[Mapping[str, object]]


def as_setting(value: object, nested: bool = False) -> str:
    """Any sequence or array is a list, and one within a list is a point such as (x, z)."""
    if value is None:
        return ""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if hasattr(value, "units") and hasattr(value, "magnitude") or hasattr(value, "unit"):
        return f"{value}"  # as an array it would lose its unit
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        value = array[()] if array.ndim == 0 else list(array)
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        items = ", ".join(as_setting(item, True) for item in value)
        return f"({items})" if nested else items
    return str(value)


def as_words(overrides: Overrides) -> list[str]:
    """Each as "section.key=value"."""
    if not isinstance(overrides or {}, Mapping):
        raise BadInput('overrides go in a dictionary, as in {"film.h0": "40 um"}')
    words = [f"{key}={as_setting(value)}" for key, value in (overrides or {}).items()]
    if any("\0" in word for word in words):
        raise BadInput("an override holds a null character; remove it")
    return words


def as_path(case: CasePath) -> Optional[str]:
    """Of a case file, if there is one."""
    if not isinstance(case, (str, bytes, os.PathLike, type(None))):
        raise BadInput("the case is the path of a file, or None; give a dictionary as overrides=")
    return None if case is None else os.fsdecode(case)
