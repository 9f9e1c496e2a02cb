"""The film's surface under a lamp."""
import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from .source import Array, Source
from .style import new_figure, x_label


def resampled(at: Array, values: Array, count: int) -> tuple[Array, Array]:
    """Evenly along the last axis, by Hermite's cubic: a straight line would show as facets."""
    new = np.linspace(at[0], at[-1], count)
    k = np.clip(np.searchsorted(at, new) - 1, 0, len(at) - 2)
    gap = at[k + 1] - at[k]
    s, slope = (new - at[k]) / gap, np.gradient(values, at, axis=-1)
    return new, (values[..., k] + s * s * (3 - 2 * s) * (values[..., k + 1] - values[..., k])
                 + gap * s * (1 - s) * ((1 - s) * slope[..., k] - s * slope[..., k + 1]))


def painted(x: Array, z: Array, h: Array, columns: int, rows: int) -> tuple[Array, ...]:
    """x, z, h and colours. Slopes are stretched to one size, so that faint waves show too."""
    x, h = resampled(x, h, columns)
    z, h = resampled(z, h.T, rows)
    h = h.T
    across, along = np.gradient(h, z, x)
    size = 3 * max(float(np.sqrt(np.mean(across**2 + along**2))), 1e-300)
    normal = np.stack([-along / size, -across / size, np.ones_like(h)], axis=-1)
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    diffuse = np.clip(normal @ [0.55, 0.35, 0.76], 0, 1)[..., None]
    glint = np.clip(normal @ [0.36, 0.22, 0.907], 0, 1)[..., None]**40
    depth = colormaps["GnBu_r"](0.1 + 0.55 * (h - h.min()) / max(float(np.ptp(h)), 1e-300))
    return x, z, h, np.clip(depth[..., :3] * (0.2 + 0.95 * diffuse) + 0.55 * glint, 0, 1)


def from_above(source: Source, x: Array, z: Array, h: Array, title: str) -> Figure:
    shape = float(np.clip(np.ptp(z) / np.ptp(x), 0.12, 1))
    x, z, _, colours = painted(x, z, h, 1600, round(1600 * shape))
    figure = new_figure(11, 1.1 + 10.2 * shape)
    axes = figure.subplots()
    axes.imshow(colours, origin="lower", extent=(x[0], x[-1], z[0], z[-1]), aspect="auto")
    axes.set(xlabel=x_label(source), ylabel=source.label("z", "length"))
    figure.suptitle(title)
    return figure


def lit_surface(source: Source, x: Array, z: Array, h: Array, title: str) -> Figure:
    x, z, h, colours = painted(x, z, h, 480, 160)
    figure = Figure(figsize=(9, 4.6), dpi=110)
    axes = figure.add_axes((0, -0.3, 0.96, 1.6), projection="3d")
    axes.plot_surface(*np.meshgrid(x, z), h, rstride=1, cstride=1, facecolors=colours, shade=False,
                      linewidth=0.3, rasterized=True)
    axes.set_box_aspect((4, 1.8, 0.45))
    axes.view_init(elev=30, azim=-68)
    axes.set_xlabel(source.label("x", "length"), labelpad=18)
    axes.set(ylabel=source.label("z", "length"), zlabel=source.label("h", "thickness"))
    axes.locator_params(axis="y", nbins=4)
    axes.locator_params(axis="z", nbins=3)
    figure.suptitle(title)
    return figure
