"""A campaign: one figure against a swept key or the stations' height. Of the other keys one takes
the colours, one the kinds of line, and the rest the panels."""
from dataclasses import dataclass
from itertools import product
from typing import Any, Optional

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .members import (chosen_indices, figure_name, figure_values, find_key, is_seed, name_of,
                      swept_keys, table_for, unit_of, value_text, values_of)
from .source import Array, Refusal, Request, Source
from .style import digits, new_figure, plain

MOST_PANELS, MOST_LABELS = 12, 10
LINES = (("-", "o"), ("--", "s"), ("-.", "^"), ((0, (1, 1)), "D"))


@dataclass(frozen=True)
class Roles:
    across: str
    colour: Optional[str]
    line: Optional[str]
    panels: list[str]


def assign_roles(chosen: dict[str, list[int]], request: Request) -> Roles:
    keys = list(chosen)
    if not keys:
        raise Refusal("this ensemble has one row, so there is nothing to draw against; plot its "
                      "summary.nc")
    usual = "station" if len(chosen.get("station", [])) > 1 else max(
        keys, key=lambda key: len(chosen[key]))
    across = find_key(keys, "station" if request.against == "height" else request.against or usual)
    if across is None:
        raise Refusal(f"'{request.against}' is not swept; --against takes "
                      + ", ".join("height" if key == "station" else key for key in keys))
    others = sorted((k for k in keys if k != across and len(chosen[k]) > 1),
                    key=lambda key: len(chosen[key]))
    colour = others.pop() if others else None
    few = [key for key in others if len(chosen[key]) <= len(LINES)]
    line = few[-1] if few and len(others) > 1 else None
    return Roles(across, colour, line, [key for key in others if key != line])


class Curves:
    """The arrays of one figure, each with all the table's dimensions."""

    def __init__(self, source: Source, name: str, keys: list[str]) -> None:
        self.source, self.keys = source, keys
        self.values, self.label = figure_values(source, name)
        has_errors = source.content == "ensemble" and source.has(name + "_error")
        self.errors = figure_values(source, name, "_error")[0] if has_errors else None
        self.theory = (figure_values(source, "linear_decay_rate")[0] if name == "decay_rate"
                       else None)
        self.warned = self.spread(source.read("resolution_warning") > 0)
        self.retried = self.spread(
            source.read("retried") > 0 if source.has("retried")
            else source.file["retried_with"][:] != "" if source.has("retried_with") else False)
        if "station" in keys:
            known = np.isfinite(source.read("station_height")).any()
            self.heights, self.height_label = figure_values(
                source, "station_height" if known else "station_x")

    def spread(self, flags: Any) -> Any:
        flags = np.asarray(flags)
        return np.broadcast_to(flags[..., None] if "station" in self.keys else flags,
                               self.values.shape)

    def setting(self, key: str, index: int) -> str:
        if key != "station":
            return f"{name_of(key)} = {value_text(self.source, key, index)}"
        places = self.heights[..., index][np.isfinite(self.heights[..., index])]
        if len(places) == 0 or np.ptp(places) > 1e-3 * abs(places).max():
            return f"station {index + 1}"
        unit = self.height_label.partition("[")[2].rstrip("]")
        name = "height" if self.height_label.startswith("distance") else "x"
        return f"{name} {digits(places[0], 4)} {unit}"


def colours_for(count: int) -> list[Any]:
    if count <= MOST_LABELS:
        return [f"C{k}" for k in range(count)]
    return list(colormaps["viridis"](np.linspace(0, 0.9, count)))


def draw_curve(axes: Any, curves: Curves, at: dict[str, Any], across: str, colour: Any,
               line: tuple[Any, str]) -> None:
    where = tuple(at[key] for key in curves.keys)
    x: Array = (curves.heights[where] if across == "station"
                else np.array(values_of(curves.source, across))[at[across]])
    order = np.argsort(x) if x.dtype.kind == "f" else np.arange(len(x))
    x, y = x[order], curves.values[where][order]
    axes.errorbar(x, y, None if curves.errors is None else curves.errors[where][order], capsize=3,
                  color=colour, linestyle="" if is_seed(across) else line[0], marker=line[1],
                  markersize=4)
    warned, retried = curves.warned[where][order], curves.retried[where][order]
    axes.plot(x[warned], y[warned], "o", color="w", markersize=2, zorder=3)
    axes.plot(x[retried], y[retried], "o", color="k", markerfacecolor="none", markersize=9)
    if curves.theory is not None:
        axes.plot(x, curves.theory[where][order], ":", color=colour)


def legend_entries(curves: Curves, roles: Roles, chosen: dict[str, list[int]]) -> list[Line2D]:
    entries = []
    if roles.colour:
        indices = chosen[roles.colour]
        colours = colours_for(len(indices))
        for k in np.unique(np.linspace(0, len(indices) - 1, MOST_LABELS).round().astype(int)):
            entries.append(Line2D([], [], color=colours[k],
                                  label=curves.setting(roles.colour, indices[k])))
    if roles.line:
        entries += [Line2D([], [], color="k", linestyle=style, marker=marker, markersize=4,
                           label=curves.setting(roles.line, index))
                    for index, (style, marker) in zip(chosen[roles.line], LINES)]
    if curves.theory is not None and np.isfinite(curves.theory).any():
        entries.append(Line2D([], [], color="k", linestyle=":", label="linear theory"))
    for flags, size, label in ((curves.warned, 4, "grid-dependent"),
                               (curves.retried, 9, "retried")):
        if flags.any():
            entries.append(Line2D([], [], color="k", linestyle="", marker="o", markersize=size,
                                  markerfacecolor="w", label=label))
    return entries


def title_of(curves: Curves, chosen: dict[str, list[int]], panels: int) -> str:
    source = curves.source
    parts = [plain(source.path.resolve().parent.name)]
    parts += [curves.setting(key, kept[0]) for key, kept in chosen.items()
              if len(kept) == 1 and source.size(key) > 1]
    lines = [", ".join(parts)]
    if curves.errors is not None:
        least, most = source.read("count").min(), source.read("count").max()
        seeds = f"{most:g}" if least == most else f"{least:g} to {most:g}"
        lines.append(f"means of {seeds} seeds, with their standard errors")
    if source.has("scale_h") and source.number("scale_h") is None and not (
            source.si or "output_units" in source.file.ncattrs()):
        lines.append("dimensionless, and the members' scales differ; compare them with --si")
    if panels > MOST_PANELS:
        lines.append(f"the first {MOST_PANELS} of {panels} panels; choose others with --members")
    return "\n".join(lines)


def campaign(summary: Source, request: Request) -> Figure:
    source = table_for(summary, request)
    name = figure_name(source, request)
    keys = swept_keys(source) + ["station"] * ("station" in source.file[name].dimensions)
    chosen = {key: kept for key, kept in chosen_indices(source, request).items() if key in keys}
    roles, curves = assign_roles(chosen, request), Curves(source, name, keys)
    panels = list(product(*(chosen[key] for key in roles.panels)))
    entries = legend_entries(curves, roles, chosen)

    count = min(len(panels), MOST_PANELS)
    columns = min(len(chosen[roles.panels[-1]]), 4) if len(roles.panels) > 1 else min(count, 3)
    rows = -(-count // columns)
    figure = new_figure(max(6.5, 3.8 * columns) + 2.4 * bool(entries),
                        1 + (3.6 if rows < 3 else 2.8) * rows)
    layout = figure.add_gridspec(rows, columns + 1,
                                 width_ratios=[max(6.5 / columns, 3.8)] * columns + [1e-3])
    first = None
    for number, panel in enumerate(panels[:count]):
        axes = figure.add_subplot(layout[divmod(number, columns)], sharey=first)
        first = first or axes
        at: dict[str, Any] = {**{key: kept[0] for key, kept in chosen.items()},
                              **dict(zip(roles.panels, panel)), roles.across: chosen[roles.across]}
        coloured, lined = (chosen[key] if key else [0] for key in (roles.colour, roles.line))
        for (one, colour), (other, line) in product(zip(coloured, colours_for(len(coloured))),
                                                    zip(lined, LINES)):
            draw_curve(axes, curves, {**at, roles.colour or "": one, roles.line or "": other},
                       roles.across, colour, line)
        unit = unit_of(source, roles.across)
        axes.set_xlabel(curves.height_label if roles.across == "station"
                        else name_of(roles.across) + (f" [{unit}]" if unit else ""))
        axes.set_title("\n".join(curves.setting(*pair) for pair in zip(roles.panels, panel)),
                       fontsize="medium")
        axes.set_ylabel(curves.label if number % columns == 0 else "")
        axes.tick_params(labelleft=number % columns == 0)
        axes.grid(alpha=0.3)
    beside = figure.add_subplot(layout[:, -1], label="legend")
    beside.set_axis_off()
    if entries:
        beside.legend(handles=entries, loc="upper left", fontsize="small", borderaxespad=0)
    figure.suptitle(title_of(curves, chosen, len(panels)))
    return figure
