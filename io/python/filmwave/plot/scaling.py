"""The table that `filmwave scaling` wrote, against the ideal line."""
import csv
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .source import Array, Refusal
from .style import digits, new_figure

PARTS = ("kernel", "exchange", "reduction", "output")


def duration(hours: float) -> str:
    if hours >= 1:
        return f"{digits(hours, 2)} h"
    return f"{digits(60 * hours, 2)} min" if hours >= 1 / 60 else f"{digits(3600 * hours, 2)} s"


def scaling(path: Path) -> Figure:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    except (OSError, UnicodeError) as cause:
        raise Refusal(f"{path}: cannot read it: {cause}") from None
    if not rows or "efficiency" not in rows[0]:
        raise Refusal(f"{path}: not a table from `filmwave scaling`; for a campaign, "
                      "plot its summary.nc")

    def column(name: str) -> Array:
        return np.array([float(row[name] or "nan") for row in rows])

    ranks, speed = column("ranks"), column("cell_steps_per_second") / 1e6
    has_cost = "core_hours" in rows[0]
    figure = new_figure(13 if has_cost else 9)
    left, right, *cost = figure.subplots(1, 2 + has_cost)
    left.plot(ranks, speed[0] * ranks / ranks[0], "k--", label="ideal")
    spread = column("spread_seconds") / column("median_seconds")
    left.errorbar(ranks, speed, yerr=speed * spread / 2, marker="o", capsize=3, label="measured")
    left.set(xscale="log", yscale="log", xlabel="ranks", ylabel="million cell-steps per second")
    left.set_xticks(ranks, [f"{count:g}" for count in ranks])
    left.set_xticks([], minor=True)
    left.yaxis.set_major_formatter("{x:g}")
    left.set_yticks([], minor=True)
    if ranks[-1] < 10 * ranks[0]:  # too narrow for powers of ten
        left.yaxis.set_major_locator(MaxNLocator(6))
    left.legend()
    below = np.zeros(len(rows))
    labels = [f"{count:g}\n{share:.0%}" for count, share in zip(ranks, column("efficiency"))]
    total = sum(column(f"{part}_seconds") for part in PARTS)
    for part in PARTS:  # as shares, since each count has its own number of steps
        share = 100 * column(f"{part}_seconds") / total
        right.bar(labels, share, bottom=below, label=part)
        below = below + share
    right.set(xlabel="ranks and efficiency", ylabel="% of the time", ylim=(0, 125),
              yticks=range(0, 101, 20))
    right.legend(ncol=2, fontsize="small", loc="upper center")
    for axes in cost:
        bars = axes.bar([f"{count:g}" for count in ranks], column("core_hours"), color="C7")
        axes.bar_label(bars, [duration(hours) for hours in column("run_hours")], fontsize="small")
        axes.set(xlabel="ranks, and the whole run's time on them", ylabel="core-hours")
        axes.margins(y=0.1)
    figure.suptitle(f"{rows[0]['study']} scaling")
    return figure
