"""The tables that `wipe` writes: coat weight over the settings, or against measurements."""
import csv
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .source import Array, Refusal, Request
from .style import new_figure, plain

WEIGHT = "coating_weight [g/m2]"
MOST_LINES = 10


def is_chart(path: Path) -> bool:
    with open(path, encoding="utf-8", errors="replace") as file:
        return WEIGHT in file.readline()


def numbers(rows: list[dict[str, str]], heading: str) -> Array:
    def number(cell: str) -> float:
        try:
            return float(cell)
        except ValueError:
            return np.nan
    return np.array([number(row[heading]) for row in rows])


def against_measurements(axes: Any, measured: Array, weight: Array, heading: str) -> None:
    measured = np.where(measured > 0, measured, np.nan)  # a logger marks a gap with 0 or -9999
    axes.plot(measured, weight, ".", markersize=4, alpha=0.5)
    both = np.concatenate([measured, weight])
    axes.plot(*2 * [[np.nanmin(both), np.nanmax(both)]], "k", linewidth=0.8)
    axes.set(xlabel=plain(heading), ylabel="predicted [g/m²]", aspect="equal")


def over_settings(axes: Any, rows: list[dict[str, str]], across: str, others: list[str]) -> None:
    x, weight = numbers(rows, across), numbers(rows, WEIGHT)
    labels = np.array([", ".join(row[key] for key in others) for row in rows])
    doubtful = np.array([bool(row["note"]) for row in rows])
    lines = list(dict.fromkeys(labels))
    for label in lines if len(lines) <= MOST_LINES else []:
        order = np.flatnonzero(labels == label)[np.argsort(x[labels == label])]
        axes.plot(x[order], weight[order], "o-", markersize=4, label=plain(label) or None)
    if len(lines) > MOST_LINES:
        dots = axes.scatter(x, weight, 12, numbers(rows, others[0]))
        axes.figure.colorbar(dots, label=plain(others[0]))
    if doubtful.any():
        axes.plot(x[doubtful], weight[doubtful], "kx", label="see its note")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(title=plain(", ".join(others)))
    axes.set(xlabel=plain(across), ylabel="coat weight [g/m²]", ylim=(0, None))


def chart(request: Request) -> Figure:
    path = request.paths[0]
    with open(path, encoding="utf-8", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file))
    given = list(rows[0])[:list(rows[0]).index(WEIGHT)]
    varied = [key for key in given if "." in key and len({row[key] for row in rows}) > 1]
    measured = [key for key in given if key.lower().startswith("measured")]
    wanted = [key for key in varied if (request.against or "film.speed") in key]
    if not measured and not (wanted or varied and not request.against):
        raise Refusal(f"{path}: nothing to draw against; its rows vary {varied or 'no key'}")
    figure = new_figure(7.5, 5.2)
    axes = figure.subplots()
    if measured and not (request.against and wanted):
        against_measurements(axes, numbers(rows, measured[0]), numbers(rows, WEIGHT), measured[0])
    else:
        across = (wanted + varied)[0]
        over_settings(axes, rows, across, [key for key in varied if key != across])
    axes.grid(alpha=0.3)
    figure.suptitle(plain(path.stem))
    return figure
