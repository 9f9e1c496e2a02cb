"""Tables in, and SI out."""
import csv
import math
import random

import numpy as np
import pytest
from driver import (CASES, assert_same_bits, attribute, call, plot, read, refusal, report, run)

ZINC = ["fluid.name=zinc", "film.speed=1 m/s"]
RIG = ["film.configuration=falling", "fluid.name=water", "film.flow_rate=5e-6 m2/s",
       "grid.length_x=50 mm", "grid.cells_x=120", "time.end=0.4 s", "output.probes=20 mm, 30 mm",
       "output.probe_every=2 ms"]
FORCED = [*RIG, "inlet.frequency=20 Hz", "inlet.amplitude=0.05"]


def write(name, heading, rows):
    with open(name, "w") as file:
        file.write("\n".join([heading, *rows]) + "\n")


def jet_at(mm):
    """The far-field fit of 20 kPa, a slot of 1.2 mm and a stand-off of 15 mm."""
    s = mm / 1.875
    m = max(-5, min(5, s))
    return (10400 * math.exp(-0.693 * s * s),
            96 * (math.erf(0.833 * m) - 0.2 * m * math.exp(-0.693 * m * m)) * 5 / max(5, abs(s)))


@pytest.mark.parametrize("heading, row", [
    ("x [mm];pressure [mbar];shear_x [Pa]",
     lambda x, p, a: f"{x};{p / 100};{a}".replace(".", ",")),
    ("nodenumber, x-coordinate, y-coordinate, pressure, x-wall-shear",
     lambda x, p, a: f"1, {x / 1e3:E}, 0.0, {p:E}, {a:E}")], ids=["spreadsheet", "fluent"])
def test_a_gas_table_is_a_jet(heading, row):
    rows = [row(x, *jet_at(x)) for x in np.arange(-30, 120, 0.25)]
    random.Random(1).shuffle(rows)
    write("gas.csv", heading, rows)
    case = [*ZINC, "gas.file=gas.csv", "time.end=0.3 s"]
    found = report("wipe", *case, "--full")
    assert (found["knife_weight"], found["coating_weight"]) == pytest.approx((78.6, 76.5), 2e-3)
    assert "gas.shift" in refusal("run", *case)
    run("a.nc", *case, "gas.shift=30 mm")
    assert report("analyze", "a.nc")["coating_weight"] == pytest.approx(76.5, 2e-3)
    assert "film.h0 sets the coating" in call("check", *case, "gas.shift=30 mm", "film.h0=5 um",
                                              "grid.length_x=70 mm").stderr


def test_an_inlet_table_equals_its_formula_on_any_ranks():
    write("s.csv", "Rig 3\nTime (ms),pump [%]",
          [f"{t},{5 * math.sin(0.04 * math.pi * t)}" for t in np.arange(0, 401, 0.25)])
    whole = run("a.nc", *RIG, "inlet.file=s.csv")
    np.testing.assert_allclose(whole["h"], run("b.nc", *FORCED)["h"], atol=2e-5)
    assert_same_bits(run("c.nc", *RIG, "inlet.file=s.csv", ranks=2), whole)
    assert "shorten time.end" in refusal("run", *RIG, "inlet.file=s.csv", "time.end=1 s")


@pytest.mark.parametrize("rows, named", [
    (["0,0.1", "0.5,#N/A", "1,0.1", "2,0.1"], "s.csv:3"),
    (["0,0.1", "1,0.1", "1,0.2"], "s.csv:4: this row is at the same point as line 3")])
def test_bad_tables(rows, named):
    write("s.csv", "time [s],signal", rows)
    assert named in refusal("check", *RIG, "inlet.file=s.csv")


def test_an_si_result_is_the_same_film_to_every_command():
    case = [*FORCED, "output.every=0.1 s", "output.statistics_from=0.3 s"]
    plain = run("a.nc", *case)
    run("b.nc", *case, "output.units=si", "time.end=0.2 s")
    si = run("b.nc", *case, "output.units=si", "--resume", ranks=2)
    for name, scale in {"h": "h", "h_max": "h", "probe_h": "h", "x": "x", "probe_x": "x",
                        "time": "t", "probe_time": "t", "qx": "q"}.items():
        np.testing.assert_allclose(si[name], plain[name] * attribute("a.nc", f"scale_{scale}"),
                                   rtol=1e-12, err_msg=name)
    assert si["time"][-1] == pytest.approx(0.4)
    assert report("compare", "a.nc", "b.nc")["max_error"] < 1e-12
    for name in "ab":
        found = report("analyze", f"{name}.nc", "--probes", "p.csv")
        assert found["dominant_frequency_si"] == pytest.approx(20, rel=0.05)
        np.testing.assert_allclose(np.loadtxt("p.csv", delimiter=",", skiprows=1),
                                   np.c_[si["probe_time"], si["probe_h"]], rtol=1e-12)
    assert plot("b.nc", "--kind", "probes", "--si")["kind"] == "probes"


def test_a_summary_in_plant_units():
    call("campaign", CASES / "wiping-steady.ini", "grid.cells_x=",
         "sweep.film.speed=60:30:90 m/min")
    with open("wiping-steady/summary.csv") as file:
        first = next(csv.DictReader(file))
    assert float(first["film.speed [m/min]"]) == 60
    assert float(first["coating_weight [g/m2]"]) == pytest.approx(76.0, rel=2e-3)


@pytest.mark.parametrize("kz", [0, 1, 2])
def test_three_dimensionality_is_the_sine_of_the_crests_angle(kz):
    run("a.nc", "film.delta=10", "film.h0=0.5", "boundary.x=periodic", "grid.length_x=8*pi",
        "grid.cells_x=256", "grid.length_z=2*pi", "grid.cells_z=64", "time.end=0",
        f"initial.h=0.5+0.1*sin(x+{kz}*z)")
    call("analyze", "a.nc", "--output", "b.nc")
    np.testing.assert_allclose(read("b.nc")["three_dimensionality"], kz / math.hypot(1, kz),
                               atol=0.005)
    assert plot("a.nc", "--kind", "photo")["kind"] == "photo"
