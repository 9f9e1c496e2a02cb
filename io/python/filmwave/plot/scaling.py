"""The table that benchmarks/scaling wrote, against the ideal line."""
import csv
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .source import Array, Refusal
from .style import new_figure

PARTS = ("kernel", "exchange", "reduction", "output")


def scaling(path: Path) -> Figure:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    except (OSError, UnicodeError) as cause:
        raise Refusal(f"{path}: cannot read it: {cause}") from None
    if not rows or "efficiency" not in rows[0]:
        raise Refusal(f"{path}: not a table from benchmarks/scaling; for a campaign, "
                      "plot its summary.nc")

    def column(name: str) -> Array:
        return np.array([float(row[name] or "nan") for row in rows])

    ranks, speed = column("ranks"), column("cell_steps_per_second") / 1e6
    figure = new_figure()
    left, right = figure.subplots(1, 2)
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
    for part in PARTS:
        right.bar(labels, column(f"{part}_seconds"), bottom=below, label=part)
        below = below + column(f"{part}_seconds")
    right.set(xlabel="ranks and efficiency", ylabel="seconds", ylim=(0, 1.3 * below.max()))
    right.legend(ncol=2)
    figure.suptitle(f"{rows[0]['study']} scaling")
    return figure
