"""The file to draw: its variables, read in slices, and the units to show them in."""
import re
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional, Union

import netCDF4
import numpy as np
from numpy.typing import NDArray

from ..errors import BadInput, IOFailure
from ..program import report_of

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
    **dict.fromkeys(["h", "h_min", "h_max", "h_mean", "h_std", "probe_h", "station_h"], "scale_h"),
    **dict.fromkeys(["x", "z", "probe_x", "probe_z", "station_x", "station_z"], "scale_x"),
    **dict.fromkeys(["time", "probe_time", "station_time"], "scale_t"),
    "qx": "scale_q", "qz": "scale_q",
}


Refusal = BadInput  # its name in release 1


@dataclass(frozen=True)
class Request:
    paths: list[Path]
    si: bool = False
    time: Optional[float] = None
    z: Optional[float] = None
    figure: Optional[str] = None
    against: Optional[str] = None
    members: tuple[str, ...] = ()
    zoom: tuple[float, ...] = ()
    band: Optional[str] = None
    frame: Optional[str] = None


def thinned(count: int, most: int = MOST_POINTS) -> slice:
    return slice(None, None, -(-count // most))


def averaged(values: Array, block: int) -> Array:
    """Along the last axis. Taking every nth value instead would alias short waves."""
    starts = np.arange(0, values.shape[-1], block)
    return np.asarray(np.add.reduceat(values, starts, -1) / np.diff([*starts, values.shape[-1]]))


def within(at: Array, ends: tuple[float, ...]) -> slice:
    """The points of a rising axis between two ends, and one more on each side. All without ends."""
    if not ends:
        return slice(0, len(at))
    low, high = sorted(ends)
    if high < at[0] or low > at[-1]:
        raise Refusal(f"--zoom: {low:g} to {high:g} lies outside the picture, {at[0]:.4g} to "
                      f"{at[-1]:.4g}; give it in the axis's units")
    return slice(max(int(np.searchsorted(at, low)) - 1, 0),
                 min(int(np.searchsorted(at, high)) + 1, len(at)))


class Blur:
    """How much of a field's variance its averaging over blocks has taken away."""

    def __init__(self) -> None:
        self.sums = np.zeros(4)
        self.level: Optional[float] = None

    def average(self, values: Array, along: int, across: int, counted: Any = slice(None)) -> Array:
        blocks = averaged(averaged(values, along).T, across).T
        shown = blocks[np.arange(len(values)) // across][:, np.arange(values.shape[1]) // along]
        self.level = float(values[0, 0]) if self.level is None else self.level
        waves, lost = (values - self.level)[:, counted], (values - shown)[:, counted]
        self.sums += waves.size, waves.sum(), (waves**2).sum(), (lost**2).sum()
        return blocks

    def warnings(self) -> list[str]:
        count, total, squares, lost = self.sums
        variance = squares - total**2 / max(count, 1)
        if not lost > max(0.1 * variance, 1e-13 * count * (self.level or 0)**2):
            return []
        return [f"the picture averages short waves away: {min(lost / variance, 1):.0%} of the "
                "variance; use --zoom to see them"]


class Source:
    def __init__(self, path: Path, si: bool, band: Optional[str] = None) -> None:
        self.path = path
        self.si = si
        self.band = band
        self.warnings: list[str] = []  # for the title
        try:
            self.file = netCDF4.Dataset(str(path.resolve(strict=True)))
        except FileNotFoundError:
            raise Refusal(f"{path}: no such file") from None
        except OSError as cause:
            raise IOFailure(f"{path}: not a NetCDF file, or a corrupt one ({cause})") from None
        self.file.set_auto_mask(False)
        self.content = str(getattr(self.file, "content", "result"))
        self.check_length()
        self.is_piece = self.holds_piece()
        if si and self.number("scale_h") is None and self.content not in ("campaign", "ensemble"):
            raise Refusal(f"{path}: --si needs a case with one [fluid] and speed; leave it out")

    def check_length(self) -> None:
        """The library would read the missing end of a cut file as zeros."""
        if not self.file.data_model.startswith("NETCDF3"):
            return
        data = sum(int(v.size) * v.dtype.itemsize for v in self.file.variables.values())
        times = self.file["time"][:] if "time" in self.file.variables else []
        if self.path.stat().st_size < data or (len(times) > 1 and times[-1] <= times[-2]):
            raise IOFailure(f"{self.path}: the file is cut short; restore it from a copy")
        if len(times) > 0 and self.has("checksum") and self.file["checksum"][-1] == 0:
            raise IOFailure(f"{self.path}: the file is cut short; restore it from a copy")

    def holds_piece(self) -> bool:
        """A periodic piece of a moving strip, on which nothing stands still in the laboratory."""
        def word(name: str) -> str:
            return str(getattr(self.file, name, ""))
        gas = re.search(r"^\[gas\]\n((?:[^[].*\n)*)", word("case"), re.M)
        if (self.content != "result" or word("boundary_x") != "periodic" or self.size("x") < 2
                or (self.number("alpha") or 0) >= 0 or "\n[jet]\n" in word("case")
                or (gas and re.search(r"^file =|=.*(?<![.\w])x\b", gas[1], re.M))):
            return False
        gaps = np.diff(self.read("x"))
        kept = self.size("x") * (self.number("stride_x") or 1)
        return bool(np.ptp(gaps) < 1e-3 * gaps[0] and kept >= (self.number("cells_x") or 0))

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
        gap = float(np.diff(self.read("x", None, slice(2)))[0])
        length = self.number("length_x") or gap * self.size("x")
        moved = float(self.read("time", None, record)) % length / gap
        return np.roll(self.read(name, quantity, (record, rows)), round(moved), -1)[..., columns]

    def reduced(self, name: str, quantity: str, record: int, columns: slice, rows: slice,
                most: tuple[int, int]) -> tuple[Array, Array, Array]:
        """x, z and a field, averaged over blocks of cells and read a strip at a time."""
        x, z = self.read("x", "length", columns), self.read("z", "length", rows)
        along, across = thinned(len(x), most[0]).step, thinned(len(z), most[1]).step
        each, blur = across * max(1, 2**20 // (across * len(x))), Blur()
        strips = [blur.average(self.field(name, quantity, record,
                                          slice(j, min(j + each, rows.stop)), columns),
                               along, across, self.above_jet(x))
                  for j in range(rows.start, rows.stop, each)]
        self.warnings = self.warnings or blur.warnings()
        return averaged(x, along), averaged(z, across), np.concatenate(strips)

    def above_jet(self, x: Array) -> Any:
        """Those of these places that show the coating; all if there is no jet, or none does."""
        jet = (self.number("jet_position") or np.inf) * self.factor("length")
        return x < 0.8 * jet if x[0] < 0.8 * jet else slice(None)

    def record_at(self, time: Optional[float]) -> int:
        times = self.read("time", "time")
        if not np.isfinite(times).any():
            raise Refusal(f"{self.path}: it holds no record yet; let the run reach output.from")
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
            report_of("analyze", str(self.path.resolve()), "--no-verify", "--output", str(path),
                      *(["--band", self.band] if self.band else []))
            yield Source(path, self.si)
