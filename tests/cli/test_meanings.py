"""Units and formulas mean what an engineer means, or are refused."""
import csv

import pytest
from driver import call, refusal, report

LINE = ("wipe fluid.name=zinc film.speed=2m/s jet.nozzle_pressure=25kPa jet.slot=1.2mm "
        "jet.standoff=10mm").split()
FILM = ("check film.configuration=falling fluid.name=water film.flow_rate=20e-6m2/s "
        "film.model=weighted grid.length_x=0.01m time.end=1s --cell-rate 1e7").split()


@pytest.mark.parametrize("key, typed, meant", [
    ("fluid.viscosity", "3 cps", "0.003 Pa.s"), ("fluid.viscosity", "0.5 cs", "5e-7 m2/s"),
    ("fluid.viscosity", "0.03 P", "0.003 Pa.s"), ("film.speed", "400 FT/MIN", "2.032 m/s"),
    ("film.speed", "5 mph", "2.2352 m/s"), ("jet.nozzle_pressure", "0.3 kg/cm2", "29419.95 Pa"),
    ("jet.nozzle_pressure", "3 lb/in2", "20684.27 Pa"),
    ("jet.nozzle_pressure", "2000 mm H2O", "19613.3 Pa"), ("jet.standoff", "1/2 in", "12.7 mm"),
    ("jet.standoff", "(0.2 && 1) ? 12 : 20 mm", "12 mm"),
    ("jet.standoff", "(0 || 0.5*0.5) ? 12 : 20 mm", "12 mm"),
    ("jet.standoff", "1 < 5 < 3 ? 12 : 20 mm", "20 mm"),
    ("jet.standoff", "9 > max(2, 1 < 2 < 3) + 3 >= 4 > 2 ? 12 : 20 mm", "12 mm"),
    ("jet.standoff", "12*sin(film.angle) mm", "12 mm"),
    ("jet.standoff", "24*cos(film.angle*pi/270) mm", "12 mm"),
    ("jet.peak_shear", "0.006*jet.nozzle_pressure", "150 Pa")])
def test_what_is_meant(key, typed, meant):
    assert report(*LINE, f"{key}={typed}")["coating_weight"] == pytest.approx(
        report(*LINE, f"{key}={meant}")["coating_weight"], rel=1e-6)


@pytest.mark.parametrize("setting", [
    "jet.standoff=1 1/2 in", "jet.standoff=5 mm 2", "fluid.density=6.5 ton/m3",
    "jet.nozzle_pressure=1.2 bara", "constants.u=2 ms-1", "time.wall_limit=1 min 30",
    "constants.a=sin(film.angle/2)"])
def test_what_may_mean_two_things_is_refused(setting):
    assert setting.split("=")[0] in refusal(*LINE, setting)


@pytest.mark.parametrize("setting, said", [("jet.slot=1.1m", "no room for a jet"),
                                           ("jet.nozzle_pressure=2.5bar", "chokes")])
def test_an_impossible_jet_draws_a_warning(setting, said):
    assert said in call(*LINE, setting).stderr


def test_coat_weights_and_frequencies():
    for typed in ("0.23 oz/ft2", "0.23 oz/sq ft", "70.186 gm/m2"):
        assert report(*LINE, "--coating", typed)["coating_weight"] == pytest.approx(70.186, 1e-4)
    assert "gr/m2" in refusal(*LINE, "--coating", "70 gr/m2")
    assert report(*FILM, "inlet.frequency=30cps", "time.end=3/inlet.frequency") == \
        report(*FILM, "inlet.frequency=30Hz", "time.end=3/inlet.frequency")


def test_an_angle_that_looks_like_radians_draws_a_warning():
    for angle, warned in (("pi/6", True), ("asin(0.5)", True), ("0.5236", True), ("2.5", False),
                          ("pi/6 rad", False), ("asin(0.5)*180/pi", False)):
        assert ("add rad" in call(*FILM, f"film.angle={angle}").stderr) == warned, angle


def test_a_length_and_a_time_may_be_added():
    said = call(*FILM, "inlet.frequency=30Hz", "time.end=1.1*grid.length_x+3/inlet.frequency")
    assert "time.end" not in said.stderr
    assert "bare number" in call(*FILM, "inlet.frequency=30Hz", "time.end=grid.length_x+3").stderr


def test_a_jets_angle_is_not_the_films():
    assert "film.angle" not in refusal(*LINE, "jet.angle=10deg")
    assert "fluid.density" in refusal(*LINE, "film.density=7000kg/m3")


@pytest.mark.parametrize("key, typed, values", [
    ("film.speed", "1, 2, 3 m/s", "1 2 3"), ("film.speed", "1,2,3 m/s", "1 2 3"),
    ("film.speed", "0.5,1,2 m/s", "0.5 1 2"), ("inlet.seed", "2,3", "2 3"),
    ("film.speed", "1,2, 1.5 m/s", None),
    ("film.speed", "1,5 m/s", None), ("inlet.seed", "1,024", None),
    ("film.speed", "1, 2 m/s, 30 m/min", None)])
def test_lists(key, typed, values):
    if values is None:
        assert key in refusal(*LINE, f"sweep.{key}={typed}")
    else:
        rows = csv.reader(report(*LINE, f"sweep.{key}={typed}")["csv"].splitlines()[1:])
        assert [row[0] for row in rows] == values.split()


def test_a_formula_of_the_greatest_length_is_searched():
    pulses = "+".join(f"0.01*(t>{k}&&t<{k}.5)" for k in range(1, 730))
    assert 15000 < len(pulses) < 16000
    found = report("check", "film.delta=5", "film.h0=0.3", "grid.length_x=50", "grid.cells_x=16",
                   "time.end=30", f"inlet.signal={pulses}", "--cell-rate", "1e7")
    assert "cannot be located" not in str(found.get("warnings")) and found["steps"] > 8 * 58


def test_a_short_wave_decays_by_orr_sommerfeld():
    found = report("stability", *FILM[1:3], "film.flow_rate=30e-6m2/s", "--theory",
                   "orr-sommerfeld", "--k", "50000 1/m")
    assert found["omega_i_si"] == pytest.approx(-3574.3, rel=1e-3)  # by a separate solver
