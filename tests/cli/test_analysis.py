"""stability, analyze, compare and plot."""
import os
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import xarray
from driver import CASES, SMALL, call, plot, read, refusal, report, run, write_netcdf

MOVING = CASES / "moving-validation.ini"


@pytest.mark.parametrize("alpha, speed", [(-1, -0.93), (0, 0.7)])
def test_analyze_recovers_a_synthetic_wave(alpha, speed):
    x, z, t = (np.arange(400) + 0.5) / 4, (np.arange(60) + 0.5) / 2, np.arange(173) * 0.7
    distance = 100 - x if alpha else x
    width = 1 + 0.02 * distance
    size = 0.03 * np.exp(-0.011 * distance - (z[:, None] - z[30]) ** 2 / (4 * width**2))
    phase = 2 * np.pi * 0.083 * (x / speed - t[:, None, None])
    plane = ("z", "x")
    write_netcdf("a.nc", {"time": t, "z": z, "x": x}, {
        "h": (("time", *plane), 0.2 + size * (np.cos(phase) + 0.1 * np.cos(2 * phase))),
        "h_max": (plane, 0.2 + 1.1 * size), "h_min": (plane, 0.2 - 0.9 * size),
        "h_std": (plane, size / 2**0.5)}, attributes={"alpha": alpha, "delta": 76, "h0": 0.2})
    found = report("analyze", "a.nc")
    assert found["decay_rate"] == pytest.approx(0.011, rel=1e-9) and found["fit_quality"] > 0.9999
    assert found["dominant_frequency"] == pytest.approx(0.083, rel=1e-3)
    assert found["phase_speed"] == pytest.approx(speed, rel=1e-3)
    assert found["spread_angle"] == pytest.approx(np.degrees(np.arctan(0.02)), rel=1e-3)
    station = found["stations"][2]
    assert station["harmonics"][:3] == pytest.approx(
        np.interp(station["x"], x, size[30]) * np.array([1, 0.1, 0]), abs=2e-5)


def test_analyze_says_which_key_a_figure_needs():
    run("bare.nc", MOVING)
    found = report("analyze", "bare.nc")
    assert found["decay_rate"] is found["dominant_frequency"] is found["phase_speed"] is None
    assert "output.statistics_from" in found["notes"][0] and "output.every" in found["notes"][1]
    run("early.nc", MOVING, "time.end=60", "output.statistics_from=20")
    found = report("analyze", "early.nc")
    assert found["decay_rate"] is None and "time.end" in found["notes"][0]
    run("aliased.nc", MOVING, "time.end=600", "output.every=19")
    assert report("analyze", "aliased.nc")["dominant_frequency"] is None
    run("probed.nc", MOVING, "time.end=300", "output.probes=20, 50")
    found = report("analyze", "probed.nc")
    assert found["dominant_frequency"] == pytest.approx(0.05, rel=1e-3)
    assert found["phase_speed"] == pytest.approx(-0.96, rel=0.01)


def test_stability_against_numpys_roots():
    found = report("stability", *SMALL, "--k", 0.3, "--output", "map.nc")
    h, delta, k = 0.2, 76, 0.3
    roots = np.roots([delta, 3j / h**2 - 0.8 * delta * h**2 * k,
                      2 / 15 * delta * h**4 * k**2 - 3j * k - h * k**4]) - k
    assert found["omega_r"] + 1j * found["omega_i"] == pytest.approx(max(roots, key=np.imag))
    with xarray.open_dataset("map.nc") as tables:
        assert tables.growth_map.shape == (1000, 1000)
        assert ((tables.growth_map > 0) == (tables.k < tables.k_neutral)).all()
        assert (tables.growth_rate_without_tension > 0).all()


def test_compare_maps_a_table_onto_the_result():
    case = ["fluid.name=water", "film.speed=1 m/s", "film.h0=0.2", "grid.length_x=40",
            "grid.cells_x=200", "time.end=0", "initial.h=0.2+0.05*sin(x/3)"]
    run("a.nc", *case)
    scales = report("check", *case)
    x = np.linspace(5, 38, 50)
    h = 1.01 * (0.2 + 0.05 * np.sin(x / 3))
    np.savetxt("plain.txt", np.c_[x, h])
    np.savetxt("si.csv", np.c_[1e3 * h * scales["scale_h"], (42 - x) * scales["scale_x"]],
               delimiter=";", header="Measured\nh [mm];x [m]", comments="", encoding="utf-16")
    for words in (["plain.txt"], ["si.csv", "--flip", "--shift", 2]):
        found = report("compare", "a.nc", *words)
        assert (found["points"], found["mape"]) == (50, pytest.approx(1 / 1.01, rel=1e-4))
    assert report("compare", "a.nc", "si.csv", "--flip", "--align")["shift"] == pytest.approx(
        2, abs=0.05)
    assert "--shift" in refusal("compare", "a.nc", "plain.txt", "--shift", 500)
    run("b.nc", *case, "grid.cells_x=77", "grid.cells_z=5", "grid.length_z=5",
        "initial.h=0.2+0.05*sin(x/3)+0.001*z")
    assert report("compare", "a.nc", "b.nc")["max_error"] == pytest.approx(0.0045, rel=1e-3)


def assert_is_a_picture(path):
    pixels = matplotlib.image.imread(path)[..., :3].reshape(-1, 3)
    assert (np.ptp(pixels, axis=1) > 0.1).mean() > 0.002  # something is drawn in colour


def test_every_kind_of_plot():
    run("a.nc", CASES / "moving-3d.ini", "grid.cells_x=128", "grid.cells_z=16", "output.every=8")
    run("flat.nc", MOVING)
    call("stability", CASES / "falling-validation.ini", "--output", "map.nc")
    call("compare", "flat.nc", "flat.nc", "--output", "both.nc")
    call("wipe", CASES / "wiping-steady.ini", "--output", "knife.nc")
    call("campaign", MOVING, "sweep.film.h0=0.1, 0.2", "sweep.scheme.name=blended, high-order")
    for words, kind in [(["a.nc"], "contour"), (["flat.nc"], "profile"), (["map.nc"], "stability"),
                        (["both.nc"], "comparison"), (["knife.nc", "--si"], "knife"),
                        (["moving-validation/summary.csv"], "campaign"),
                        (["a.nc", "--output", "a.gif"], "animation")]:
        drawn = plot(*words)
        assert drawn["kind"] == kind
        assert_is_a_picture(drawn["file"])
    assert_is_a_picture(report("plot", "flat.nc")["file"])
    for path, kinds in [("a.nc", "profile space-time spectra surface width coating"),
                        ("map.nc", "dispersion oblique")]:
        for kind in kinds.split():
            assert_is_a_picture(plot(path, "--kind", kind)["file"])


def test_plot_refusals():
    run("a.nc", *SMALL)
    assert "3-D" in refusal("plot", "a.nc", "--kind", "surface")
    assert "[fluid]" in refusal("plot", "a.nc", "--si")
    assert "matplotlib" in refusal("plot", "a.nc", expect=4,
                                   env={**os.environ, "FILMWAVE_PYTHON": "/bin/false"})
    assert len(read("a.nc")["time"]) == 2
    Path("cut.nc").write_bytes(Path("a.nc").read_bytes()[:-200])
    assert "cut short" in refusal("plot", "cut.nc", expect=4)


def test_compare_names_the_rows_that_it_leaves_out():
    run("a.nc", "fluid.name=water", "film.speed=1 m/s", "film.h0=50um", "grid.length_x=40mm",
        "grid.cells_x=100", "time.end=0")
    Path("t.csv").write_text("x [mm],h [µm],note\n#DIV/0!,50,\n20,50,\n30,50,\n90,50,\n")
    found = report("compare", "a.nc", "t.csv")
    assert (found["points"], found["mape"]) == (2, pytest.approx(0, abs=1e-10))
    assert "t.csv:2:" in found["warnings"][0] and "1 of its 3 rows" in found["warnings"][1]
    Path("t.csv").write_text("x,h [um]\n20 mm,50\n30 mm,50\n")
    assert "t.csv:2: column 1 (x) holds '20 mm'" in refusal("compare", "a.nc", "t.csv")
