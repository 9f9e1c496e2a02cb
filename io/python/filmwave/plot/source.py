"""The file to draw: its variables, read in slices, and the units to show them in."""
import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from shutil import which
from typing import Any, Iterator, Optional, Union

import netCDF4
import numpy as np
from numpy.typing import NDArray

from ..paths import find

Array = NDArray[np.float64]

# More points than a picture has pixels are not read.
MOST_POINTS = 4000

# Per quantity: the attribute that scales it, its power, and the factor and name of the unit shown.
SI_UNITS = {
    "length": ("scale_x", 1, 1e3, "mm"),
    "distance": ("scale_x", 1, 1.0, "m"),
    "thickness": ("scale_h", 1, 1e6, "µm"),
    "time": ("scale_t", 1, 1e3, "ms"),
    "weight": ("scale_h", 1, 1e3, "g/m²"),
    "frequency": ("scale_t", -1, 1.0, "Hz"),
    "rate": ("scale_t", -1, 1.0, "1/s"),
    "wavenumber": ("scale_x", -1, 1.0, "1/m"),
    "speed": ("scale_u", 1, 1.0, "m/s"),
    "pressure": ("scale_pressure", 1, 1e-3, "kPa"),
    "shear": ("scale_shear", 1, 1.0, "Pa"),
}


# The scale of each variable that a result with output.units = si stores in SI.
STORED_SCALES = {
    **dict.fromkeys(["h", "h_min", "h_max", "h_mean", "h_std", "probe_h"], "scale_h"),
    **dict.fromkeys(["x", "z", "probe_x", "probe_z"], "scale_x"),
    "time": "scale_t", "probe_time": "scale_t", "qx": "scale_q", "qz": "scale_q",
}


class Refusal(Exception):
    """Ends the command with a message and one of filmwave's exit codes."""

    def __init__(self, message: str, code: int = 2) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Request:
    paths: list[Path]
    si: bool = False
    time: Optional[float] = None
    z: Optional[float] = None
    figure: Optional[str] = None
    against: Optional[str] = None


def run_filmwave(*words: str) -> None:
    """The numerics are the program's; this package only draws."""
    program = (os.environ.get("FILMWAVE_PROGRAM") or which("filmwave")
               or find("filmwave", "FILMWAVE_PROGRAM"))
    launcher = ("OMPI_COMM_WORLD", "OMPI_MCA_ess", "OMPI_MCA_orte", "PMIX_", "PMI_", "SLURM_")
    alone = {name: value for name, value in os.environ.items() if not name.startswith(launcher)}
    done = subprocess.run([program, *words], capture_output=True, text=True, env=alone)
    if done.returncode != 0:
        raise Refusal(done.stderr.strip().removeprefix("filmwave: error: "), done.returncode)


def thinned(count: int, most: int = MOST_POINTS) -> slice:
    return slice(None, None, -(-count // most))


def averaged(values: Array, block: int) -> Array:
    """Along the last axis. Taking every nth value instead would alias short waves."""
    starts = np.arange(0, values.shape[-1], block)
    return np.asarray(np.add.reduceat(values, starts, -1) / np.diff([*starts, values.shape[-1]]))


class Source:
    def __init__(self, path: Path, si: bool) -> None:
        self.path = path
        self.si = si
        try:
            self.file = netCDF4.Dataset(str(path.resolve(strict=True)))
        except FileNotFoundError:
            raise Refusal(f"{path}: no such file") from None
        except OSError as cause:
            raise Refusal(f"{path}: not a NetCDF file, or a corrupt one ({cause})", 4) from None
        self.file.set_auto_mask(False)
        self.content = str(getattr(self.file, "content", "result"))
        self.check_length()
        self.is_piece = self.holds_piece()
        if si and self.number("scale_h") is None and self.content != "campaign":
            raise Refusal(f"{path}: --si needs a case with one [fluid] and speed; leave it out")

    def check_length(self) -> None:
        """The library would read the missing end of a cut file as zeros."""
        if not self.file.data_model.startswith("NETCDF3"):
            return
        data = sum(int(v.size) * v.dtype.itemsize for v in self.file.variables.values())
        times = self.file["time"][:] if "time" in self.file.variables else []
        if self.path.stat().st_size < data or (len(times) > 1 and times[-1] <= times[-2]):
            raise Refusal(f"{self.path}: the file is cut short; restore it from a copy", 4)
        if len(times) > 0 and self.has("checksum") and self.file["checksum"][-1] == 0:
            raise Refusal(f"{self.path}: the file is cut short; restore it from a copy", 4)

    def holds_piece(self) -> bool:
        """A periodic piece of a moving strip, on which nothing stands still in the laboratory."""
        def word(name: str) -> str:
            return str(getattr(self.file, name, ""))
        return (self.content == "result" and word("boundary_x") == "periodic"
                and (self.number("alpha") or 0) < 0
                and (word("frame") == "strip"
                     or not re.search(r"^\[(gas|jet)\]", word("case"), re.M))
                and bool(np.ptp(np.diff(self.read("x"))) < 1e-3 * self.read("x")[0]))

    def has(self, name: str) -> bool:
        return name in self.file.variables

    def size(self, dimension: str) -> int:
        return len(self.file.dimensions[dimension]) if dimension in self.file.dimensions else 1

    def number(self, name: str) -> Optional[float]:
        return float(self.file.getncattr(name)) if name in self.file.ncattrs() else None

    def factor(self, quantity: Optional[str]) -> float:
        if not self.si or quantity is None:
            return 1.0
        scale, power, multiple, _ = SI_UNITS[quantity]
        multiple *= float(self.file.density) if quantity == "weight" else 1
        return float(self.file.getncattr(scale)) ** power * multiple

    def unit(self, quantity: Optional[str]) -> str:
        return SI_UNITS[quantity][3] if self.si and quantity else ""

    def label(self, name: str, quantity: Optional[str]) -> str:
        return f"{name} [{self.unit(quantity)}]" if self.unit(quantity) else name

    def read(self, name: str, quantity: Optional[str] = None, where: Any = Ellipsis) -> Array:
        if not self.has(name):
            raise Refusal(f"{self.path}: it has no variable {name}; choose another --kind")
        in_si = self.content == "result" and "output_units" in self.file.ncattrs()
        stored = float(self.file.getncattr(STORED_SCALES[name])) if in_si else 1
        return np.asarray(self.file[name][where], np.float64) * (self.factor(quantity) / stored)

    def field(self, name: str, quantity: str, record: int, rows: Union[int, slice],
              columns: slice = slice(None)) -> Array:
        """A piece of strip is followed, to the nearest cell: x is then the place at t = 0."""
        if not self.is_piece:
            return self.read(name, quantity, (record, rows, columns))
        moved = float(self.read("time", None, record) / (2 * self.read("x", None, 0)))
        return np.roll(self.read(name, quantity, (record, rows)), round(moved), -1)[..., columns]

    def reduced(self, name: str, quantity: str, record: int, columns: slice, most_x: int,
                most_z: int) -> tuple[Array, Array, Array]:
        """x, z and a field, averaged over blocks of cells and read a strip at a time."""
        x, z = self.read("x", "length", columns), self.read("z", "length")
        along, across = thinned(len(x), most_x).step, thinned(len(z), most_z).step
        rows = across * max(1, 2**20 // (across * len(x)))
        strips = (self.field(name, quantity, record, slice(j, j + rows), columns)
                  for j in range(0, len(z), rows))
        return (averaged(x, along), averaged(z, across),
                np.concatenate([averaged(averaged(s, along).T, across).T for s in strips]))

    def record_at(self, time: Optional[float]) -> int:
        times = self.read("time", "time")
        if not np.isfinite(times).any():
            raise Refusal(f"{self.path}: it holds no record yet")
        return int(np.nanargmax(times) if time is None else np.nanargmin(abs(times - time)))

    def row_at(self, z: Optional[float]) -> int:
        """The row nearest z, or the one in which the last record varies most."""
        if z is not None:
            return int(np.argmin(abs(self.read("z", "length") - z)))
        rows = thinned(self.size("z"), 200)
        h = self.read("h", None, (self.record_at(None), rows, thinned(self.size("x"), 500)))
        return int(np.argmax(h.std(axis=1))) * int(rows.step)

    @contextmanager
    def analysis(self) -> Iterator["Source"]:
        if self.content == "analysis":
            yield self
            return
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "analysis.nc"
            run_filmwave("analyze", str(self.path.resolve()), "--no-verify", "--output", str(path))
            yield Source(path, self.si)
