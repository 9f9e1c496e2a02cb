"""Pictures of what `filmwave stability --output` wrote. Further files are drawn over the first."""
from typing import Iterator

import numpy as np
from matplotlib.figure import Figure

from .source import Refusal, Request, Source
from .style import describe, new_figure, plain

STYLES = ("-", "--", ":", "-.")


def theories(request: Request) -> Iterator[tuple[Source, str, str]]:
    """Each file, with its name for a legend and its style of line."""
    sources = [Source(path, request.si) for path in request.paths]
    names = [str(getattr(source.file, "theory", "integral")) for source in sources]
    for number, (source, name) in enumerate(zip(sources, names)):
        if source.content != "stability":
            raise Refusal(f"{source.path}: it is not from `filmwave stability`; leave it out")
        label = name.title() if "-" in name else name
        own = f" ({plain(source.path.stem)})" if names.count(name) > 1 else ""
        yield source, label + own, STYLES[number % len(STYLES)]


def film_title(source: Source) -> str:
    return describe(source).replace(", no surface tension", "").replace(", weighted model", "")


def stability(source: Source, request: Request) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    delta, k = source.read("delta"), source.read("k", "wavenumber")
    growth = np.ma.log10(source.read("growth_map", "rate").T)
    top = float(growth.max() or 0)
    mesh = axes.pcolormesh(delta, k, growth, shading="nearest", vmin=top - 3, vmax=top,
                           rasterized=True)
    figure.colorbar(mesh, label=source.label("log₁₀ of the growth rate", "rate"), extend="min",
                    pad=0.02)
    for theory, label, style in theories(request):
        axes.plot(theory.read("delta"), theory.read("k_neutral", "wavenumber"), "k" + style,
                  linewidth=2, label=label)
    axes.axvline(source.number("delta"), color="C3", linestyle=":", label="this case")
    axes.set(xlabel="δ", ylabel=source.label("k", "wavenumber"), ylim=(0, k[-1]),
             xlim=(0, delta[-1]))
    axes.legend(loc="upper left", title="stable above the curve")
    figure.suptitle(film_title(source))
    return figure


def dispersion(source: Source, request: Request) -> Figure:
    figure = new_figure()
    growth, speed = figure.subplots(1, 2)
    alone = len(request.paths) == 1
    for theory, name, style in theories(request):
        k = theory.read("k", "wavenumber")
        curves = [("", "with surface tension"), ("_without_tension", "without")]
        for suffix, label in curves if alone else [("", name)]:
            growth.plot(k, theory.read("growth_rate" + suffix, "rate"), style, label=label)
            speed.plot(k, theory.read("phase_speed" + suffix, "speed"), style)
    top = source.read("growth_rate", "rate").max()
    if not alone and top > 0:  # the unstable band is what tells theories apart
        unstable = source.read("k", "wavenumber")[source.read("growth_rate") > 0]
        growth.set(xlim=(0, 1.4 * unstable[-1]), ylim=(-0.5 * top, 1.3 * top))
        speed.set_xlim(growth.get_xlim())
    growth.axhline(0, color="k", linewidth=0.6)
    growth.set(xlabel=source.label("k", "wavenumber"), ylabel=source.label("growth rate", "rate"))
    speed.set(xlabel=source.label("k", "wavenumber"), ylabel=source.label("phase speed", "speed"))
    growth.legend()
    figure.suptitle(film_title(source))
    return figure


def spatial(source: Source, request: Request) -> Figure:
    figure = new_figure()
    growth, length = figure.subplots(1, 2)
    for theory, name, style in theories(request):
        frequency = theory.read("frequency", "frequency")
        growth.plot(frequency, -theory.read("decay_rate", "wavenumber"), style, label=name)
        length.plot(frequency, abs(theory.read("inlet_wavenumber", "wavenumber")), style)
    growth.axhline(0, color="k", linewidth=0.6)
    for axes, name in ((growth, "growth per length"), (length, "k")):
        axes.set(xlabel=source.label("frequency", "frequency"),
                 ylabel=source.label(name, "wavenumber"))
    growth.legend()
    figure.suptitle(film_title(source))
    return figure


def oblique(source: Source, request: Request) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    kx, kz = source.read("kx", "wavenumber"), source.read("kz", "wavenumber")
    growth = source.read("growth_oblique", "rate")
    top = abs(np.nanmax(growth))
    mesh = axes.pcolormesh(kx, kz, growth, shading="nearest", cmap="RdBu_r", vmin=-top, vmax=top,
                           rasterized=True)
    figure.colorbar(mesh, label=source.label("growth rate", "rate"), extend="min", pad=0.02)
    for theory, name, style in theories(request):
        rates = theory.read("growth_oblique")
        if np.nanmin(rates) < 0 < np.nanmax(rates):
            axes.contour(theory.read("kx", "wavenumber"), theory.read("kz", "wavenumber"), rates,
                         levels=[0], colors="k", linestyles=style)
        axes.plot([], [], "k" + style, label=name)
    axes.set(xlabel=source.label("kx", "wavenumber"), ylabel=source.label("kz", "wavenumber"),
             xlim=(0, kx[-1]), ylim=(0, kz[-1]))
    axes.legend(title="neutral waves")
    figure.suptitle(film_title(source))
    return figure


def absolute(source: Source, request: Request) -> Figure:
    """The axes stay dimensionless, since each delta has scales of its own."""
    figure = new_figure(7, 5)
    axes = figure.subplots()
    for number, (theory, name, style) in enumerate(theories(request)):
        delta, h0 = theory.read("film_delta"), theory.read("film_h0")
        growth = np.ma.masked_invalid(theory.read("absolute_growth").T)
        # Far from the threshold the rates are large, and would drag the curve towards it.
        growth = np.arcsinh(growth / (2 * max(growth.max(), 1e-9)))
        if growth.max() > 0:
            axes.contourf(delta, h0, growth, levels=[0, np.inf], colors=f"C{number}", alpha=0.25)
            axes.contour(delta, h0, growth, levels=[0], colors=f"C{number}", linestyles=style)
        rows, columns = np.nonzero(np.ma.getmaskarray(growth))
        if len(rows):
            axes.plot(delta[columns], h0[rows], f"C{number}x", label=f"{name}: not found")
        axes.plot([], [], f"C{number}{style}", label=name + (": none" * int(growth.max() <= 0)))
    axes.plot(source.number("delta"), source.number("h0"), "k*", markersize=10, label="this case")
    axes.set(xlabel="δ", ylabel="h₀", xscale="log", xlim=source.read("film_delta")[[0, -1]],
             ylim=(0, source.read("film_h0")[-1]))
    axes.legend(title="absolutely unstable where shaded", loc="lower left")
    figure.suptitle(film_title(source))
    return figure
