"""Pictures of h over two of x, z and time."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.figure import Figure

from .curves import thickness_axes
from .source import Array, Refusal, Request, Source, thinned
from .style import describe, new_figure, x_label

MOST_FRAMES = 120


def plane(source: Source, record: int, most_x: int, most_z: int) -> tuple[Array, Array, Array]:
    if source.size("z") == 1:
        raise Refusal(f"{source.path}: this kind needs a 3-D result; try --kind profile")
    columns, rows = thinned(source.size("x"), most_x), thinned(source.size("z"), most_z)
    return (source.read("x", "length", columns), source.read("z", "length", rows),
            source.read("h", "thickness", (record, rows, columns)))


def colour_map(source: Source, x: Array, y: Array, values: Array, y_label: str,
               label: str = "h") -> tuple[Figure, Any]:
    figure = new_figure()
    axes = figure.subplots()
    mesh = axes.pcolormesh(x, y, values, shading="gouraud" if len(y) > 1 else "nearest",
                           rasterized=True)
    figure.colorbar(mesh, label=source.label(label, "thickness"), pad=0.02)
    axes.set(xlabel=x_label(source), ylabel=y_label)
    return figure, mesh


def contour(source: Source, request: Request) -> Figure:
    record = source.record_at(request.time)
    figure, _ = colour_map(source, *plane(source, record, 1200, 400), source.label("z", "length"))
    figure.suptitle(describe(source, record))
    return figure


def surface(source: Source, request: Request) -> Figure:
    record = source.record_at(request.time)
    x, z, h = plane(source, record, 400, 100)
    figure = Figure(figsize=(9, 4.6), dpi=110)
    axes = figure.add_axes((0, -0.3, 0.96, 1.6), projection="3d")
    axes.plot_surface(*np.meshgrid(x, z), h, rstride=1, cstride=1, cmap="viridis", linewidth=0,
                      antialiased=False, rasterized=True)
    axes.set_box_aspect((4, 1.8, 0.6))
    axes.view_init(elev=28, azim=-68)
    axes.set_xlabel(x_label(source), labelpad=22)
    axes.set(ylabel=source.label("z", "length"), zlabel=source.label("h", "thickness"))
    axes.locator_params(axis="y", nbins=4)
    axes.locator_params(axis="z", nbins=3)
    figure.suptitle(describe(source, record))
    return figure


def alias_warning(source: Source, records: slice) -> str:
    """A second line for the title, if the records drawn are too far apart for the waves."""
    times = source.read("time", None, records)
    with source.analysis() as found:
        longest = found.number("longest_interval")
    if len(times) < 3 or longest is None or np.median(np.diff(times)) < longest:
        return ""
    return ("\naliased: the records are too far apart to show how the waves move; lower "
            f"output.every to {longest / 4 * source.factor('time'):.2g} {source.unit('time')}")


def space_time(source: Source, request: Request) -> Figure:
    count = source.record_at(None) + 1
    if count < 3:
        raise Refusal(f"{source.path}: {count} records make no space-time map; lower output.every")
    row = source.row_at(request.z)
    records = slice(0, count, thinned(count, 600).step)
    columns = thinned(source.size("x"), 1200)
    figure, _ = colour_map(source, source.read("x", "length", columns),
                           source.read("time", "time", records),
                           source.read("h", "thickness", (records, row, columns)),
                           source.label("t", "time"))
    figure.suptitle(describe(source, None, row) + alias_warning(source, records))
    return figure


def coating(source: Source, request: Request) -> Figure:
    """Frozen on the strip the coating is -qx thick; drawn from the outlet to near the jet."""
    record = source.record_at(request.time)
    with source.analysis() as found:
        first, count = (int(found.number(name) or 0) for name in ("window_first", "window_count"))
    columns = slice(first, first + max(count, 2), thinned(max(count, 2), 1200).step)
    rows = thinned(source.size("z"), 400)
    x = source.read("x", "length", columns)
    thickness = -source.read("qx", "thickness", (record, rows, columns))
    if source.size("z") > 1:
        figure, _ = colour_map(source, x, source.read("z", "length", rows), thickness,
                               source.label("z", "length"), "coating")
    else:
        figure, axes = thickness_axes(source)
        axes.plot(x, thickness[0])
        axes.set(ylabel=source.label("coating", "thickness"), ylim=(0, 1.2 * thickness.max()))
    figure.suptitle(describe(source, record))
    return figure


def animate(source: Source, output: Path, title: str) -> None:
    count = source.record_at(None) + 1
    records = range(count)[thinned(count, MOST_FRAMES)]
    columns, spanwise = thinned(source.size("x")), source.size("z") > 1

    def frame(record: int) -> Array:
        if spanwise:
            return plane(source, record, 600, 150)[2]
        return source.read("h", "thickness", (record, 0, columns))

    ranges = np.array([(h.min(), h.max()) for h in map(frame, records)])
    low, high = ranges.min(), ranges.max() * (1 + 1e-9)
    if spanwise:
        figure, artist = colour_map(source, *plane(source, 0, 600, 150),
                                    source.label("z", "length"))
        artist.set_clim(low, high)
        show = artist.set_array
    else:
        figure, axes = thickness_axes(source)
        show = axes.plot(source.read("x", "length", columns), frame(0))[0].set_ydata
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    warning = alias_warning(source, slice(0, count, records.step))
    figure.suptitle((title or describe(source, 0)) + warning)
    writer = PillowWriter(fps=12)
    with writer.saving(figure, str(output), dpi=80):
        for record in records:
            show(frame(record).ravel())
            figure.suptitle((title or describe(source, record)) + warning)
            writer.grab_frame()
