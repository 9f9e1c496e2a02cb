"""A campaign's folder as one dataset."""
import csv
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

import netCDF4
import numpy as np
import xarray
from xarray.core import indexing

from .errors import BadInput, IOFailure
from .gas import Array
from .native import LOCK


def stamp_of(path: Path) -> tuple[int, int]:
    """Changes when a file does."""
    return path.stat().st_mtime_ns, path.stat().st_size


@dataclass(frozen=True)
class Member:
    """What a result holds, without its values."""
    path: Path
    stamp: tuple[int, int]
    sizes: dict[str, int]
    variables: dict[str, tuple[tuple[str, ...], dict[str, Any]]]  # dimensions and attributes
    axes: dict[str, Array]

    def read(self, name: str, where: tuple[slice, ...]) -> Array:
        """A part of one variable."""
        if not self.path.exists() or stamp_of(self.path) != self.stamp:
            raise IOFailure(f"{self.path} has changed since the campaign was opened; open it again")
        with LOCK, netCDF4.Dataset(self.path) as file:
            file.set_auto_mask(False)
            return np.asarray(file[name][where], np.float64)


def member_in(path: Path) -> Member:
    """Reads its header and its axes."""
    if not path.is_file():
        raise IOFailure(f"{path} is missing; put it back, or run the campaign with --resume")
    with LOCK, netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        return Member(
            path, stamp_of(path), {name: len(each) for name, each in file.dimensions.items()},
            {name: (each.dimensions, {key: each.getncattr(key) for key in ("long_name", "units")
                                      if key in each.ncattrs()})
             for name, each in file.variables.items() if "checksum" not in name},
            {name: file[name][:] for name in file.dimensions if name in file.variables})


class MemberArray(xarray.backends.BackendArray):
    """One variable of all members, read as it is asked for. What a member lacks is NaN."""

    def __init__(self, members: Any, name: str, sizes: dict[str, int]) -> None:
        self.members, self.name, self.sizes = members, name, sizes
        self.shape, self.dtype = (*members.shape, *sizes.values()), np.dtype(np.float64)

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.BASIC,
                                                  self.read)

    def read(self, key: tuple[Union[int, slice], ...]) -> Array:
        """Slices come with steps above 0."""
        picks: list[Any] = [range(size)[each] for size, each in zip(self.shape, key)]
        ranges = [each if isinstance(each, range) else range(each, each + 1) for each in picks]
        values, swept = np.full([len(each) for each in ranges], np.nan), self.members.ndim
        for place in np.ndindex(*values.shape[:swept]):
            member = self.members[tuple(each[k] for each, k in zip(ranges, place))]
            if values.size and member and self.name in member.variables:
                part = member.read(self.name, tuple(
                    slice(min(each.start, member.sizes[name]), min(each.stop, member.sizes[name]),
                          each.step) for name, each in zip(self.sizes, ranges[swept:])))
                values[(*place, *map(slice, part.shape))] = part
        return values.reshape([len(each) for each in picks if isinstance(each, range)])


def members_of(folder: Path, status: Any) -> Any:
    """In the summary's shape; None for one that has not finished."""
    with open(folder / "summary.csv", encoding="utf-8", newline="") as file:
        names = [row["file"] for row in csv.DictReader(file)]
    members: Any = np.empty(len(names), object)
    members[:] = [member_in(folder / name) if state == "finished" else None
                  for name, state in zip(names, status.flat)]
    return members.reshape(status.shape)


def shared_axis(members: list[Member], name: str) -> Optional[Array]:
    """If all members have the same."""
    axes = [member.axes[name] for member in members if name in member.axes]
    return axes[0] if all(np.array_equal(axis, axes[0], equal_nan=True) for axis in axes) else None


def open_campaign(folder: Union[str, "os.PathLike[str]"]) -> xarray.Dataset:
    """The summary's figures and all members' results, with the swept keys as dimensions. A field is
    read only as far as it is used.

    Where members differ in an axis, such as x, the shorter are padded with NaN. That axis then has
    no coordinate, and `member_x` has each member's own."""
    folder = Path(folder).resolve()
    if not (folder / "summary.nc").is_file():
        raise BadInput(f"{folder} has no summary.nc; give the folder of a campaign that has ended")
    with LOCK:
        dataset: xarray.Dataset = xarray.load_dataset(folder / "summary.nc", engine="netcdf4",
                                                      decode_timedelta=False)
    members = members_of(folder, dataset["status"].values)
    finished = [member for member in members.flat if member]
    variables = {name: form for member in finished for name, form in member.variables.items()}
    for name, (dimensions, attributes) in variables.items():
        axis = shared_axis(finished, name) if dimensions == (name,) else None
        if name in dataset.variables:
            continue
        if axis is not None:
            dataset.coords[name] = xarray.Variable(name, axis, attributes)
            continue
        sizes = {each: max(member.sizes.get(each, 0) for member in finished) for each in dimensions}
        dataset[f"member_{name}" if name in dimensions else name] = xarray.Variable(
            (*dataset["status"].dims, *dimensions),
            indexing.LazilyIndexedArray(MemberArray(members, name, sizes)), attributes)
    return dataset
