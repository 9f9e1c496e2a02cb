"""What the options do to any picture once it is drawn: its size, its axes and its title."""
import re
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from .source import Refusal


def parse_zoom(text: Optional[str]) -> tuple[float, ...]:
    try:
        ends = tuple(map(float, re.split("[,:]", text))) if text is not None else ()
    except ValueError:
        ends = (np.nan,)
    if len(ends) not in (0, 2, 4) or not np.isfinite(ends).all() or any(
            low == high for low, high in zip(ends[::2], ends[1::2])):
        raise Refusal(f"--zoom: '{text}' is no part of a picture; give two or four numbers in the "
                      "axes' units, as in 100,150")
    return ends


def parse_size(text: Optional[str]) -> Optional[tuple[float, float]]:
    if text is None:
        return None
    found = re.fullmatch(r"(\d+\.?\d*) *[x,] *(\d+\.?\d*)", text)
    if not found or not all(2 <= float(side) <= 60 for side in found.groups()):
        raise Refusal(f"--size: '{text}' is no size; give 2 to 60 inches each way, as in 7x4")
    return float(found[1]), float(found[2])


def parse_log(text: Optional[str]) -> str:
    if text not in (None, "x", "y", "xy", "yx"):
        raise Refusal(f"--log: '{text}' names no axes; give x, y or xy")
    return text or ""


def drawn_points(axes: Any) -> tuple[Any, ...]:
    """Of the curves, which a guide line across the whole panel is not."""
    points = [line.get_xydata() for line in axes.lines if line.get_transform() == axes.transData]
    return tuple(np.concatenate([np.empty((0, 2)), *points]).T)


def make_logarithmic(axes: Any, axis: str) -> None:
    values = drawn_points(axes)["xy".index(axis)]
    low, high = sorted(getattr(axes, f"get_{axis}lim")())
    if not (values > 0).any() and (len(values) > 0 or high <= 0):
        raise Refusal(f"--log: nothing along {axis} is above 0; leave it out")
    if low <= 0:
        low = max(0.8 * values[values > 0].min(), 1e-8 * high) if len(values) else high / 1000
    getattr(axes, f"set_{axis}lim")(low, high)
    axes.set_aspect("auto")
    getattr(axes, f"set_{axis}scale")("log")


def fit_height(axes: Any) -> None:
    """To the part of the curves that a zoom along x has left."""
    x, y = drawn_points(axes)
    low, high = axes.get_xlim()
    if len(x) > 1 and not ((x >= low) & (x <= high)).any() and axes.get_xlabel():
        raise Refusal(f"--zoom: no point lies there; the curves run from {np.nanmin(x):.4g} to "
                      f"{np.nanmax(x):.4g}")
    shown = y[(x >= low) & (x <= high) & np.isfinite(y)]
    if axes.collections or axes.get_yscale() != "linear" or len(shown) < 2 or np.ptp(shown) == 0:
        return
    if len(axes.get_shared_y_axes().get_siblings(axes)) == 1:
        axes.set_ylim(shown.min() - 0.05 * np.ptp(shown), shown.max() + 0.05 * np.ptp(shown))


@dataclass(frozen=True)
class View:
    zoom: tuple[float, ...] = ()
    log: str = ""
    size: Optional[tuple[float, float]] = None
    title: str = ""

    def frame(self, figure: Figure) -> None:
        """Only the panels with the first one's quantities: a side panel has others."""
        panels = [axes for axes in figure.axes if axes.axison and axes.name != "3d"
                  and axes.get_label() != "<colorbar>"]
        if self.log and not panels:
            raise Refusal("--log: this kind of picture has no such axes; leave it out")
        x_name = next((axes.get_xlabel() for axes in panels if axes.get_xlabel()), "")
        shared = [axes for axes in panels if axes.get_shared_x_axes().joined(axes, panels[0])]
        for axes in shared if len(shared) > 1 else [
                axes for axes in panels if axes.get_xlabel() in (x_name, "")]:
            for axis in self.log:
                make_logarithmic(axes, axis)
            if self.zoom:
                axes.set_xlim(sorted(self.zoom[:2]))
            if self.zoom[2:] and axes.get_ylabel() in (panels[0].get_ylabel(), ""):
                axes.set_ylim(sorted(self.zoom[2:]))
            elif self.zoom:
                fit_height(axes)
        for labels in (side.get_major_formatter() for axes in figure.axes
                       for side in (axes.xaxis, axes.yaxis)):
            if isinstance(labels, ScalarFormatter):
                labels.set_useOffset(False)

    def finish(self, figure: Figure, warnings: list[str]) -> None:
        if self.size:
            figure.set_size_inches(*self.size)
        self.frame(figure)
        lines = [line for text in figure.texts for line in text.get_text().splitlines()] or [""]
        figure.suptitle("\n".join([self.title or lines[0], *lines[1:], *warnings]), wrap=True,
                        fontsize="large" if figure.get_figwidth() >= 6 else "medium")
