"""Pictures of h over two of x, z and time."""
import sys
from pathlib import Path
from subprocess import CalledProcessError
from typing import Any, Callable

import numpy as np
from matplotlib.animation import FFMpegWriter, PillowWriter
from matplotlib.figure import Figure

from ..errors import IOFailure
from .curves import thickness_axes
from .lit import from_above, lit_surface
from .source import Array, Blur, Refusal, Request, Source, averaged, thinned, within
from .style import describe, new_figure, x_label

MOST_FRAMES = 120


def columns_of(source: Source, request: Request) -> slice:
    if source.size("x") < 2:
        raise Refusal(f"{source.path}: its records hold one cell along x; lower output.stride_x, "
                      "widen output.window_x, or try --kind stations")
    return within(source.read("x", "length"), request.zoom[:2])


def plane(source: Source, request: Request, record: int,
          most: tuple[int, int]) -> tuple[Array, Array, Array]:
    if source.size("z") == 1:
        raise Refusal(f"{source.path}: this kind needs 3-D records, of more than one row; try "
                      "--kind profile")
    return source.reduced("h", "thickness", record, columns_of(source, request),
                          within(source.read("z", "length"), request.zoom[2:]), most)


def colour_range(source: Source, x: Array, h: Array) -> tuple[float, float]:
    """Under a jet, that of the coating: the run-back is thirty times thicker."""
    shown = h[..., source.above_jet(x)]
    return float(shown.min()), float(shown.max()) * (1 + 1e-9)


def colour_map(source: Source, x: Array, y: Array, values: Array, y_label: str,
               label: str = "h") -> tuple[Figure, Any]:
    figure = new_figure()
    axes = figure.subplots()
    mesh = axes.pcolormesh(x, y, values, shading="gouraud" if len(y) > 1 else "nearest",
                           rasterized=True)
    low, high = colour_range(source, x, values)
    mesh.set_clim(low, high)
    figure.colorbar(mesh, label=source.label(label, "thickness"), pad=0.02,
                    extend="max" if values.max() > high else "neither")
    axes.set(xlabel=x_label(source), ylabel=y_label)
    return figure, mesh


def contour(source: Source, request: Request) -> Figure:
    record = source.record_at(request.time)
    x, z, h = plane(source, request, record, (800, 400))
    figure, mesh = colour_map(source, x, z, h, source.label("z", "length"))
    if 0.3 < np.ptp(z) / np.ptp(x) < 1.5:  # a round spot should look round
        mesh.axes.set_aspect("equal")
    figure.suptitle(describe(source, record))
    return figure


def alias_warning(source: Source, records: slice) -> str:
    """A second line for the title, if the records drawn are too far apart for the waves."""
    times = source.read("time", None, records)
    with source.analysis() as found:
        longest = found.number("longest_interval")
    if source.is_piece and longest:  # the picture follows the wall, which the waves barely leave
        longest *= max(abs(1 / source.file.h0**2 - 1), 1)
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
    columns, blur = columns_of(source, request), Blur()
    x = source.read("x", "length", columns)
    block = thinned(len(x), 800).step
    h = [blur.average(source.field("h", "thickness", k, row, columns)[None], block, 1,
                      source.above_jet(x))[0] for k in range(count)[records]]
    source.warnings += blur.warnings()
    name, quantity = ("travelled", "distance") if source.is_piece else ("t", "time")
    figure, _ = colour_map(source, averaged(x, block), source.read("time", quantity, records),
                           np.array(h), source.label(name, quantity))
    figure.suptitle(describe(source, None, row) + alias_warning(source, records))
    return figure


def coating(source: Source, request: Request) -> Figure:
    """Frozen on the strip the coating is -qx thick; drawn from the outlet to near the jet."""
    source.si = source.number("scale_h") is not None
    record = source.record_at(request.time)
    with source.analysis() as found:
        first, count = (int(found.number(name) or 0) for name in ("window_first", "window_count"))
    if count < 2:
        raise Refusal(f"{source.path}: its records hold no strip well above the jet; move "
                      "output.window_x")
    shown = within(source.read("x", "length", slice(first, first + count)), request.zoom[:2])
    x, z, flow = source.reduced("qx", "weight", record,
                                slice(first + shown.start, first + shown.stop),
                                within(source.read("z", "length"), request.zoom[2:]), (800, 400))
    weight, label = -flow, source.label("coating", "weight")
    figure = new_figure(10, 5.6 if len(z) > 1 else 4.2)
    if len(z) > 1:
        (top, across), (along, spare) = figure.subplots(
            2, 2, sharex="col", gridspec_kw={"width_ratios": [4, 1], "height_ratios": [2, 1]})
        mesh = top.pcolormesh(x, z, weight, shading="gouraud", rasterized=True)
        figure.colorbar(mesh, cax=spare.inset_axes([0, 0.6, 1, 0.15]), label=label,
                        orientation="horizontal")
        spare.set_axis_off()
        top.set_ylabel(source.label("z", "length"))
        across.fill_betweenx(z, weight.min(axis=1), weight.max(axis=1), alpha=0.2)
        across.plot(np.average(weight, axis=1, weights=np.gradient(x)), z)
        across.set(ylim=top.get_ylim(), yticklabels=[], xlabel=label)
        across.tick_params(labelbottom=True)
    else:
        along = figure.subplots()
    row = int(np.argmax(np.ptp(weight, axis=1)) if request.z is None
              else np.argmin(abs(z - request.z)))
    along.plot(x, weight[row])
    middle, reach = weight[row].mean(), max(np.ptp(weight[row]), 0.02 * weight[row].mean())
    along.set(xlabel=x_label(source), ylabel=label, xlim=(x[0], x[-1]),
              ylim=(middle - reach, middle + reach))
    if len(z) > 1:
        top.axhline(z[row], color="w", linewidth=0.8, linestyle=":")
        along.set_title(f"at z = {z[row]:.4g} {source.unit('length')}", loc="left",
                        fontsize="medium")
    figure.suptitle(describe(source, record))
    return figure


def animate(source: Source, request: Request, output: Path,
            finish: Callable[[Figure], None], quiet: bool = True) -> Figure:
    """`finish` gives each frame its size, axes and title. Gives the last frame."""
    count = source.record_at(None) + 1
    records = range(count)[thinned(count, MOST_FRAMES)]
    columns, spanwise = columns_of(source, request), source.size("z") > 1

    def frame(record: int) -> Array:
        if spanwise:
            return plane(source, request, record, (600, 150))[2]
        return source.field("h", "thickness", record, 0, columns)

    film = output.suffix.lower() == ".mp4"
    if not output.parent.is_dir():
        raise IOFailure(f"{output}: cannot write, since its folder does not exist; make it")
    if film and not FFMpegWriter.isAvailable():
        raise Refusal(f"{output}: MP4 needs ffmpeg on your PATH; install it, or ask for a .gif")
    first = plane(source, request, 0, (600, 150)) if spanwise else None
    x = first[0] if first else source.read("x", "length", columns)
    ranges = np.array([colour_range(source, x, h) for h in map(frame, records)])
    low, high = ranges.min(), ranges.max()
    if first:
        figure, artist = colour_map(source, *first, source.label("z", "length"))
        artist.set_clim(low, high)
        show = artist.set_array
    else:
        figure, axes = thickness_axes(source)
        show = axes.plot(source.read("x", "length", columns), frame(0))[0].set_ydata
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    warning = alias_warning(source, slice(0, count, records.step))
    figure.suptitle(describe(source, 0) + warning)
    finish(figure)
    even_sides = ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p"]
    writer = FFMpegWriter(fps=12, extra_args=even_sides) if film else PillowWriter(fps=12)
    try:  # ffmpeg takes what comes before a colon in a relative path for a protocol
        with writer.saving(figure, str(output.absolute()), dpi=80):
            for done, record in enumerate(records, 1):
                show(frame(record).ravel())
                figure.suptitle(describe(source, record) + warning)
                finish(figure)
                writer.grab_frame()
                if not quiet and (done % 10 == 0 or done == len(records)):
                    print(f"frame {done} of {len(records)}", file=sys.stderr)
    except (CalledProcessError, BrokenPipeError) as cause:
        said = str(getattr(cause, "stderr", None) or cause).strip().splitlines()[-1]
        raise IOFailure(f"{output}: ffmpeg failed ({said}); ask for a .gif") from None
    return figure


def surface(source: Source, request: Request) -> Figure:
    record = source.record_at(request.time)
    x, z, h = plane(source, request, record, (480, 160))
    h = np.minimum(h, colour_range(source, x, h)[1])
    return lit_surface(source, x, z, h, describe(source, record))


def photo(source: Source, request: Request) -> Figure:
    record = source.record_at(request.time)
    x, z, h = plane(source, request, record, (1600, 1000))
    h = np.minimum(h, colour_range(source, x, h)[1])
    return from_above(source, x, z, h, describe(source, record))
