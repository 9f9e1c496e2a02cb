"""Pictures of one quantity along x or frequency."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .source import Refusal, Request, Source, thinned, within
from .style import describe, legend_below, moves, new_figure, plain, x_label


def thickness_axes(source: Source) -> tuple[Figure, Any]:
    figure = new_figure()
    axes = figure.subplots()
    axes.set(xlabel=x_label(source), ylabel=source.label("h", "thickness"))
    axes.margins(x=0)
    return figure, axes


def mark_sponges(axes: Any, source: Source) -> None:
    low, high = axes.get_xlim()
    below, above = ((source.number(f"sponge_{side}_x") or np.nan) * source.factor("length")
                    for side in ("below", "above"))
    for start, end in ((low, np.minimum(below, high)), (np.maximum(above, low), high)):
        if start < end:
            axes.axvspan(start, end, color="0.5", alpha=0.15, linewidth=0,
                         label=None if axes.patches else "sponge: not the real film")


def profile(source: Source, request: Request) -> Figure:
    figure, axes = thickness_axes(source)
    overlay = len(request.paths) > 1
    for path in request.paths:
        film = Source(path, request.si)
        record, row = film.record_at(request.time), film.row_at(request.z)
        columns = within(film.read("x", "length"), request.zoom[:2])
        x = film.read("x", "length", columns)
        axes.plot(x, film.field("h", "thickness", record, row, columns), linewidth=1.2,
                  label=plain(path.stem) if overlay else "h")
        if not overlay and film.has("h_max") and not film.is_piece:
            low, high = (film.read(n, "thickness", (row, columns)) for n in ("h_min", "h_max"))
            axes.fill_between(x, low, high, color="C1", alpha=0.2, label="envelope over time")
    for path in request.paths:
        mark_sponges(axes, Source(path, request.si))
    if source.number("jet_position") is not None:
        axes.set_yscale("log")  # the run-back is thirty times the coating
    if len(axes.get_legend_handles_labels()[0]) > 1:
        legend_below(axes, 4)
    figure.suptitle(describe(source, source.record_at(request.time), source.row_at(request.z)))
    return figure


def comparison(source: Source, _: Request) -> Figure:
    figure, axes = thickness_axes(source)
    x = source.read("x", "length")
    axes.plot(x, source.read("h", "thickness"), label="filmwave")
    axes.plot(source.read("x_reference", "length"), source.read("h_reference", "thickness"), "k.",
              markersize=3, label="reference")
    axes.set_xlim(x[0], x[-1])
    legend_below(axes)
    figure.suptitle(f"{describe(source)}: mean error {source.number('mape'):.3g} %")
    return figure


def knife(source: Source, _: Request) -> Figure:
    figure = new_figure(9, 7)
    panels = figure.subplots(3, sharex=True)
    curves = (("h", "h", "thickness"), ("pressure", "gas pressure", "pressure"),
              ("shear_x", "gas shear", "shear"))
    for axes, (name, label, quantity) in zip(panels, curves):
        axes.plot(source.read("x", "length"), source.read(name, quantity))
        axes.set_ylabel(source.label(label, quantity))
        axes.margins(x=0)
    panels[0].set_yscale("log")
    panels[-1].set_xlabel(x_label(source))
    coating = -(source.number("flow_rate") or 0) * source.factor("thickness")
    if source.number("full"):  # its run-back goes on for hundreds of widths
        jet, width = ((source.number(name) or 0) * source.factor("length")
                      for name in ("jet_position", "half_width"))
        panels[0].set_xlim(jet - 12 * width, jet + 12 * width)
    factor = source.number("factor") or 1
    model = source.file.model if source.number("full") else "knife"
    figure.suptitle(f"{model} model: a coating of {coating:.4g} {source.unit('thickness')}"
                    + f", before the factor of {factor:g}" * (factor != 1))
    return figure


def spectra(source: Source, _: Request) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    with source.analysis() as found:
        if not found.has("spectrum"):
            raise Refusal(f"{source.path}: too few samples for spectra, or so far apart that they "
                          "alias the waves; set output.probes or output.stations, or lower "
                          "output.every")
        frequency = found.read("frequency", "frequency")
        stations = thinned(found.size("station"), 8)
        amplitudes = found.read("spectrum", "thickness", stations)
        for x, amplitude in zip(found.read("station", "length", stations), amplitudes):
            axes.semilogy(frequency[1:], np.maximum(amplitude[1:], 1e-300), linewidth=1,
                          label=f"x = {x:.4g} {source.unit('length')}")
    top = max(float(amplitudes.max()), 1e-290)
    axes.set(xlabel=source.label("frequency", "frequency"), ylim=(1e-6 * top, 2 * top),
             ylabel=source.label("amplitude of h", "thickness"), xlim=(0, frequency[-1]))
    legend_below(axes, 5)
    figure.suptitle(describe(source))
    return figure


def found_across(source: Source, found: Source, name: str) -> None:
    if not found.has(name):
        raise Refusal(f"{source.path}: it gives no {name}, which needs 3-D records of h whose "
                      "stride keeps the waves; `filmwave analyze` says what is missing")


def width(source: Source, _: Request) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    with source.analysis() as found:
        found_across(source, found, "spanwise_width")
        widths = found.read("spanwise_width", "length")
        axes.plot(found.read("x", "length"), widths)
    axes.set(xlabel=x_label(source), ylabel=source.label("spanwise width", "length"))
    if np.isfinite(widths).any():
        axes.set_ylim(0, 1.15 * np.nanmax(widths))
    axes.margins(x=0)
    figure.suptitle(describe(source))
    return figure


def probes(source: Source, _: Request) -> Figure:
    if not source.has("probe_h"):
        raise Refusal(f"{source.path}: it has no probes; run it with output.probes")
    shown = thinned(source.size("probe"), 8)
    time, traces = source.read("probe_time", "time"), source.read("probe_h", "thickness")[:, shown]
    figure = new_figure(9, 1.4 + 1.3 * traces.shape[1])
    panels = figure.subplots(traces.shape[1], sharex=True, sharey=True, squeeze=False)[:, 0]
    places = zip(*(source.read(name, "length", shown) for name in ("probe_x", "probe_z")))
    for axes, trace, (x, z) in zip(panels, traces.T, places):
        axes.plot(time, trace, linewidth=0.9)
        place = f"x = {x:.4g}" + (f", z = {z:.4g}" if source.size("z") > 1 else "")
        axes.set_title(f"{place} {source.unit('length')}", loc="left", fontsize="medium")
        axes.set_ylabel(source.label("h", "thickness"))
        axes.margins(x=0)
    panels[-1].set_xlabel(source.label("t", "time"))
    figure.suptitle(describe(source))
    return figure


def crests(source: Source, _: Request) -> Figure:
    figure, axes = thickness_axes(source)
    with source.analysis() as found:
        found_across(source, found, "three_dimensionality")
        axes.plot(found.read("x", "length"), found.read("three_dimensionality"))
    axes.set(ylabel="three-dimensionality", ylim=(0, 1))
    figure.suptitle(describe(source))
    return figure


def track(source: Source, _: Request) -> Figure:
    with source.analysis() as found:
        if not found.has("track_peak"):
            raise Refusal(f"{source.path}: it holds neither a spot nor a periodic piece of a "
                          "moving strip, so there is nothing to follow; choose another --kind")
        if moves(source):
            along = found.read("track_travelled", "distance")
            label = source.label("travelled", "distance")
        else:
            along, label = found.read("track_time", "time"), source.label("t", "time")
        curves = [(source.label(name, quantity), found.read(f"track_{name}", quantity))
                  for name, quantity in (("peak", "thickness"), ("rms", "thickness"),
                                         ("length", "length"), ("width", "length"))]
    curves = [(name, values) for name, values in curves if np.isfinite(values).any()]
    if curves[0][1].min() < 0 < curves[0][1].max():  # a crest and a trough take turns
        curves[0] = (source.label("size of the peak", "thickness"), abs(curves[0][1]))
    figure = new_figure(8, 1 + 1.6 * len(curves))
    panels = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    for axes, (name, values) in zip(panels, curves):
        axes.plot(along, values, ".-")
        axes.axhline(0, color="k", linewidth=0.5)
        axes.set_ylabel(name)
    panels[-1].set_xlabel(label)
    figure.suptitle(describe(source))
    return figure


def passage(source: Source, _: Request) -> Figure:
    """The waves' crests, troughs, rate and speed at the stations, or else at the probes."""
    figure = new_figure(8, 6.5)
    heights, rates, speeds = figure.subplots(3, sharex=True)
    with source.analysis() as found:
        prefix, place = ("station_", "station_x") if found.has("station_x") else ("", "station")
        if not found.has(prefix + "crest_height") or np.isnan(
                found.read(prefix + "crest_height")).all():
            raise Refusal(f"{source.path}: no whole wave has been sampled at any point; set "
                          "output.probes or output.stations, or raise time.end")
        order = np.argsort(found.read(place))
        for axes, name, quantity in ((heights, "crest_height", "thickness"),
                                     (heights, "trough_height", "thickness"),
                                     (rates, "crest_rate", "frequency"),
                                     (speeds, "speed", "speed")):
            axes.plot(found.read(place, "length")[order],
                      abs(found.read(prefix + name, quantity))[order], "o-",
                      label=name.removesuffix("_height") + "s")
    heights.legend()
    heights.set_ylabel(source.label("h", "thickness"))
    rates.set(ylabel=source.label("crest rate", "frequency"))
    speeds.set(xlabel=x_label(source), ylabel=source.label("speed", "speed"))
    for axes in (rates, speeds):
        axes.set_ylim(0, 1.1 * max(axes.get_ylim()[1], 1e-300))
    figure.suptitle(describe(source))
    return figure
