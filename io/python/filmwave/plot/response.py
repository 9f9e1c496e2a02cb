"""The table that `response` writes: ripple against frequency, or a map over a swept key too."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .source import Array, Refusal, Request
from .style import digits, new_figure, plain
from .table import Table

MOST_CURVES = 4


def title(table: Table) -> str:
    def value(heading: str) -> str:
        values = np.unique(table.numbers(heading).round(9))
        unit = heading.partition("[")[2].rstrip("]")
        return " to ".join(dict.fromkeys(digits(v, 3) for v in values[[0, -1]])) + " " + unit
    swing = next(each for each in table.headings if each.startswith("swing of "))
    parts = [f"{swing.split(' [')[0]} by {value(swing)}",
             f"{value(table.heading('height'))} above the jet"]
    if table.heading("wavelength_z"):
        parts.append(f"as a wave of {value(table.heading('wavelength_z'))} along z")
    return ", ".join(part.replace("  ", " ").strip() for part in parts)


def add_weight_axis(axes: Any, table: Table, ripple: Array) -> None:
    weight = table.heading("ripple_weight")
    ratios = table.numbers(weight)[ripple > 0] / ripple[ripple > 0] if weight else np.array([])
    if len(ratios) and np.ptp(ratios) < 1e-4 * ratios[0]:
        axes.secondary_yaxis("right", functions=(lambda h: h * ratios[0], lambda w: w / ratios[0])
                             ).set_ylabel("ripple [g/m²]")


def draw_map(axes: Any, across: Array, up: Array, ripple: Array) -> Any:
    (x, column), (y, row) = (np.unique(each, return_inverse=True) for each in (across, up))
    values = np.full((len(y), len(x)), np.nan)
    values[row, column] = ripple
    return axes.pcolormesh(x, y, values, shading="nearest", vmin=0, rasterized=True)


def response(table: Table, request: Request) -> Figure:
    along, size = table.heading("frequency"), table.heading("ripple_amplitude")
    frequency, ripple = table.numbers(along).round(9), table.numbers(size)
    keys, doubtful = table.varied_keys(along), table.has_note()
    if request.against and request.against not in along:
        raise Refusal("--against: a response is drawn against frequency; leave it out")
    labels = np.array(table.labels(keys))
    figure = new_figure(8, 4.8)
    axes = figure.subplots()
    name = size.replace("_amplitude", "")
    if len(keys) == 1 and len(set(labels)) > MOST_CURVES and len(set(frequency)) > 1 \
            and np.isfinite(height := table.numbers(keys[0])).all():
        figure.colorbar(draw_map(axes, frequency, height, ripple), label=name, pad=0.02)
        axes.set_ylabel(plain(keys[0]))
    else:
        height = ripple
        for label in dict.fromkeys(labels):
            order = np.flatnonzero(labels == label)[np.argsort(frequency[labels == label])]
            axes.plot(frequency[order], ripple[order], ".-", label=plain(label) or None)
        axes.set(ylabel=name, ylim=(0, None))
        axes.grid(alpha=0.3)
        add_weight_axis(axes, table, ripple)
    if doubtful.any():
        axes.plot(frequency[doubtful], height[doubtful], "rx", markersize=4, label="see its note")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(title=plain(", ".join(keys)) if height is ripple else None)
    axes.set_xlabel(along)
    figure.suptitle(title(table))
    return figure
