"""The flow inside the film, from what `filmwave velocity` works out."""
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..program import report_of
from .source import Refusal, Request, Source, thinned
from .style import describe, digits, new_figure, x_label

PROFILES = 7


def velocities(source: Source, request: Request) -> tuple[Source, str]:
    """With a title."""
    if source.content == "velocity" and request.frame:
        raise Refusal(f"{source.path}: it has its frame already; give --frame to `velocity`")
    if source.content == "velocity":
        found, title = source, describe(source)
    else:
        record, row = source.record_at(request.time), source.row_at(request.z)
        options = {"time": source.read("time", None, record), "z": source.read("z", None, row),
                   **dict(zip(("from", "to"), np.divide(request.zoom, source.factor("length"))))}
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "velocity.nc"
            report = report_of(
                "velocity", str(source.path.resolve()), "--output", str(path),
                "--frame", request.frame or "laboratory",
                *(f"--{name}={float(value)!r} dimensionless" for name, value in options.items()))
            source.warnings += report.get("warnings", [])
            found, title = Source(path, source.si), describe(source, record, row)
    speed = (found.number("frame_speed") or 0) * found.factor("speed")
    seen = f"moving at {digits(speed, 3)} {found.unit('speed')}" if speed else "of the laboratory"
    return found, f"{title}\nin the frame {seen}"


def streamlines(source: Source, request: Request) -> Figure:
    found, title = velocities(source, request)
    shown = (slice(None), thinned(found.size("x")))
    y, u = found.read("y", "thickness", shown), found.read("u", "speed", shown)
    x = np.broadcast_to(found.read("x", "length", shown[1]), y.shape)
    stream = found.read("stream_function", None, shown)
    figure = new_figure(9, 4.8)
    axes = figure.subplots()
    mesh = axes.pcolormesh(x, y, u, shading="gouraud", cmap="RdBu_r", vmin=-abs(u).max(),
                           vmax=abs(u).max(), rasterized=True)
    figure.colorbar(mesh, label=found.label("u", "speed"), pad=0.02)
    # Even levels would miss a thin layer, or an eddy that carries little.
    levels = np.unique(np.quantile(stream[1:-1], np.linspace(0.02, 0.98, 17)))
    axes.contour(x, y, stream, levels=levels, colors="k", linewidths=0.6, linestyles="solid")
    axes.plot(x[-1], y[-1], "k", linewidth=1.5)
    axes.set(xlabel=x_label(found), ylabel=found.label("y", "thickness"), ylim=(0, 1.05 * y.max()))
    if found.number("row_z") is not None:
        title += "; the lines leave out the flow along z"
    figure.suptitle(title)
    return figure


def velocity(source: Source, request: Request) -> Figure:
    found, title = velocities(source, request)
    x, y, u = found.read("x", "length"), found.read("y", "thickness"), found.read("u", "speed")
    evenly = np.searchsorted(x, np.linspace(x[0], x[-1], PROFILES)[1:-1])
    figure = new_figure(10, 4.8)
    film, profiles = figure.subplots(1, 2, sharey=True, gridspec_kw={"width_ratios": (3, 2)})
    film.plot(x, y[-1], "k")
    for number, i in enumerate(np.unique([*evenly, y[-1].argmax(), y[-1].argmin()])):
        film.plot([x[i], x[i]], [0, y[-1, i]], f"C{number}o-", markevery=[1], markersize=4)
        profiles.plot(u[:, i], y[:, i], f"C{number}o-", markevery=[len(y) - 1], markersize=4)
    profiles.axvline(0, color="k", linewidth=0.6)
    film.set(xlabel=x_label(found), ylabel=found.label("y", "thickness"), ylim=(0, 1.05 * y.max()))
    profiles.set_xlabel(found.label("u", "speed"))
    figure.suptitle(title)
    return figure
