"""Pictures of what `filmwave stability --output` wrote."""
import numpy as np
from matplotlib.figure import Figure

from .source import Request, Source
from .style import describe, new_figure


def stability(source: Source, _: Request) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    delta = source.read("delta")
    growth = np.ma.log10(source.read("growth_map").T)
    top = float(growth.max() or 0)
    mesh = axes.pcolormesh(delta, source.read("k"), growth, shading="nearest", vmin=top - 3,
                           vmax=top, rasterized=True)
    figure.colorbar(mesh, label="log₁₀ of the growth rate", extend="min", pad=0.02)
    axes.plot(delta, source.read("k_neutral"), "k", linewidth=2, label="neutral curve")
    axes.axvline(source.number("delta"), color="C3", linestyle=":", label="this case")
    axes.set(xlabel="δ", ylabel="k", ylim=(0, source.read("k")[-1]))
    axes.legend(loc="upper left", title="stable above the curve")
    figure.suptitle(describe(source).replace(", no surface tension", ""))
    return figure


def dispersion(source: Source, _: Request) -> Figure:
    figure = new_figure()
    growth, speed = figure.subplots(1, 2)
    k = source.read("k", "wavenumber")
    for suffix, label in (("", "with surface tension"), ("_without_tension", "without")):
        growth.plot(k, source.read("growth_rate" + suffix, "rate"), label=label)
        speed.plot(k, source.read("phase_speed" + suffix, "speed"))
    growth.axhline(0, color="k", linewidth=0.6)
    growth.set(xlabel=source.label("k", "wavenumber"), ylabel=source.label("growth rate", "rate"))
    speed.set(xlabel=source.label("k", "wavenumber"), ylabel=source.label("phase speed", "speed"))
    growth.legend()
    figure.suptitle(describe(source).replace(", no surface tension", ""))
    return figure


def oblique(source: Source, _: Request) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    kx, kz = source.read("kx", "wavenumber"), source.read("kz", "wavenumber")
    growth = source.read("growth_oblique", "rate")
    top = abs(growth.max())
    mesh = axes.pcolormesh(kx, kz, growth, shading="nearest", cmap="RdBu_r", vmin=-top, vmax=top,
                           rasterized=True)
    figure.colorbar(mesh, label=source.label("growth rate", "rate"), extend="min", pad=0.02)
    if growth.min() < 0 < growth.max():
        axes.contour(kx, kz, growth, levels=[0], colors="k")
    axes.set(xlabel=source.label("kx", "wavenumber"), ylabel=source.label("kz", "wavenumber"))
    figure.suptitle(describe(source))
    return figure
