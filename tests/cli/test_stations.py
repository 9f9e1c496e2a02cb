"""The figures at stations, on surfaces whose answers are known."""
import os
import subprocess
import sys

import numpy as np
import pytest
from driver import PROGRAM, call, plot, read, refusal, report, run, write_netcdf

H0, SPEED = 0.1, 0.99


def surface(shape, samples=4000, interval=0.25, rows=1, width=1.0, places=(50.0,), **attributes):
    """A pattern of s and z that the waves' own speed carries past the stations."""
    t, z = interval * np.arange(samples), (np.arange(rows) + 0.5) * width / rows
    s = np.array(places)[None, :, None] + SPEED * t[:, None, None]
    x = np.arange(100) + 0.5
    write_netcdf(
        "a.nc",
        {"time": t[-1:], "x": x, "z": z, "station_time": t, "station": np.arange(len(places))},
        {"h": (("time", "z", "x"), np.full((1, rows, 100), H0)),
         "station_x": (("station",), np.array(places)),
         "station_h": (("station_time", "station", "z"), H0 + shape(s, z) + 0 * z)},
        attributes={"alpha": -1, "delta": 76, "h0": H0, "boundary_z": "periodic", **attributes})


def passed(wavelength, shortest, longest):
    return 0.5**((shortest / wavelength)**2) * (1 - 0.5**((longest / wavelength)**2))


def figures(*words):
    return {name: value[0] for name, value in report("analyze", "a.nc", *words).items()
            if name.startswith(("station_", "waviness_"))}


@pytest.mark.parametrize("wavelength, share", [(2, 0.5), (40, 0.5), (9, 0.966), (1, 1 / 16),
                                               (1.98, 0.493), (160, 0.0424)])
def test_the_filters_pass_half_at_each_cut_off(wavelength, share):
    surface(lambda s, z: 1e-3 * np.sin(2 * np.pi * s / wavelength), samples=40000)
    found = figures("--band", "2,40")
    assert found["waviness_wq"] == pytest.approx(1e-3 * share / np.sqrt(2), rel=0.004)
    assert found["waviness_wa"] == pytest.approx(1e-3 * share * 2 / np.pi, rel=0.006)


def test_a_sine_on_a_streak_and_a_slope():
    surface(lambda s, z: 1e-3 * np.sin(s) + 0.01 * np.cos(2 * np.pi * z), rows=12)
    found = figures("--band", "2,20")
    for name, value in dict(mean=H0, rms=1e-3 / np.sqrt(2), kurtosis=1.5, wavelength_x=2 * np.pi,
                            crest_rate=SPEED / 2 / np.pi, height=50).items():
        assert found[f"station_{name}"] == pytest.approx(value, rel=0.003), name
    assert found["station_crest_height"] - found["station_trough_height"] == pytest.approx(
        2e-3, rel=1e-3)
    assert abs(found["station_skewness"]) < 0.01 and found["station_wavelength_z"] is None
    surface(lambda s, z: 1e-3 * np.sin(s) + 1e-5 * s)
    sloped = figures("--band", "2,20")
    assert sloped["waviness_wq"] == pytest.approx(found["waviness_wq"], rel=0.005)


def test_the_distribution_of_a_skewed_wave():
    def shape(s, z):
        return 2e-3 * np.exp(np.cos(s)) - 2.53213e-3
    surface(shape, samples=20000)
    found, h = figures("--output", "b.nc"), H0 + shape(np.linspace(0, np.pi, 100001), 0)
    waves = (h - h.mean()) / h.std()
    assert found["station_skewness"] == pytest.approx((waves**3).mean(), rel=0.005)
    assert found["station_kurtosis"] == pytest.approx((waves**4).mean(), rel=0.005)
    assert [found[f"station_{name}"] for name in ("p1", "median", "p99", "trough_height",
                                                  "crest_height")] == pytest.approx(
        np.percentile(h, [1, 50, 99, 0, 100]), abs=5e-6)
    bins = read("b.nc")
    weights = bins["bin_density"][0] * np.diff(bins["bin_thickness"][0])[0]
    assert (weights.sum(), weights @ bins["bin_thickness"][0]) == pytest.approx((1, H0), rel=1e-4)


@pytest.mark.parametrize("sides", ["periodic", "wall"])
@pytest.mark.parametrize("rows, kz", [(32, 0.5), (32, -0.5), (700, 3)])
def test_an_oblique_wave_lies_at_its_wavenumbers(sides, rows, kz):
    surface(lambda s, z: 1e-3 * np.cos(1.3 * s + kz * z), samples=2000, rows=rows,
            width=20 * np.pi, boundary_z=sides)
    found, full = figures("--output", "b.nc"), read("b.nc")
    power = full["station_spectrum"][0] * full["kx"][1] * np.diff(full["kz"])[0]
    assert power.sum() == pytest.approx(0.5e-6, rel=0.005)
    assert power.sum(0) @ full["kx"] / power.sum() == pytest.approx(1.3, rel=0.002)
    assert power.sum(1) @ full["kz"] / power.sum() == pytest.approx(kz, rel=0.01)
    np.testing.assert_allclose(full["station_spectrum_x"][0] * full["kx"][1], power.sum(0))
    assert found["station_wavelength_z"] == pytest.approx(2 * np.pi / abs(kz), rel=0.005)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FILMWAVE_SEEDS", 8))))
def test_random_surfaces_against_their_own_modes(seed):
    random = np.random.default_rng(seed)
    shortest = random.uniform(1, 4)
    longest = shortest * random.uniform(3, 20)
    k = 2 * np.pi / np.exp(random.uniform(np.log(1.2), np.log(100), 60))
    sizes, phases = 2e-4 * random.uniform(0, 1, 60), random.uniform(0, 2 * np.pi, 60)
    across = 2 * np.pi * random.integers(-3, 4, 60)

    def shape(s, z, gain=1):
        return sum(a * np.cos(kx * s + kz * z + phase)
                   for a, kx, kz, phase in zip(sizes * gain, k, across, phases))

    surface(shape, samples=6000, rows=8, places=(60.0, 60 - random.uniform(3, 50)))
    found = report("analyze", "a.nc", "--band", f"{shortest},{longest}")
    s = 60 + np.arange(0.75 * longest, SPEED * 1500 - 0.75 * longest, 0.09)[:, None]
    exact = shape(s, (np.arange(8) + 0.5) / 8, passed(2 * np.pi / k, shortest, longest))
    assert found["waviness_wa"][0] == pytest.approx(abs(exact).mean(), rel=0.002)
    assert found["waviness_wq"][0] == pytest.approx(np.sqrt((exact**2).mean()), rel=0.002)
    assert found["station_speed"] == [None, pytest.approx(-SPEED, rel=0.002)]
    assert found["station_wavelength_x"][0] == pytest.approx(
        2 * np.pi * (sizes**2).sum() / (sizes**2 @ k), rel=0.08)


def test_a_speed_is_given_only_if_one_delay_fits():
    def speed(shape, apart):
        surface(shape, places=(90.0, 90 - apart))
        return report("analyze", "a.nc")["station_speed"][1]
    assert speed(lambda s, z: 1e-3 * np.sin(s), 4) == pytest.approx(-SPEED, rel=1e-3)
    assert speed(lambda s, z: 1e-3 * np.sin(s), 70) is None
    noise = np.random.default_rng(0).normal(size=(4000, 2, 1))
    assert speed(lambda s, z: 1e-3 * noise, 4) is None


def test_a_flat_film_and_too_short_a_time():
    surface(lambda s, z: 0 * s)
    found = figures("--band", "2,20")
    assert (found["station_rms"], found["waviness_wa"], found["station_skewness"]) == (0, 0, None)
    surface(lambda s, z: 1e-3 * np.sin(s), samples=150)
    said = report("analyze", "a.nc", "--band", "2,20")
    assert said["waviness_wa"] == [None] and "raise time.end" in " ".join(said["notes"])
    assert "two wavelengths" in refusal("analyze", "a.nc", "--band", "2")


ZINC = """film.model=weighted film.speed=2m/s film.h0=40um fluid.name=zinc grid.length_x=1m
    inlet.frequency=200Hz inlet.amplitude=1e-3 time.end=0.8s output.stations=0.95m,0.5m,0.05m
    output.units=si""".split()


def test_a_small_wave_on_zinc_has_the_waviness_of_linear_theory():
    call("run", *ZINC, "output.statistics_from=0s", "analysis.band=2mm,10mm", "output.file=a.nc")
    found = report("analyze", "a.nc")
    wavelength = 2 * (1 - report("check", *ZINC, "--cell-rate", "1e7")["h0"]**2) / 200
    rms = np.array(found["station_rms_si"])
    assert np.log(rms[0] / rms[2]) / 0.9 == pytest.approx(found["linear_decay_rate_si"], rel=0.01)
    np.testing.assert_allclose(found["waviness_wq_si"], rms * passed(wavelength, 2e-3, 1e-2), 0.005)
    np.testing.assert_allclose(found["station_wavelength_x_si"], wavelength, 0.003)
    assert found["station_height_si"] == pytest.approx([0.05, 0.5, 0.95])
    assert "have reached it" in " ".join(found["notes"])
    wider = report("analyze", "a.nc", "--band", "2 mm, 50 mm")["waviness_wq_si"]
    np.testing.assert_allclose(wider, rms * passed(wavelength, 2e-3, 5e-2), 0.005)
    assert "cannot hold" in refusal("analyze", "a.nc", "--band", "0.1mm,5mm")
    for kind in ("stations", "waviness", "distribution", "wavenumbers", "passage", "spectra"):
        assert plot("a.nc", "--si", "--kind", kind, "--size", "6x4")["kind"] == kind


def test_natural_waves_at_probes_against_the_crests_in_the_records():
    film = run("a.nc", "film.configuration=falling", "film.reynolds=45", "fluid.name=water",
               "film.model=weighted", "grid.length_x=0.5m", "grid.cells_x=1500", "inlet.noise=0.01",
               "time.end=8s", "output.probes=0.39m,0.4m", "output.stations=0.39m,0.4m",
               "output.probe_every=1ms", "output.statistics_from=3s", "output.every=2ms",
               "output.from=3s", "output.window_x=0.385m,0.405m", "output.fields=h")
    found, h = report("analyze", "a.nc"), film["h"][:, 0]
    first, second = (h[:, k] for k in (15, 45))
    lags = np.arange(5, 40)
    lag = lags[np.argmax([np.corrcoef(first[:-n], second[n:])[0, 1] for n in lags])]
    for speed in (found["probe_speed_si"], found["station_speed_si"][1]):
        assert speed == pytest.approx(0.01 / (lag * 0.002), rel=1 / lag)
    rises = np.flatnonzero(np.diff((second > second.mean()).astype(int)) > 0)
    waves = np.split(second, [a for a, b in zip(rises, rises[1:])
                              if second[a:b].max() > second.mean() + second.std() / 2])[1:-1]
    assert found["station_crest_height"][1] == pytest.approx(np.mean([w.max() for w in waves]),
                                                             rel=0.02)
    assert found["trough_height"] == pytest.approx(np.mean([w.min() for w in waves]), rel=0.02)
    assert found["station_crest_rate_si"][1] == pytest.approx(len(waves) / 5, rel=0.06)


def peak_megabytes(*words):
    """Through a fresh Python, since a child starts with its parent's peak."""
    script = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, "
              "capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    return int(subprocess.check_output([sys.executable, "-c", script, PROGRAM, *words])) / 1024


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer keeps freed memory")
def test_the_memory_does_not_grow_with_the_file_and_ranks_change_no_bit():
    used = []
    for samples in (10000, 40000):
        surface(lambda s, z: 1e-3 * np.sin(s) * np.cos(2 * np.pi * z), samples, rows=512)
        used.append(peak_megabytes("analyze", "a.nc", "--band", "2,20"))
    assert used[1] < used[0] + 10 and os.path.getsize("a.nc") > 160e6
    assert report("analyze", "a.nc", "--band", "2,20", ranks=3) == report("analyze", "a.nc",
                                                                          "--band", "2,20")


def test_a_coating_that_is_settling_is_not_taken_for_waves():
    jet = """fluid.name=zinc film.speed=120m/min jet.slot=1.2mm jet.standoff=12mm jet.position=0.3m
        constants.f=80Hz output.stations=0.05m,0.2m analysis.band=5mm,50mm""".split()
    jet.append("jet.nozzle_pressure=30*(1+0.005*sin(2*pi*f*t)) kPa")

    def analysed(end):
        call("run", *jet, f"time.end={end}s", f"output.file={end}.nc")
        return report("analyze", f"{end}.nc")

    late, brief = analysed(0.6), analysed(0.2)
    settled = read("0.6.nc")["station_h"][-300:, :, 0].std(axis=0)
    np.testing.assert_allclose(late["station_rms"], settled, rtol=0.04)
    np.testing.assert_allclose(late["station_wavelength_x_si"], 0.025, rtol=0.04)
    assert brief["station_rms"][0] is None and "settled" in " ".join(brief["notes"])
    assert brief["station_mean"][0] == pytest.approx(late["station_mean"][0], rel=0.02)
