"""A campaign's summary: one figure against one swept key, a line and a panel for the others."""
import csv
from itertools import product
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .chart import numbers
from .source import Array, Refusal, Request, Source
from .style import new_figure, plain

MOST_PANELS, MOST_LINES = 12, 10
QUANTITIES = {
    "decay_rate": "wavenumber", "linear_decay_rate": "wavenumber", "phase_speed": "speed",
    "spanwise_wavenumber": "wavenumber", "dominant_frequency": "frequency",
    "amplitude": "thickness", "coating_mean": "thickness", "coating_deviation": "thickness",
    "ripple_amplitude": "thickness", "ripple_wavelength": "length",
}


def values_of(source: Source, key: str) -> list[Any]:
    variable = source.file[key]
    return [plain(str(v)) for v in variable[:]] if variable.ndim > 1 else list(variable[:])


def unit_of(source: Source, key: str) -> str:
    unit = str(getattr(source.file[key], "units", "1"))
    return "" if unit == "1" else plain(unit)


def name_of(key: str) -> str:
    return key.removeprefix("constants.")


def setting(source: Source, key: str, index: int) -> str:
    value = values_of(source, key)[index]
    text = value if isinstance(value, str) else f"{value:g}"
    return f"{name_of(key)} = {text} {unit_of(source, key)}".strip()


def choose_figure(source: Source, request: Request, keys: list[str]) -> str:
    names = [n for n in source.file.variables if n not in keys and n != "status"]
    known = [n for n in names if np.isfinite(source.read(n)).any()]
    usual = [n for n in ("ripple_amplitude", "decay_rate", "amplitude") if n in known]
    chosen = request.figure or (usual + ["cell_steps"])[0]
    if chosen not in known:
        raise Refusal(f"{source.path}: no values of '{chosen}'; --figure takes {', '.join(known)}")
    return str(chosen)


def figure_values(source: Source, name: str) -> tuple[Array, str]:
    """With their label. In SI they come from the CSV, since members may differ in their scales."""
    label, quantity = str(source.file[name].long_name), QUANTITIES.get(name)
    if not source.si or quantity is None or source.number("scale_h") is not None:
        return source.read(name, quantity), source.label(label, quantity)
    with open(source.path.with_suffix(".csv"), encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    start = "coating_weight [" if name == "coating_mean" else f"{name} ["
    for heading in (heading for heading in rows[0] if heading.startswith(start)):
        return numbers(rows, heading).reshape(source.file[name].shape), heading
    raise Refusal(f"{source.path}: --si needs a campaign with a [fluid]; leave it out")


def campaign(source: Source, request: Request) -> Figure:
    keys = list(source.file["steps"].dimensions)
    name = choose_figure(source, request, keys)
    across = request.against or max(keys, key=source.size)
    across = f"constants.{across}" if f"constants.{across}" in keys else across
    if across not in keys:
        raise Refusal(f"{source.path}: '{across}' is not swept; --against takes {', '.join(keys)}")
    others = sorted((k for k in keys if k != across), key=source.size)
    line_keys, panel_keys = others[-1:], others[:-1]
    order = [keys.index(k) for k in (*panel_keys, *line_keys, across)]
    values, label = figure_values(source, name)
    values = values.transpose(order)
    theory = figure_values(source, "linear_decay_rate")[0].transpose(order)
    warned = source.read("resolution_warning").transpose(order) == 1
    panels = list(product(*(range(source.size(k)) for k in panel_keys)))
    lines = list(product(*(range(source.size(k)) for k in line_keys)))
    x = np.array(values_of(source, across))

    count = min(len(panels), MOST_PANELS)
    columns = min(count, 3)
    rows = -(-count // columns)
    figure = new_figure(max(8, 4.6 * columns), 0.8 + 3.6 * rows)
    grid = figure.subplots(rows, columns, squeeze=False, sharey=True).ravel()
    for axes, panel in zip(grid, panels[:count]):
        for number, line in enumerate(lines):
            at, colour = (*panel, *line), f"C{number % MOST_LINES}"
            labelled = line and len(lines) <= MOST_LINES
            axes.plot(x, values[at], "o-", color=colour, markersize=4,
                      label=setting(source, line_keys[0], line[0]) if labelled else None)
            axes.plot(x[warned[at]], values[at][warned[at]], "o", color="w", markersize=2)
            if name == "decay_rate":
                axes.plot(x, theory[at], ":", color=colour)
        unit = unit_of(source, across)
        axes.set_xlabel(name_of(across) + (f" [{unit}]" if unit else ""))
        axes.set_title(", ".join(setting(source, *pair) for pair in zip(panel_keys, panel)))
        axes.grid(alpha=0.3)
    for axes in grid[count:]:
        axes.set_visible(False)
    for axes in grid[::columns]:
        axes.set_ylabel(label)
    if name == "decay_rate" and np.isfinite(theory).any():
        grid[0].plot([], [], "k:", label="linear theory")
    if warned.any():
        grid[0].plot([], [], "ko", markerfacecolor="w", markersize=4, label="grid-dependent")
    if grid[0].get_legend_handles_labels()[0]:
        grid[0].legend(fontsize="small")
    shown = f" (the first {count} of {len(panels)} panels)" if count < len(panels) else ""
    figure.suptitle(plain(source.path.resolve().parent.name) + shown)
    return figure
