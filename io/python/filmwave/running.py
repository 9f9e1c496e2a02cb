"""A whole run."""
import ctypes as c
import os
import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import Error, Stopped
from .native import LOCK, RunOptions
from .overrides import CasePath, Overrides
from .ranks import Case, Ranks

if TYPE_CHECKING:
    import xarray

MOST_BYTES_LOADED = 64 << 20  # over all ranks


def open_result(path: str, readers: int) -> "xarray.Dataset":
    """xarray may open a file again by its name, which by then may be another run's. So a small
    result is read at once, and a large one is held open."""
    import netCDF4
    import xarray

    with LOCK:
        if os.path.getsize(path) * readers <= MOST_BYTES_LOADED:
            return xarray.load_dataset(path, engine="netcdf4")
        store = xarray.backends.NetCDF4DataStore(netCDF4.Dataset(path), lock=LOCK)
        dataset: xarray.Dataset = xarray.open_dataset(store)
        dataset.encoding["source"] = os.path.abspath(path)
        return dataset


def in_our_words(cause: Error, is_kept: bool) -> Error:
    """The library speaks of the program's options, and of files that a passing run lacks."""
    message = str(cause).replace("--resume", "resume=True").replace("--overwrite", "overwrite=True")
    if not is_kept and isinstance(cause, Stopped) and ", with a checkpoint" in message:
        message = message.split(", with a checkpoint")[0] + "; to resume a run, set output.file"
    return type(cause)(message if is_kept else message.split(". The last record of")[0])


def run(case: CasePath = None, overrides: Overrides = None, *, overwrite: bool = False,
        resume: bool = False, comm: Any = None) -> "xarray.Dataset":
    """Runs a case, and gives its result on every rank. It leaves no file unless the case sets
    output.file. `overwrite` and `resume` act as the program's options do, and `comm` is a
    communicator of mpi4py."""
    ranks = Ranks(comm)
    setup = Case(ranks, case, overrides)
    kept = ranks.library.fw_binding_result(setup.handle)
    if resume and not kept:
        ranks.together(ranks.tell,
                       "without output.file there is nothing to resume, so the run starts at t = 0")
    # A passing file goes in the working folder, which all ranks see.
    path = os.fsdecode(kept or f".filmwave-{ranks.maximum(secrets.randbits(48)):.0f}.nc")
    if not kept:
        setup = Case(ranks, case, {**(overrides or {}), "output.file": path,
                                   "checkpoint.every": "never"})
    options = RunOptions(start=2 if resume else int(overwrite), warn=ranks.warn,
                         should_stop=ranks.should_stop)
    try:
        with LOCK:
            ranks.call(ranks.library.fw_binding_run, ranks.handle, setup.handle, c.byref(options))
        dataset: xarray.Dataset = ranks.together(open_result, path, ranks.count)
        return dataset
    except Error as cause:
        raise in_our_words(cause, bool(kept)) from None
    finally:
        for name in (path, f"{path}.checkpoint") if not kept else ():
            Path(name).unlink(missing_ok=True)
