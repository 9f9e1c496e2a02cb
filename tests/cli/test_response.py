"""`response` against runs, against steady films, and against another release's figures.
FILMWAVE_SEEDS asks for more random cases, and pytest's -s shows their errors."""
import cmath
import csv
import math
import os
import random

import numpy as np
import pytest
from driver import call, plot, read, refusal, report

SEEDS = int(os.environ.get("FILMWAVE_SEEDS", 4))
ZINC = {"film.model": "weighted", "fluid.name": "zinc", "film.speed": "120m/min",
        "jet.nozzle_pressure": "25kPa", "jet.slot": "1.2mm", "jet.standoff": "18mm"}
UNITS = {"jet.standoff": "mm", "jet.slot": "mm", "jet.position": "mm",
         "jet.nozzle_pressure": "kPa"}


def words(line):
    return [f"{key}={value}" for key, value in line.items()]


def response(line, key, amplitude, hertz, height, *more):
    return report("response", *words(line), "--input", key, "--amplitude",
                  f"{amplitude}{UNITS[key]}", "--frequency", f"{hertz} Hz", "--at", f"{height}m",
                  *more)


def ripple(found, k=0):
    return cmath.rect(found["ripple_amplitude_si"][k], math.radians(found["phase"][k]))


def ripple_of_run(line, key, amplitude, hertz, height, *more, across="1"):
    """At each z: the first harmonic of h over the last periods, less the start's drift."""
    line = {**line, "jet.position": f"{1e3 * (1.5 * height + 0.02)}mm"}
    usual, speed = float(line[key].rstrip("mkPa")), float(line["film.speed"][:-5]) / 60
    line[key] = f"{usual}+{amplitude}*{across}*sin(2*pi*f*t) {UNITS[key]}"
    end = 1.3 * height / speed + 0.4 + 3 / hertz
    call("run", *words(line), f"constants.f={hertz}Hz", f"time.end={end}s", "output.units=si",
         f"output.stations={0.5 * height + 0.02}m", f"output.station_every={1 / hertz / 24}s",
         "output.file=a.nc", "--overwrite", *more)
    film = read("a.nc")
    t, h = film["station_time"][-48:], film["station_h"][-48:, 0]
    waves = [f(2 * np.pi * n * hertz * t) for n in (1, 2, 3) for f in (np.sin, np.cos)]
    fit = np.linalg.lstsq(np.transpose([*waves, t - t[0], t**0]), h, rcond=None)[0]
    return fit[0] + 1j * fit[1]


def any_swing(seed):
    draw = random.Random(seed)

    def between(low, high):
        return round(math.exp(draw.uniform(math.log(low), math.log(high))), 3)

    line = {**ZINC, "film.model": draw.choice(["integral", "weighted"]),
            "film.speed": f"{between(50, 130)}m/min", "jet.standoff": f"{between(7, 20)}mm",
            "jet.nozzle_pressure": f"{between(20, 50)}kPa"}
    return line, list(UNITS)[seed % 4], between(15, 250), between(0.03, 0.3)


@pytest.mark.parametrize("seed", range(1000, 1000 + SEEDS))
def test_it_agrees_with_a_run_up_to_the_swing_that_it_calls_linear(seed):
    line, key, hertz, height = any_swing(seed)
    small = response(line, key, 0.001, hertz, height)
    limit = small["linear_up_to_si"][0] * (1e-3 if UNITS[key] == "kPa" else 1e3)
    errors = []
    for share in (0.1, 0.99):
        found = response(line, key, share * limit, hertz, height)
        assert "linear" not in str(found.get("warnings"))
        errors.append(ripple_of_run(line, key, share * limit, hertz, height, "grid.refine_x=2")[0]
                      / ripple(found))
    print("\nErrors in % and degrees:",
          *(f"{100 * (abs(e) - 1):.2f} {np.angle(e, deg=True):.2f}" for e in errors))
    assert abs(errors[0] - 1) < 0.03 and abs(abs(errors[1]) - 1) < 0.03
    assert "too large to be linear" in str(response(line, key, 1.01 * limit, hertz, height))


def test_a_swing_that_draws_the_warning_is_indeed_not_linear():
    found = response(ZINC, "jet.position", 1.5, 100, 0.3)
    assert "too large to be linear" in str(found["warnings"])
    assert abs(ripple_of_run(ZINC, "jet.position", 1.5, 100, 0.3)[0] / ripple(found)) < 0.95


def test_it_gives_the_ripples_that_release_2_ran():
    found = response({**ZINC, "jet.profile": "far"}, "jet.standoff", 0.1, "10, 100", 0.2)
    np.testing.assert_allclose(found["ripple_amplitude_si"], [139.4e-9, 162.6e-9], rtol=0.01)
    np.testing.assert_allclose(found["ripple_weight"], np.multiply(found["ripple_amplitude_si"],
                                                                   6.5e6), rtol=1e-9)


@pytest.mark.parametrize("key", ["jet.standoff", "jet.slot", "jet.nozzle_pressure"])
def test_at_zero_frequency_it_is_the_slope_of_the_steady_coating(key):
    usual = float(ZINC[key].rstrip("mkPa"))
    thin, thick = (report("wipe", *words({**ZINC, key: f"{usual * share}{UNITS[key]}"}), "--full",
                          "grid.refine_x=3")["coating_thickness"] for share in (0.98, 1.02))
    found = response(ZINC, key, 0.02 * usual, 0, 3)
    # The film moves a little slower than the strip, and so is a little thicker than the coating.
    assert ripple(found) == pytest.approx((thick - thin) / 2, rel=0.015)


def test_the_wave_is_carried_far_as_a_run_carries_it():
    found = response(ZINC, "jet.standoff", 0.05, 330, 1.5)
    near = response(ZINC, "jet.standoff", 0.05, 330, 0.1)
    assert abs(ripple(found)) < 0.85 * abs(ripple(near))
    ratio = ripple_of_run(ZINC, "jet.standoff", 0.05, 330, 1.5, "grid.refine_x=1.5")[0] \
        / ripple(found)
    assert abs(abs(ratio) - 1) < 0.02 and abs(np.angle(ratio, deg=True)) < 3


@pytest.mark.parametrize("model, hertz", [("weighted", 60), ("integral", 40)])
def test_a_twisting_strip_against_a_3d_run(model, hertz):
    line = {**ZINC, "film.model": model, "film.speed": "100m/min"}
    found = response(line, "jet.standoff", 0.1, hertz, 0.03, "--wavelength-z", "10mm")
    rows = ripple_of_run(line, "jet.standoff", 0.1, hertz, 0.03, "grid.length_z=5mm",
                         "grid.cells_z=5", "boundary.z=wall", across="cos(pi*z/grid.length_z)")
    assert abs(rows[0] / math.cos(math.pi / 10) / ripple(found) - 1) < 0.03
    assert abs(ripple(response(line, "jet.standoff", 0.1, hertz, 0.03)) / ripple(found) - 1) > 0.15


def test_a_sweep_is_a_map_of_the_single_responses():
    options = ["--input", "standoff", "--amplitude", "1%", "--frequency", "20:20:60Hz", "--at",
               "0.1m"]
    call("response", *words(ZINC), "sweep.film.speed=60:10:100m/min", *options, "--output", "m.csv")
    with open("m.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["film.speed [m/min]"] == "80"]
    alone = report("response", *words(ZINC), "film.speed=80m/min", *options, "--output", "one.csv")
    np.testing.assert_allclose([float(row["ripple_amplitude [nm]"]) for row in rows],
                               np.multiply(alone["ripple_amplitude_si"], 1e9), rtol=1e-6)
    assert [float(row["frequency [Hz]"]) for row in rows] == [20, 40, 60]
    assert rows[0]["swing of jet.standoff [mm]"] == "0.18"
    assert plot("m.csv")["kind"] == plot("one.csv")["kind"] == "response"


@pytest.mark.parametrize("change, named", [
    (["--input", "film.speed"], "not a number of the jet"),
    (["--input", "jet.profile"], "not a number of the jet"),
    (["--input", "jet.half_width"], "jet.half_width"),
    (["--amplitude", "20mm"], "to 0 or less"), (["--amplitude", "1kPa"], "--amplitude"),
    (["--frequency", "-5Hz"], "out of range"), (["--frequency", "1MHz"], "out of range"),
    (["--at", "-1m"], "--at"), (["--wavelength-z", "0mm"], "--wavelength-z"),
    (["--output", "r.nc"], ".csv"),
    (["jet.peak_pressure=9kPa", "jet.peak_shear=90Pa", "jet.half_width=2mm"], "does not change")])
def test_bad_options_are_named(change, named):
    assert named in refusal("response", *words(ZINC), "--input", "jet.standoff", "--amplitude",
                            "0.1mm", "--frequency", "10Hz", "--at", "0.2m", *change)
