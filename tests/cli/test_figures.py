"""Each figure of analyze is right, or null with a note."""
from pathlib import Path

import numpy as np
import pytest
from driver import CASES, plot, report, run, write_netcdf

X = (np.arange(600) + 0.5) / 4
RIG = """film.configuration=falling film.reynolds=45 fluid.name=water grid.length_x=0.25m
    grid.cells_x=1000 inlet.noise=0.01 time.end=2s output.every=0.05s""".split()
LINE = """fluid.name=zinc film.speed=120m/min jet.nozzle_pressure=25kPa jet.slot=1.2mm
    jet.standoff=10+0.5*sin(2*pi*f*t)mm constants.f=30Hz jet.position=30mm grid.length_x=70mm
    grid.cells_x=600 time.end=0.3s""".split()


def analyze_wave(times, shape, speed=-0.9, flow=True):
    h = 0.2 + shape(X, np.asarray(times)[:, None])
    fields = {"h": (("time", "x"), h), **({"qx": (("time", "x"), speed * h)} if flow else {})}
    write_netcdf("a.nc", {"time": times, "x": X}, fields,
                 attributes={"alpha": -1, "delta": 76, "h0": 0.2})
    return report("analyze", "a.nc")


def wave(x, t, n=1):
    return np.cos(2 * np.pi * n * (x + 0.9 * t) / 9)  # of period 10


@pytest.mark.parametrize("flow", [True, False])
@pytest.mark.parametrize("interval", [1.3, 4.3, 5.4, 9.1, 10, 11.3, 23])
def test_records_give_a_frequency_only_if_they_follow_the_wave(interval, flow):
    found = analyze_wave(200 + interval * np.arange(90), lambda x, t: 0.01 * wave(x, t), flow=flow)
    assert found["wavelength"] == pytest.approx(9, rel=1e-3)
    if interval < 5:
        assert found["dominant_frequency"] == pytest.approx(0.1, rel=1e-3)
    else:
        assert found["dominant_frequency"] is None and "alias" in " ".join(found["notes"])
    known = interval < 5 or flow
    assert found["phase_speed"] == (pytest.approx(-0.9, rel=1e-3) if known else None)


def test_a_standing_wave_has_no_speed_and_a_flat_film_nothing():
    times = 200 + np.arange(90.)
    found = analyze_wave(times, lambda x, t: 0.01 * (wave(x, t) + wave(x, -t)), flow=False)
    assert found["phase_speed"] is None
    assert found["dominant_frequency"] == pytest.approx(0.1, rel=1e-3)
    found = analyze_wave(times, lambda x, t: 1e-16 * wave(x, t))
    assert found["phase_speed"] is found["wavelength"] is found["dominant_frequency"] is None


def test_harmonics_that_are_overlaid_or_unsteady_are_null():
    found = analyze_wave(200 + 2 * np.arange(90.),
                         lambda x, t: 0.01 * wave(x, t) + 0.002 * wave(x, t, 3))
    assert found["stations"][0]["harmonics"][:2] == [pytest.approx(0.01, rel=1e-3), None]
    found = analyze_wave(200 + np.arange(90.), lambda x, t: 0.01 * wave(x, t) * (t > 235))
    assert found["stations"][0]["harmonics"][0] is None


def test_statistics_give_figures_only_over_a_whole_wave_that_has_arrived():
    case = [CASES / "moving-validation.ini", "inlet.amplitude=1e-3", "grid.cells_x=200",
            "grid.cells_z=4", "grid.length_z=4", "inlet.perturb=thickness", "--overwrite"]
    for end, start, words in [(60, 20, "not reached"), (200, 195, "less than a period"),
                              (200, 0, "front"), (200, 170, None)]:
        run("a.nc", *case, f"time.end={end}", f"output.statistics_from={start}")
        found = report("analyze", "a.nc")
        assert found["spanwise_spread"] is None  # the waves fill the strip
        if words:
            assert found["amplitude"] is found["decay_rate"] is None and words in found["notes"][0]
    assert found["amplitude"] == pytest.approx(1e-3 * 0.2, rel=0.03)


def test_natural_waves_and_a_plot_of_aliased_records():
    run("a.nc", *RIG)
    run("fine.nc", *RIG, "output.every=0.004s", "output.fields=h")
    coarse, fine = report("analyze", "a.nc"), report("analyze", "fine.nc")
    assert coarse["dominant_frequency"] is None
    assert coarse["phase_speed_si"] == pytest.approx(fine["phase_speed_si"], rel=0.1)
    for name in ("a", "fine"):
        plot(f"{name}.nc", "--kind", "space-time", "--output", "map.svg", "--title", "Rig")
        assert ("aliased" in Path("map.svg").read_text()) == (name == "a")


def test_the_coating_covers_whole_periods():
    def coating(*more):
        result = run("a.nc", *LINE, *more, "--overwrite")
        return result, report("analyze", "a.nc")

    _, found = coating()
    assert found["coating_weight"] is found["ripple_amplitude"] is None
    assert "whole periods" in found["notes"][-1]
    result, _ = coating("output.every=1/f/50")
    outlet = -result["qx"][-50:, 0, 16]
    mean, ripple = outlet.mean(), np.ptp(outlet) / 2
    for more in (["output.every=0.0047s"], ["output.statistics_from=0.2s"]):
        _, found = coating(*more)
        assert found["coating_mean"] == pytest.approx(mean, rel=1e-3)
        assert found["ripple_amplitude"] == pytest.approx(ripple, rel=0.03)
    assert coating("output.statistics_from=0.29s")[1]["ripple_amplitude"] is None
    assert coating("time.end=10ms", "jet.standoff=10mm")[1]["coating_mean"] is None
