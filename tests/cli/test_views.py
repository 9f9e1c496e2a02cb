"""The options of `plot`, and what it says of its own averaging."""
from pathlib import Path

import numpy as np
import pytest
from driver import SMALL, call, plot, refusal, write_netcdf
from matplotlib.figure import Figure
from matplotlib.image import imread


@pytest.fixture
def drawn(monkeypatch):
    """The figures as they are saved."""
    figures, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig",
                        lambda figure, *a, **k: (figures.append(figure), save(figure, *a, **k)))
    return figures


def strip_with(wavelength):
    x, z = np.arange(8000) + 0.5, np.arange(6) + 0.5
    h = 0.2 + 0.01 * np.sin(2 * np.pi * x / wavelength) * np.ones((3, 6, 1))
    Path("a.nc").unlink(missing_ok=True)  # a picture may still have it open
    write_netcdf("a.nc", {"time": [0., 1, 2], "x": x, "z": z}, {"h": (("time", "z", "x"), h)},
                 attributes={"alpha": -1, "delta": 76, "h0": 0.2})


@pytest.mark.parametrize("kind", ["contour", "photo", "space-time"])
def test_a_picture_says_when_it_averages_waves_away_and_a_zoom_shows_them(drawn, kind):
    def title(*words):
        plot("a.nc", "--kind", kind, "--title", "mine", *words)
        return drawn[-1].texts[0].get_text()
    strip_with(400)
    assert "averages" not in title()
    strip_with(10)
    assert title().startswith("mine") and "averages short waves away" in title()
    assert "averages" not in title("--zoom", "1000,1200")
    assert drawn[-1].axes[0].get_xlim() == (1000, 1200)


def test_a_zoom_reads_the_cells_themselves_and_the_axes_follow_the_options(drawn):
    strip_with(10)
    plot("a.nc", "--zoom", "1000,1200,1,4", "--size", "5x3", "--output", "b.png")
    assert np.ptp(drawn[-1].axes[0].collections[0].get_array()) == pytest.approx(0.02)
    assert drawn[-1].axes[0].get_ylim() == (1, 4) and imread("b.png").shape[:2] == (330, 550)
    plot("a.nc", "--kind", "profile", "--log", "xy")
    assert (drawn[-1].axes[0].get_xscale(), drawn[-1].axes[0].get_yscale()) == ("log", "log")
    assert plot("a.nc", "--zoom", "-5,100", "--output", "b.gif")["kind"] == "animation"


@pytest.mark.parametrize("words", [["--zoom", "9000,9100"], ["--zoom", "1"], ["--log", "z"],
                                   ["--size", "800x600"], ["--members", "h0=1"]])
def test_bad_options_are_named(words):
    strip_with(10)
    assert words[0] in refusal("plot", "a.nc", *words)


def test_a_profile_shades_the_sponge(drawn):
    call("run", *SMALL, "grid.frame=fixed", "output.file=a.nc")
    plot("a.nc")
    shaded, = drawn[0].axes[0].patches
    assert drawn[0].axes[0].transData.inverted().transform(
        shaded.get_window_extent())[1, 0] == pytest.approx(16.5 * 40 / 64)
