"""`analyze` on each kind of film that users bring, against known answers."""
import os

import numpy as np
import pytest
import xarray
from driver import call, read, refusal, report, run, write_netcdf

LINE = ["film.model=weighted", "film.speed=2m/s", "fluid.name=zinc", "jet.nozzle_pressure=25kPa",
        "jet.slot=1.2mm", "jet.standoff=12mm", "jet.position=0.1m"]
STRIP = ["film.model=weighted", "film.speed=2m/s", "fluid.name=zinc", "film.h0=40um",
         "grid.length_x=0.15m", "grid.cells_x=200", "grid.length_z=30mm", "grid.cells_z=36",
         "constants.w=0.003/scale_x", "output.every=0.01s"]
ACROSS = "(z-grid.length_z/2)^2"
SEEDS = int(os.environ.get("FILMWAVE_SEEDS", 16))


def analyzed(*case):
    run("a.nc", *case, "--overwrite")
    return report("analyze", "a.nc")


def random_film(seed, decay, centre=0.1, duration=3000):
    """Frozen noise in a band round `centre`, carried at -1. """
    draw = np.random.default_rng(seed)
    t, x = np.arange(0, duration, 0.5), np.arange(0.25, 400, 0.5)
    frequencies = np.fft.rfftfreq(2**14, 0.5)
    shape = np.exp(-((frequencies - centre) / (0.25 * centre))**2)
    inlet = 0.2 * np.fft.irfft(shape * (draw.normal(size=(len(shape), 2)) @ [1, 1j]))
    h = 0.2 + np.exp(-decay * (400 - x)) * inlet[np.add.outer(np.arange(len(t)), np.arange(len(x)))]
    plane, probes = ("z", "x"), [100, 300, 500]
    write_netcdf("a.nc", {"time": t[[0, -1]], "z": [0.5], "x": x, "probe_time": t,
                          "probe": np.arange(3)}, {
        "h": (("time", *plane), h[[0, -1], None]), "h_max": (plane, h.max(0)[None]),
        "h_min": (plane, h.min(0)[None]), "h_std": (plane, h.std(0)[None]),
        "probe_h": (("probe_time", "probe"), h[:, probes]), "probe_x": (("probe",), x[probes]),
        "probe_z": (("probe",), [0.5] * 3)}, attributes={"alpha": -1, "delta": 76, "h0": 0.2})
    return report("analyze", "a.nc")


def test_the_errors_of_a_noisy_films_figures_are_honest():
    misses = {"decay_rate": [], "dominant_frequency": [], "crest_spacing": []}
    for seed in range(SEEDS):
        centre = 0.06 + 0.005 * (seed % 16)
        found = random_film(seed, 0.004, centre)
        if found["kind"] != "noisy":
            continue
        assert found["wavelength"] is None and found["stations"][0]["harmonics"][0] is None
        assert found["crest_rate"] == pytest.approx(centre, rel=0.2)
        spacing = np.exp(1 / 8) / centre  # by Rice's formula, for crossings of half a deviation
        for name, truth in zip(misses, (0.004, centre, spacing)):
            misses[name].append((found[name] - truth) / found[f"{name}_error"])
    assert len(misses["decay_rate"]) >= 0.95 * SEEDS
    for name, values in misses.items():
        assert 0.4 < np.sqrt(np.mean(np.square(values))) < 1.6, name


def test_noise_that_does_not_decay_seldom_gets_a_rate():
    rates = [random_film(seed, 0, duration=1000)["decay_rate"] for seed in range(SEEDS)]
    assert sum(rate is not None for rate in rates) <= 0.1 * SEEDS


def test_the_starts_drift_is_no_ripple():
    early = ["time.end=0.27s", "output.statistics_from=0.17s"]
    steady = analyzed(*LINE, *early)
    assert (steady["kind"], steady["ripple_amplitude"], steady["notes"]) == ("steady", 0, [])
    assert "decay_rate" not in call("analyze", "a.nc").stdout
    assert steady["decay_rate_si"] is None
    shaken = [*LINE, "constants.f=400Hz", "jet.standoff=12+0.1*sin(2*pi*f*t) mm"]
    settled = analyzed(*shaken, "time.end=0.8s", "output.statistics_from=0.78s")
    assert settled["amplitude"] is not None
    assert analyzed(*shaken, *early)["ripple_amplitude"] == pytest.approx(
        settled["ripple_amplitude"], rel=0.03)


def test_a_slow_ripple_is_what_the_steady_films_imply_or_is_withheld():
    shaken = [*LINE, "constants.f=2Hz", "jet.standoff=9.8+0.1*sin(2*pi*f*t) mm"]
    low, high = (report("wipe", *LINE, "--full", f"jet.standoff={mm}mm")["coating_thickness"]
                 for mm in (9.7, 9.9))
    found = analyzed(*shaken, "time.end=1s", "output.statistics_from=0.5s")
    assert found["ripple_amplitude_si"] == pytest.approx((high - low) / 2, rel=0.03)
    found = analyzed(*shaken, "time.end=1.07s", "output.statistics_from=0.07s")
    assert found["ripple_amplitude"] is None and "drift" in str(found["notes"])


@pytest.mark.parametrize("change", ["(t>t1)", "exp(-((t-t1)/5)^2)", "(t>t1)*sin(t/3)"])
def test_an_event_in_the_gas_is_no_ripple(change):
    case = ["film.delta=10", "jet.position=80", "jet.half_width=3", "jet.peak_shear=1",
            f"jet.peak_pressure=30*(1+0.1*{change})", "output.probes=20", "time.end=500",
            "output.statistics_from=200"]
    recent = analyzed(*case, "constants.t1=450")
    assert recent["ripple_amplitude"] is recent["coating_mean"] is None
    assert "gas last changed" in str(recent["notes"])
    past, always = (analyzed(*case, f"constants.t1={t1}") for t1 in (300, -100))
    assert past["coating_mean"] == pytest.approx(always["coating_mean"], rel=2e-3)
    assert past["ripple_amplitude"] == pytest.approx(always["ripple_amplitude"], rel=0.03)
    assert (past["dominant_frequency"] is None) == ("sin" not in change)


def test_a_steady_streak_has_a_width_and_a_decay_but_no_speed():
    found = analyzed(*STRIP, "inlet.perturb=thickness", f"inlet.signal=0.002*exp(-{ACROSS}/w^2)",
                     "time.end=0.1s", "output.statistics_from=0.09s")
    assert (found["kind"], found["phase_speed"], found["notes"]) == ("steady", None, [])
    result = read("a.nc")
    x, height = result["x"], result["h"][-1].max(axis=0) - result["h"][0].min()
    np.testing.assert_allclose(found["along_x"]["peak"], height, rtol=1e-6)
    assert found["decay_rate"] == pytest.approx(
        np.log(height[140] / height[20]) / (x[140] - x[20]), rel=0.05)
    assert found["spanwise_spread"] > 1.01


@pytest.mark.parametrize("ends, end", [("inlet", 0.05), ("inlet", 0.12), ("periodic", 0.12)])
def test_a_spot_is_followed(ends, end):
    found = analyzed(*STRIP, f"initial.h=h0*(1-0.002*exp(-((x-80)^2+{ACROSS})/w^2))",
                     f"time.end={end}s", "output.statistics_from=0", f"boundary.x={ends}",
                     "grid.cells_x=400")
    first, h0, w = found["track"][0], read("a.nc")["h"][0].max(), 0.003 / 1.55306e-3
    assert (found["kind"], found["dominant_frequency"]) == ("spot", None)
    assert found["notes"] == []
    assert [first[name] for name in ("x", "peak", "length", "width")] == pytest.approx(
        [80, -0.002 * h0, w / 2, w / 2], rel=0.01)
    assert found["spot_speed"] == pytest.approx(h0**2 - 1, rel=0.003)
    assert len(found["track"]) == {0.05: 6, 0.12: 13 if ends == "periodic" else 6}[end]
    assert found["decay_rate"] > 3 * found["decay_rate_error"] > 0


@pytest.mark.parametrize("cells", [160, 200, 260])
def test_a_spots_decay_has_the_schemes_damping_beside_it(cells):
    case = [*STRIP, "grid.cells_z=1", "initial.h=h0*(1-0.002*exp(-(x-80)^2/w^2))", "time.end=0.05s"]
    coarse, fine = (analyzed(*case, f"grid.cells_x={count}") for count in (cells, 1000))
    assert 0.6 < coarse["numerical_decay_rate"] / (coarse["decay_rate"] - fine["decay_rate"]) < 1.8


def test_a_film_that_oscillates_by_itself_has_no_spatial_rate():
    case = ["film.configuration=falling", "film.model=weighted", "film.angle=175deg",
            "film.h0=0.5mm", "fluid.density=950kg/m3", "fluid.viscosity=20cSt",
            "fluid.surface_tension=20.6mN/m", "inlet.frequency=0.2Hz", "inlet.amplitude=0.001"]
    found = analyzed(*case, "grid.length_x=0.15m", "time.end=20s", "output.statistics_from=10s")
    assert found["kind"] == "self-excited" and "not reached" not in str(found["notes"])
    assert found["decay_rate"] is found["linear_decay_rate"] is None
    assert report("stability", *case)["decay_rate"] is None
    assert report("stability", *case, "film.angle=120deg")["decay_rate"] < 0


def test_graded_cells_change_no_figure():
    case = ["film.delta=76", "film.h0=0.3", "inlet.frequency=0.05", "inlet.amplitude=0.3",
            "grid.length_x=200", "time.end=330", "output.statistics_from=270", "output.every=2"]
    even, graded = (analyzed(*case, f"grid.spacing_x={size}")
                    for size in ("0.1", "min(0.12, 0.03+0.003*abs(x-40))"))
    for name in ("decay_rate", "amplitude", "dominant_frequency", "phase_speed", "wavelength"):
        assert graded[name] == pytest.approx(even[name], rel=0.02), name


def test_compare_weighs_cells_by_their_length():
    case = ["film.configuration=falling", "film.delta=5", "boundary.x=periodic", "time.end=0",
            "grid.length_x=100", "grid.spacing_x=min(0.5,0.02+0.05*abs(x-20))"]
    run("a.nc", *case, "initial.h=1+0.01*exp(-(x-20)^2)")
    run("b.nc", *case)
    found = report("compare", "a.nc", "b.nc")
    assert found["rms_error"] == pytest.approx(0.01 * (np.sqrt(np.pi / 2) / 100)**0.5, rel=0.01)
    assert found["mape"] == pytest.approx(0.01 * np.sqrt(np.pi), rel=0.01)


SWEEP = ["campaign", "fluid.name=zinc", "film.h0=40um", "inlet.frequency=50Hz", "time.end=0.15s",
         "inlet.amplitude=0.01", "grid.length_x=0.1m", "grid.cells_x=100", "campaign.directory=c",
         "output.statistics_from=0.11s", "sweep.film.speed=1, 2 m/s"]


def test_a_summary_never_mixes_cases_in_silence():
    call(*SWEEP)
    call(*SWEEP, "time.end=0.2s", "sweep.film.speed=1 m/s", "--resume")
    assert "mix end times" in refusal(*SWEEP, "--resume")
    call(*SWEEP, "time.end=0.2s", "--resume")
    mixed = report(*SWEEP, "inlet.amplitude=0.02", "--overwrite", "--shard", "0/2")
    assert not mixed["summary_written"] and "other settings" in str(mixed["warnings"])


def test_a_summary_states_each_members_units():
    call(*SWEEP)
    with xarray.open_dataset("c/summary.nc") as summary:
        assert summary.phase_speed_si.units == "m/s"
        np.testing.assert_allclose(summary.phase_speed_si, [-0.966, -1.966], rtol=0.01)
        np.testing.assert_allclose(summary.decay_rate / summary.scale_x, summary.decay_rate_si)


def test_a_puffs_spot_is_measured_once_the_puff_is_over():
    run("a.nc", "film.delta=10", "film.h0=0.3", "grid.length_x=200", "time.end=150",
        "output.every=5", "gas.pressure=0.2*exp(-((x-170)/4)^2-((t-15)/4)^2)")
    found = report("analyze", "a.nc")
    assert found["spot_speed"] == pytest.approx(0.3**2 - 1, rel=0.005)
    assert abs(found["decay_rate"]) < 1e-3


def test_the_laps_of_a_sheared_spot_are_counted():
    run("a.nc", "film.delta=10", "film.h0=0.3", "boundary.x=periodic", "grid.length_x=200",
        "grid.cells_x=400", "time.end=900", "output.every=450", "gas.shear_x=1",
        "initial.h=0.3+0.003*exp(-((x-50)/5)^2)")
    assert report("analyze", "a.nc")["spot_speed"] == pytest.approx(0.3**2 + 0.3 - 1, rel=0.01)


BUMP = ["film.delta=76", "film.h0=0.1", "grid.length_x=60", "grid.cells_x=240", "time.end=30",
        "output.every=5", "initial.h=h0*(1+0.2*exp(-((x-45)/2)^2))", "output.file=a.nc",
        "--overwrite"]


@pytest.mark.parametrize("words", [
    ["boundary.x=open"], ["boundary.x=periodic", "gas.shear_x=0.2*sin(t)", "grid.frame=fixed"],
    ["boundary.x=periodic", "gas.shear_x=0.2*sin(t)", "grid.frame=strip"]])
def test_a_bump_is_a_spot_whatever_the_ends_and_the_frame(words):
    call("run", *BUMP, *words)
    found = report("analyze", "a.nc")
    assert found["kind"] == "spot" and found["decay_rate"] > 0
    assert found["spot_speed"] == pytest.approx(-0.99, rel=0.01)


@pytest.mark.parametrize("words, said", [
    (["initial.h=h0*(1.25+0.2*exp(-((x-45)/2)^2))"], "set film.h0"),
    (["grid.length_x=8", "grid.cells_x=40", "time.end=3000", "output.every=500",
      "initial.h=h0*(1+0.2*exp(-((x-4)/0.7)^2))"], "its own image")])
def test_a_piece_says_what_hides_its_defect(words, said):
    call("run", *BUMP, "boundary.x=periodic", *words)
    assert said in " ".join(report("analyze", "a.nc")["notes"])
