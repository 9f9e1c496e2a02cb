"""The tables that `wipe` writes: coat weight over the settings, against measurements, or across the
strip."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .source import Array, Refusal, Request
from .style import new_figure, plain
from .table import Table

WEIGHT = "coating_weight [g/m2]"
MOST_LINES = 10


def against_measurements(axes: Any, measured: Array, weight: Array, heading: str) -> None:
    measured = np.where(measured > 0, measured, np.nan)  # a logger marks a gap with 0 or -9999
    axes.plot(measured, weight, ".", markersize=4, alpha=0.5)
    both = np.concatenate([measured, weight])
    axes.plot(*2 * [[np.nanmin(both), np.nanmax(both)]], "k", linewidth=0.8)
    axes.set(xlabel=plain(heading), ylabel="predicted [g/m²]", aspect="equal")


def over_settings(axes: Any, table: Table, across: str, others: list[str]) -> None:
    x, weight = table.numbers(across), table.numbers(WEIGHT)
    labels, doubtful = np.array(table.labels(others)), table.has_note()
    lines = list(dict.fromkeys(labels))
    for label in lines if len(lines) <= MOST_LINES else []:
        order = np.flatnonzero(labels == label)[np.argsort(x[labels == label])]
        axes.plot(x[order], weight[order], "o-", markersize=4, label=plain(label) or None)
    if len(lines) > MOST_LINES:
        dots = axes.scatter(x, weight, 12, table.numbers(others[0]))
        axes.figure.colorbar(dots, label=plain(others[0]))
    if doubtful.any():
        axes.plot(x[doubtful], weight[doubtful], "kx", label="see its note")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(title=plain(", ".join(others)))
    axes.set(xlabel=plain(across), ylabel="coat weight [g/m²]", ylim=(0, None))


def chart(table: Table, request: Request) -> Figure:
    varied = table.varied_keys(WEIGHT)
    measured = [key for key in table.headings if key.lower().startswith("measured")]
    wanted = [key for key in varied if (request.against or "film.speed") in key]
    if not measured and not (wanted or varied and not request.against):
        raise Refusal(f"{table.path}: nothing to draw against; its rows vary {varied or 'no key'}")
    figure = new_figure(7.5, 5.2)
    axes = figure.subplots()
    if measured and not (request.against and wanted):
        against_measurements(axes, table.numbers(measured[0]), table.numbers(WEIGHT), measured[0])
    else:
        across = (wanted + varied)[0]
        over_settings(axes, table, across, [key for key in varied if key != across])
    axes.grid(alpha=0.3)
    figure.suptitle(plain(table.path.stem))
    return figure


def residuals(table: Table, _: Request) -> Figure:
    """Against each setting, since a trend in one shows what the model lacks."""
    keys = [*table.varied_keys(WEIGHT)[:5], WEIGHT]
    error, held_out = 100 * table.numbers("residual"), table.numbers("held_out") == 1
    rows = -(-len(keys) // 2)
    figure = new_figure(9, 1 + 2.6 * rows)
    panels = figure.subplots(rows, 2, sharey=True, squeeze=False)
    for axes, key in zip(panels.flat, keys):
        for chosen, label in ((~held_out, "fitted"), (held_out, "held out")):
            if chosen.any():
                axes.plot(table.numbers(key)[chosen], error[chosen], ".", label=label,
                          markersize=4 if len(error) > 100 else 8, alpha=0.6)
        axes.axhline(0, color="k", linewidth=0.8)
        axes.set_xlabel("predicted weight [g/m²]" if key == WEIGHT else plain(key))
    for axes in panels.flat[len(keys):]:
        axes.remove()
    for axes in panels[:, 0]:
        axes.set_ylabel("predicted / measured − 1 [%]")
    panels[0, 0].legend()
    figure.suptitle(plain(table.path.stem))
    return figure


def across(table: Table, _: Request) -> Figure:
    figure = new_figure(7.5, 4.6)
    axes = figure.subplots()
    place, front, back = table.headings[:3]
    z, doubtful = table.numbers(place), table.has_note()
    for heading, label, style in ((front, "front", "-"), (back, "back", "--")):
        axes.plot(z, table.numbers(heading), style, label=label)
    if doubtful.any():
        axes.plot(z[doubtful], table.numbers(front)[doubtful], "kx", label="see its note")
    axes.set(xlabel=place, ylabel="coat weight [g/m²]" if front == WEIGHT else "coating",
             ylim=(0, 1.1 * axes.get_ylim()[1]))
    axes.legend()
    axes.grid(alpha=0.3)
    figure.suptitle(plain(table.path.stem))
    return figure
