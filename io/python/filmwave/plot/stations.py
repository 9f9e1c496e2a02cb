"""Pictures of the film that passes the stations, and of its figures."""
import numpy as np
from matplotlib import colormaps
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from .source import Array, Blur, Refusal, Request, Source, averaged, thinned, within
from .style import describe, digits, new_figure, x_label

MOST_SHOWN = 6


def require_stations(source: Source) -> None:
    if not source.has("station_x"):
        raise Refusal(f"{source.path}: it has no stations; run it with output.stations")


def require(source: Source, found: Source, name: str) -> None:
    if not found.has(name) or np.isnan(found.read(name)).all():
        raise Refusal(f"{source.path}: its stations give no {name.removeprefix('station_')}; "
                      "`filmwave analyze` says what is missing")


def heights(found: Source) -> tuple[Array, str]:
    """The stations' places along the film's way, with the name of that measure."""
    if np.isnan(found.read("station_height")).any():
        return found.read("station_x", "distance"), "x"
    rises = (found.number("alpha") or 0) < 0
    return found.read("station_height", "distance"), "height" if rises else "distance"


def in_order(found: Source) -> list[tuple[int, str]]:
    """Some of the stations, with their labels."""
    places, name = heights(found)
    order = np.argsort(places)
    chosen = order[np.unique(np.linspace(0, len(order) - 1, MOST_SHOWN).round().astype(int))]
    return [(int(k), f"{name} {digits(places[k], 4)} {found.unit('distance')}") for k in chosen]


def colours(count: int) -> Array:
    return np.asarray(colormaps["viridis"](np.linspace(0, 0.85, count)))


def shown_samples(source: Source, request: Request) -> slice:
    """Without a zoom, as many of the last as a picture can show."""
    written = (np.flatnonzero(source.file["station_checksum"][:])
               if source.has("station_checksum") else np.arange(source.size("station_time")))
    if len(written) < 2:
        raise Refusal(f"{source.path}: its stations have no samples yet; let the run go on")
    first, end = int(written[0]), int(written[-1]) + 1
    if not request.zoom:
        return slice(max(first, end - 600), end)
    part = within(source.read("station_time", "time", slice(first, end)), request.zoom[:2])
    if part.stop - part.start < 4:
        raise Refusal(f"--zoom: it holds under two samples; give it in the axis's unit, which is "
                      f"{source.unit('time') or 'dimensionless'}")
    return slice(first + part.start, first + part.stop)


def stations(source: Source, request: Request) -> Figure:
    require_stations(source)
    samples, x = shown_samples(source, request), source.read("station_x", "length")
    z = source.read("station_z" if source.has("station_z") else "z", "length")
    rows = within(z, request.zoom[2:] if len(z) > 1 else ())
    time, z = source.read("station_time", "time", samples), z[rows]
    along, across = thinned(len(time), 800).step, thinned(len(z), 200).step
    order = np.argsort(x)[thinned(len(x), MOST_SHOWN)]
    figure = new_figure(9, 1.2 + 1.6 * len(order))
    panels = figure.subplots(len(order), sharex=True, sharey=True, squeeze=False)[:, 0]
    blur, each = Blur(), along * max(1, 2**20 // (along * len(z)))

    def sheet(station: int) -> Array:
        parts = (source.read("station_h", "thickness",
                             (slice(n, min(n + each, samples.stop)), station, rows))
                 for n in range(samples.start, samples.stop, each))
        return np.concatenate([part if len(z) == 1 else blur.average(part, across, along)
                               for part in parts])

    sheets = [sheet(station) for station in order]
    scale = Normalize((1 - 1e-7) * min(h.min() for h in sheets),
                      (1 + 1e-7) * max(h.max() for h in sheets))
    for axes, station, h in zip(panels, order, sheets):
        axes.set_title(f"x = {x[station]:.4g} {source.unit('length')}", loc="left",
                       fontsize="medium")
        if len(z) == 1:
            axes.plot(time, h[:, 0], linewidth=0.9)
            axes.set(ylabel=source.label("h", "thickness"), xlim=(time[0], time[-1]))
            continue
        mesh = axes.pcolormesh(averaged(time, along), averaged(z, across), h.T, norm=scale,
                               shading="gouraud", rasterized=True)
        axes.set_ylabel(source.label("z", "length"))
    if len(z) > 1:
        figure.colorbar(mesh, ax=panels, label=source.label("h", "thickness"), pad=0.02)
    panels[-1].set_xlabel(source.label("t", "time"))
    source.warnings += blur.warnings()
    figure.suptitle(describe(source))
    return figure


def waviness(source: Source, _: Request) -> Figure:
    require_stations(source)
    figure = new_figure(10, 4.4)
    sizes, lengths = figure.subplots(1, 2, sharex=True)
    with source.analysis() as found:
        require(source, found, "station_rms")
        places, name = heights(found)
        order = np.argsort(places)
        for axes, quantity, curves in (
                (sizes, "thickness", {"station_rms": "rms of all waves", "waviness_wq": "Wq",
                                      "waviness_wa": "Wa"}),
                (lengths, "length", {"station_wavelength_x": "along x",
                                     "station_wavelength_z": "along z"})):
            for variable, label in curves.items():
                values = found.read(variable, quantity)[order]
                if np.isfinite(values).any():
                    axes.plot(places[order], values, "o-", label=label)
        band = [digits((found.number(f"band_{end}") or 0) * source.factor("length"), 4)
                for end in ("shortest", "longest")]
        has_band = np.isfinite(found.read("waviness_wa")).any()
    sizes.set_title(f"Wa and Wq from {band[0]} to {band[1]} {source.unit('length')}" if has_band
                    else "no Wa or Wq: `filmwave analyze` says why", fontsize="medium")
    sizes.set_ylabel(source.label("size of the waves", "thickness"))
    lengths.set_ylabel(source.label("mean wavelength", "length"))
    for axes in (sizes, lengths):
        axes.set(xlabel=x_label(source) if name == "x" and not source.si
                 else source.label(name, "distance"), ylim=(0, 1.1 * axes.get_ylim()[1]))
        axes.grid(alpha=0.3)
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
    figure.suptitle(describe(source))
    return figure


def distribution(source: Source, _: Request) -> Figure:
    require_stations(source)
    figure = new_figure()
    axes = figure.subplots()
    with source.analysis() as found:
        require(source, found, "bin_density")
        shown = in_order(found)
        for (k, label), colour in zip(shown, colours(len(shown))):
            axes.plot(found.read("bin_thickness", "thickness", k),
                      found.read("bin_density", None, k) / source.factor("thickness"),
                      color=colour, label=label)
    unit = source.unit("thickness")
    axes.set(xlabel=source.label("h", "thickness"), ylim=(0, None),
             ylabel="probability density" + (f" [1/{unit}]" if unit else ""))
    axes.legend()
    figure.suptitle(describe(source))
    return figure


def reach(k: Array, power: Array) -> float:
    """The wavenumber within which nearly all of the power lies."""
    order = np.argsort(abs(k))
    share = np.cumsum(power[order]) / power.sum()
    line = max(int(np.searchsorted(share, 0.995)), min(3, len(k) - 1))
    return float(min(1.5 * abs(k[order][line]), abs(k).max()))


def wavenumbers(source: Source, request: Request) -> Figure:
    require_stations(source)
    with source.analysis() as found:
        require(source, found, "station_spectrum")
        shown = in_order(found)
        kx, kz = found.read("kx", "wavenumber"), found.read("kz", "wavenumber")
        per_k, squared = 1 / source.factor("wavenumber"), source.factor("thickness")**2
        lines = found.read("station_spectrum_x")[[k for k, _ in shown]] * squared * per_k
        maps = [found.read("station_spectrum", None, k) * squared * per_k**2 for k, _ in shown]
    if not np.nanmax(lines) > 0:
        raise Refusal(f"{source.path}: the film at its stations is flat, so it has no spectrum")
    unit, furthest = source.unit("thickness"), reach(kx, np.nansum(lines, axis=0))
    figure = new_figure(10, 7.4 if len(kz) > 1 else 4.2)
    grid = figure.add_gridspec(1 + (len(kz) > 1), len(shown))
    axes = figure.add_subplot(grid[-1, :])
    for line, (_, label), colour in zip(lines, shown, colours(len(shown))):
        axes.semilogy(kx[1:], line[1:], color=colour, linewidth=1, label=label)
    axes.set(xlabel=source.label("kx", "wavenumber"), xlim=(0, furthest),
             ylim=(1e-5 * np.nanmax(lines), 2 * np.nanmax(lines)),
             ylabel="variance per kx" + (f" [{unit}² m]" if unit else ""))
    axes.legend()
    if len(kz) > 1:
        top, panels = float(np.nanmax(maps)), []
        widest = reach(kz, np.nansum(maps, axis=(0, 2)))
        for column, (density, (_, label)) in enumerate(zip(maps, shown)):
            panels.append(figure.add_subplot(grid[0, column]))
            mesh = panels[-1].pcolormesh(kx, kz, np.maximum(density, 1e-4 * top), cmap="magma",
                                         norm=LogNorm(1e-4 * top, top), shading="nearest",
                                         rasterized=True)
            panels[-1].set(xlabel=source.label("kx", "wavenumber"), xlim=(0, furthest),
                           ylim=(-widest, widest))
            panels[-1].set_title(label, fontsize="medium")
            panels[-1].tick_params(labelleft=column == 0)
        panels[0].set_ylabel(source.label("kz", "wavenumber"))
        figure.colorbar(mesh, ax=panels, pad=0.02,
                        label="variance per kx and kz" + (f" [{unit}² m²]" if unit else ""))
    figure.suptitle(describe(source))
    return figure
