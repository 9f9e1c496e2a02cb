"""A campaign's table: its swept keys, its figures in the units to show, and a choice of members."""
import re
from typing import Any, Optional

import numpy as np

from .source import SI_UNITS, Array, Refusal, Request, Source
from .table import Table
from .style import plain

# The figures whose SI unit is not the one to show, or that an earlier release stored only scaled.
QUANTITIES = {
    **dict.fromkeys(["decay_rate", "linear_decay_rate", "spanwise_wavenumber"], "wavenumber"),
    **dict.fromkeys(["amplitude", "coating_mean", "coating_deviation", "ripple_amplitude",
                     "crest_height", "trough_height", "waviness_wa", "waviness_wq"], "thickness"),
    **{f"station_{name}": "thickness"
       for name in ("mean", "rms", "p1", "median", "p99", "crest_height", "trough_height")},
    **dict.fromkeys(["ripple_wavelength", "crest_spacing", "station_wavelength_x",
                     "station_wavelength_z"], "length"),
    "phase_speed": "speed", "dominant_frequency": "frequency",
}


def name_of(key: str) -> str:
    return key.removeprefix("constants.")


def is_seed(key: str) -> bool:
    return key.endswith(".seed")


def swept_keys(source: Source) -> list[str]:
    return list(source.file["steps"].dimensions)


def find_key(keys: list[str], name: str) -> Optional[str]:
    found = [key for key in keys if name in (key, key.split(".")[-1])]
    return found[0] if len(found) == 1 else None


def values_of(source: Source, key: str) -> list[Any]:
    variable = source.file[key]
    return [plain(str(v)) for v in variable[:]] if variable.ndim > 1 else list(variable[:])


def unit_of(source: Source, key: str) -> str:
    unit = str(getattr(source.file[key], "units", "1"))
    return "" if unit == "1" else plain(unit)


def value_text(source: Source, key: str, index: int) -> str:
    value = values_of(source, key)[index]
    return f"{value if isinstance(value, str) else f'{value:g}'} {unit_of(source, key)}".strip()


def asked_members(request: Request) -> dict[str, list[str]]:
    asked = {}
    for words in request.members:
        for part in re.split(r"[\s,;]+(?=[\w.]+=)", words):
            key, equals, values = part.partition("=")
            if not equals or not values:
                raise Refusal(f"--members: '{part}' is no choice; write it as in film.h0=0.1,0.2")
            asked[key.strip()] = [value.strip() for value in values.split(",")]
    return asked


def index_of(source: Source, key: str, wanted: str) -> int:
    """A number may be given with or without the sweep's unit."""
    bare = wanted.replace(" ", "").removesuffix(unit_of(source, key))
    for index, value in enumerate(values_of(source, key)):
        if isinstance(value, str):
            matches = value.replace(" ", "") == plain(bare)
        else:
            matches = bool(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", bare)
                           and np.isclose(float(bare), value, rtol=1e-6, atol=0))
        if matches:
            return index
    known = ", ".join(value_text(source, key, k) for k in range(source.size(key)))
    raise Refusal(f"--members: {key} has no value '{wanted}'; it takes {known}")


def chosen_indices(source: Source, request: Request) -> dict[str, list[int]]:
    """Along each of the table's dimensions."""
    keys = swept_keys(source) + ["station"] * source.has("station")
    chosen = {key: list(range(source.size(key))) for key in keys}
    for name, values in asked_members(request).items():
        key = find_key(keys, name)
        if key is None:
            raise Refusal(f"--members: '{name}' is not swept; it takes {', '.join(keys)}")
        chosen[key] = [index_of(source, key, value) for value in values]
    return chosen


def table_for(source: Source, request: Request) -> Source:
    """The ensemble in place of a summary over seeds, unless the request is about those."""
    keys, ensemble = swept_keys(source), source.path.with_name("ensemble.nc")
    named = [find_key(keys, name) or "" for name in (request.against or "",
                                                     *asked_members(request))]
    if source.content != "campaign" or not any(map(is_seed, keys)) or any(map(is_seed, named)):
        return source
    name = request.figure or figure_name(source, request)
    if not ensemble.exists() or (name.endswith("_error") and source.has(name)):
        return source
    means = Source(ensemble, source.si)
    return means if swept_keys(means) or (means.has(name) and means.file[name].ndim) else source


def figure_name(source: Source, request: Request) -> str:
    known = [name for name, variable in source.file.variables.items()
             if name not in source.file.dimensions and variable.dtype == np.float64
             and np.isfinite(source.read(name)).any()]
    usual = [name for name in ("waviness_wa", "ripple_amplitude", "station_rms", "decay_rate",
                               "amplitude") if name in known]
    chosen = request.figure or (usual + ["cell_steps"])[0]
    if chosen not in known:
        offered = [name for name in known if not name.endswith("_si")
                   and re.sub("_(error|deviation)$", "", name) not in set(known) - {name}]
        raise Refusal(f"{source.path}: no values of '{chosen}'; --figure takes "
                      f"{', '.join(offered)}")
    return str(chosen)


def from_csv(source: Source, name: str) -> tuple[Array, str]:
    """A summary of release 2 has figures in SI only there."""
    table = Table(source.path.with_suffix(".csv"))
    start = "coating_weight [" if name == "coating_mean" else f"{name} ["
    for heading in (heading for heading in table.headings if heading.startswith(start)):
        return table.numbers(heading).reshape(source.file[name].shape), heading
    raise Refusal(f"{source.path}: --si needs a campaign with a [fluid]; leave it out")


def figure_values(source: Source, name: str, suffix: str = "") -> tuple[Array, str]:
    """With their label. A suffix such as _error gives that of the figure, in the same unit."""
    variable, quantity = source.file[name], QUANTITIES.get(name)
    label, unit = str(variable.long_name), str(getattr(variable, "units", "1"))
    if not source.si and "output_units" not in source.file.ncattrs():
        return source.read(name + suffix), label + (f" [{unit}]" if unit != "1" else "")
    if name == "coating_mean" and source.number("scale_h") is None and source.has("coating_weight"):
        return figure_values(source, "coating_weight", suffix)
    if source.has(name + "_si"):
        factor, unit = SI_UNITS[quantity][2:] if quantity else (1, source.file[name + "_si"].units)
        return factor * source.read(name + suffix + "_si"), f"{label} [{unit}]"
    if quantity is None:
        return source.read(name + suffix), label + (f" [{unit}]" if unit != "1" else "")
    if source.number("scale_h") is None:
        return from_csv(source, name)
    return source.read(name + suffix, quantity), source.label(label, quantity)
