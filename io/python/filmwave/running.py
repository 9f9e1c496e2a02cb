"""A whole run."""
import ctypes as c
import os
import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .native import Call, CasePath, Overrides, RunOptions, handle_of, library, load_case, maximum

if TYPE_CHECKING:
    import xarray


def run(case: CasePath = None, overrides: Overrides = None, *, overwrite: bool = False,
        resume: bool = False, comm: Any = None) -> "xarray.Dataset":
    """Runs a case, and gives its result on every rank. It leaves no file unless the case sets
    output.file; that is then opened lazily."""
    import xarray

    ranks = handle_of(comm)
    setup = load_case(ranks, case, overrides)
    kept = library().fw_binding_result(setup)
    # A passing file goes in the working folder, which all ranks see.
    path = os.fsdecode(kept or f".filmwave-{maximum(ranks, secrets.randbits(48)):.0f}.nc")
    if not kept:
        library().fw_case_free(setup)
        setup = load_case(ranks, case, {**(overrides or {}), "output.file": path,
                                        "checkpoint.every": "never"})
    call = Call(ranks)
    options = RunOptions(start=2 if resume else int(overwrite), warn=call.warn,
                         should_stop=call.should_stop)
    try:
        call("binding_run", ranks, setup, c.byref(options))
        return xarray.open_dataset(path) if kept else xarray.load_dataset(path)
    finally:
        library().fw_case_free(setup)
        maximum(ranks, 0)  # until all have read it
        for name in (path, f"{path}.checkpoint") if not kept else ():
            Path(name).unlink(missing_ok=True)
