"""A whole coating line: the grid that filmwave chooses, the lower end, and `wipe`."""
import csv
import random

import numpy as np
import pytest
from driver import (CAMPAIGNS, CASES, assert_same_bits, attribute, call, plot, reference_file,
                    read, refusal, report, run)

POINTS = {  # m/min, kPa, slot and stand-off in mm: g/m2 by an independent solver
    (60, 20, 1.2, 15): {"knife": 78.6, "integral": 76.5, "weighted": 76.0},
    (150, 55, 1, 8): {"knife": 48.2, "integral": 42.9, "weighted": 43.0},
    (160, 15, 1.2, 10): {"knife": 120.7, "integral": 320, "weighted": 350},
}
HEADINGS = "film.speed [m/min],jet.nozzle_pressure [kPa],jet.slot [mm],jet.standoff [mm]"


def zinc(speed, pressure, slot, standoff):
    return ["fluid.name=zinc", f"film.speed={speed} m/min", f"jet.nozzle_pressure={pressure} kPa",
            f"jet.slot={slot} mm", f"jet.standoff={standoff} mm"]


def rows_of(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def weights(path):
    return np.array([float(row["coating_weight [g/m2]"] or "nan") for row in rows_of(path)])


@pytest.mark.parametrize("point", POINTS)
def test_steady_coat_weights(point):
    for model in ("integral", "weighted"):
        found = report("wipe", *zinc(*point), "--full", f"film.model={model}",
                       "jet.profile=" + ("far" if point[3] > 8 * point[2] else "near"))
        assert (found["coating_weight"], found["knife_weight"]) == pytest.approx(
            (POINTS[point][model], POINTS[point]["knife"]), rel=4e-3)
        assert ("from the knife model" in str(found.get("warnings"))) == (point[0] == 160)


@pytest.mark.parametrize("model", ["integral", "weighted"])
def test_the_coating_hardly_feels_the_lower_end_and_a_warning_says_when_it_does(model):
    case = [*zinc(160, 15, 1.2, 10), f"film.model={model}", "jet.position=40 mm", "time.end=1.2 s"]
    endless = report("wipe", *case, "--full")["coating_weight"]
    for length in ("60 mm", "150 mm", ""):
        said = call("run", *case, f"grid.length_x={length}", "output.file=a.nc", "--overwrite")
        error = abs(report("analyze", "a.nc")["coating_weight"] / endless - 1)
        assert error < (0.03 if length == "60 mm" else 0.002), length
        assert "grid.length_x" in said.stderr or error < 0.01
        assert "grid.length_x" not in said.stderr or error > 0.005
        assert "from the knife model" in said.stderr


def test_the_pulsing_line():
    result = run("a.nc", CASES / "pulsing-line.ini", "film.model=integral")
    metres, microns = attribute("a.nc", "scale_x"), 1e6 * attribute("a.nc", "scale_h")
    mean, low, high = (microns * np.interp(0.1, metres * result["x"], result[name][0])
                       for name in ("h_mean", "h_min", "h_max"))
    assert mean == pytest.approx(6.597, rel=0.005)
    assert (high - low) / 2 == pytest.approx(0.241, rel=0.03)
    assert len(result["x"]) * attribute("a.nc", "steps") < 1.2e8
    assert report("analyze", "a.nc")["ripple_wavelength_si"] == pytest.approx(2.5 / 30, rel=0.01)


@pytest.mark.parametrize("case", [
    [*zinc(60, 20, 1.2, 15), "jet.position=40 mm", "time.end=0.2 s"],
    [*zinc(120, 25, 1.2, 14), "jet.position=40 mm", "time.end=0.05 s", "film.model=weighted"],
    "film.delta=10 jet.position=40+0.5*sin(t) jet.half_width=3 jet.peak_pressure=30 "
    "jet.peak_shear=1 time.end=60".split(),
    "film.delta=76 film.h0=0.2 inlet.frequency=0.05 inlet.amplitude=0.2 grid.length_x=160 "
    "time.end=260".split(),
    "film.delta=76 film.h0=0.1 inlet.frequency=0.02 inlet.amplitude=0.2 grid.length_x=400 "
    "time.end=650".split(),
    "film.configuration=falling fluid.name=water film.reynolds=15 inlet.frequency=15Hz "
    "inlet.amplitude=0.05 grid.length_x=0.05m time.end=0.5s film.model=weighted".split(),
    "film.delta=30 film.h0=0.3 inlet.frequency=0.1 inlet.amplitude=0.1 grid.length_x=60 "
    "time.end=100".split(),
    "film.delta=76 film.h0=0.1 inlet.frequency=0.1 inlet.amplitude=0.02 grid.length_x=100 "
    "time.end=130".split(),
], ids=range(8))
def test_converge_accepts_the_chosen_grid(case):
    assert "cells of" in report("check", *case)["grid_chosen"]
    assert report("converge", *case)["converged"]


def test_a_chosen_grid_resumes_on_other_ranks_and_reruns_from_the_result():
    case = [CASES / "coating-line.ini", "grid.cells_z=7", "jet.position=30 mm", "output.every=1",
            "output.probes=(20 mm, 1 m), (31 mm, 0.2 m)", "output.statistics_from=0"]
    whole = run("a.nc", *case, "time.end=4")
    run("b.nc", *case, "time.end=2", ranks=2)
    assert_same_bits(run("b.nc", *case, "time.end=4", "--resume", "grid.ranks_z=2", ranks=4),
                     whole)
    with open("again.ini", "w") as file:
        file.write(attribute("a.nc", "case"))
    assert_same_bits(run("c.nc", "again.ini"), whole)


def test_forcing_that_starts_late_gets_the_cells_of_forcing_that_does_not():
    case = ["film.delta=10", "jet.position=40", "jet.half_width=3", "jet.peak_shear=1",
            "time.end=400", "output.statistics_from=360"]
    ripples = []
    for start, refinement in ((0, 2), (200, 1)):
        run(f"{start}.nc", *case, f"grid.refine_x={refinement}",
            f"jet.peak_pressure=30*(1+0.05*sin(2*pi*0.3*t)*(t>={start}))")
        ripples.append(report("analyze", f"{start}.nc")["ripple_amplitude"])
    assert ripples[1] == pytest.approx(ripples[0], rel=0.02)


def test_the_domain_allows_for_a_short_excursion_of_the_jet():
    case = ["film.delta=10", "jet.half_width=3", "jet.peak_shear=1", "jet.peak_pressure=30",
            "time.end=5000", "--cell-rate", 1]
    lowest = report("check", *case, "jet.position=70")["length_x"]
    for excursion in ("exp(-((t-3333)/2)^2)", "(t>3333&&t<3335)"):
        length = report("check", *case, f"jet.position=40+30*{excursion}")["length_x"]
        assert length == pytest.approx(lowest, abs=1)


def test_a_resumed_run_keeps_the_grid_that_it_was_given():
    case = ["film.delta=10", "jet.position=40+0.01*t", "jet.half_width=3", "jet.peak_pressure=30",
            "jet.peak_shear=1"]
    first = run("a.nc", *case, "time.end=20")
    assert report("check", *case, "time.end=300")["cells_x"] != len(first["x"])
    went_on = report("run", *case, "time.end=300", "output.file=a.nc", "--resume", ranks=2)
    assert went_on["cells"] == len(first["x"]) and went_on["steps_taken"] < went_on["steps"]
    np.testing.assert_array_equal(read("a.nc")["x"], first["x"])
    changed = refusal("run", *case, "time.end=400", "film.delta=12", "output.file=a.nc", "--resume")
    assert "film.delta" in changed and "grid." not in changed


def test_a_resume_is_refused_if_the_jet_would_leave_the_stored_domain():
    case = ["film.delta=10", "jet.half_width=3", "jet.peak_pressure=30", "jet.peak_shear=1"]
    down, up = (f"jet.position=40+{way}*min(1,max(0,(t-200)/100))" for way in (70, -20))
    run("a.nc", *case, down, "time.end=20")
    assert "grid.length_x" in refusal("run", *case, down, "time.end=900", "output.file=a.nc",
                                      "--resume")
    run("b.nc", *case, up, "time.end=20")
    assert "keeps its cells" in call("run", *case, up, "time.end=310", "output.file=b.nc",
                                     "--resume").stderr


def test_the_cells_follow_neither_the_end_time_nor_the_sharpness_of_a_step():
    def cells(change, end):
        return report("check", "film.delta=10", "jet.position=40", "jet.half_width=3",
                      "jet.peak_shear=1", f"jet.peak_pressure=30*(1+0.1*{change})",
                      f"time.end={end}")["cells_x"]

    assert len({cells("cos(0.2*pi*t)", end) for end in (100, 160, 160.05, 161, 900)}) == 1
    assert len({cells(step, 400) for step in ("(t>50)", "tanh((t-50)/0.05)", "tanh((t-300)/0.5)",
                                              "exp(-((t-300)/0.1)^2)")}) == 1


@pytest.mark.parametrize("speed", [20, 150])
def test_the_coating_rises_smoothly_with_the_stand_off(speed):
    call("wipe", *zinc(speed, 55, 1.2, 8), "sweep.jet.nozzle_pressure=8:32:72 kPa",
         "sweep.jet.standoff=2:0.02:15 mm", "--output", "a.csv")
    rise = np.diff(np.log(weights("a.csv").reshape(3, -1)))
    assert 0 < rise.min() and rise.max() < 0.004


def test_a_jets_gas_depends_on_its_nozzle_alone():
    gases = [[report("wipe", *zinc(speed, 25, 1.2, 10))[f"{name}_si"]
              for name in ("peak_pressure", "half_width", "peak_shear")] for speed in (40, 140)]
    assert gases[0] == pytest.approx(gases[1]) == [19500, 1.25e-3, 180]
    for first, then in ((7, 16), (16, 7)):
        run("a.nc", *zinc(120, 25, 1.2, f"t < 20 ? {first} : {then}"), "jet.position=30 mm",
            "time.end=0.25 s", "--overwrite")
        assert report("analyze", "a.nc")["coating_weight"] == pytest.approx(
            report("wipe", *zinc(120, 25, 1.2, then), "--full")["coating_weight"], rel=0.01)


def test_the_steady_film_is_converged_under_random_jets():
    draw = random.Random(7)
    with open("in.csv", "w") as file:
        file.write(HEADINGS + ",film.model,jet.profile\n68,10.8,1.09,7,weighted,near\n")
        for _ in range(200):
            slot, slots = draw.uniform(0.8, 2), 3 * 10**draw.random()
            print(draw.uniform(30, 200), 5 * 14**draw.random(), slot, slot * slots,
                  draw.choice(["integral", "weighted"]),
                  draw.choice(["automatic", "near" if slots < 8 else "far"]), sep=",", file=file)
    for name, refinement in (("a.csv", 1), ("b.csv", 5)):
        call("wipe", "fluid.name=zinc", "--full", "--table", "in.csv", "--output", name,
             f"grid.refine_x={refinement}")
    assert weights("a.csv") == pytest.approx(weights("b.csv"), rel=0.003)
    assert weights("a.csv")[0] == pytest.approx(59.85, rel=0.001)


def test_the_full_model_is_inverted():
    case = ["wipe", *zinc(140, 1, 1.2, 12), "--full", "film.model=weighted"]
    pressure = report(*case, "--coating", "80 g/m2")["nozzle_pressure_si"]
    assert report(*case, f"jet.nozzle_pressure={pressure} Pa")["coating_weight"] == \
        pytest.approx(80, rel=1e-4)


def test_a_bad_row_costs_no_other():
    with open("in.csv", "w") as file:
        file.write(f"coil,{HEADINGS},measured [g/m2]\n".replace(",", ";")
                   + "A;60;20;1,2;15;76,5\nB;60;#N/A;1,2;15;70\nC;60;20;-1;15;70\n"
                   + "D;160;15;1,2;10;400\n")
    found = report("wipe", "fluid.name=zinc", "--full", "--table", "in.csv", "--output", "out.csv",
                   expect=3)
    np.testing.assert_allclose(weights("out.csv"), [76.5, np.nan, np.nan, 320], rtol=3e-3)
    assert [row["coil"] for row in rows_of("out.csv")] == list("ABCD")
    assert "in.csv:3" in found["warnings"][0] and "in.csv:4" in found["warnings"][1]
    assert (found["bias"], found["scatter"]) == pytest.approx((-0.1, 0.1414), abs=2e-3)
    assert plot("out.csv")["kind"] == "chart"


@pytest.mark.parametrize("heading, named", [
    ("film.sped [m/min]", "film.speed"), ("jet.standoff", "no unit"), ("speed", "case key")])
def test_bad_headings(heading, named):
    with open("in.csv", "w") as file:
        file.write(f"{heading}\n12.5\n14.5\n")
    assert named in refusal("wipe", *zinc(60, 20, 1.2, 15), "--table", "in.csv")


def test_a_sweep_gives_a_chart():
    assert report("wipe", CAMPAIGNS / "coat-weight.ini", "--output", "a.csv")["rows"] == 40
    row = rows_of("a.csv")[12]
    assert (row["film.speed [m/min]"], row["jet.nozzle_pressure [kPa]"]) == ("60", "20")
    assert weights("a.csv")[12] == pytest.approx(78.6, rel=1e-3)
    assert plot("a.csv")["kind"] == "chart"


@pytest.mark.parametrize("model", [[], ["--full"], ["--full", "film.model=weighted"]])
def test_a_sample_of_the_plants_coils(model):
    heading, *coils = reference_file("plant/coils.csv").read_text().splitlines()
    with open("in.csv", "w") as file:
        file.write("\n".join([heading, *random.Random(1).sample(coils, 100)]))
    found = report("wipe", "fluid.name=zinc", "jet.slot=1.2 mm", *model, "--table", "in.csv",
                   "--output", "out.csv")
    assert abs(found["bias"]) < 0.06 and found["scatter"] < 0.15
    coils = np.log(np.loadtxt("in.csv", delimiter=",", skiprows=1))
    predicted, measured = (np.linalg.lstsq(np.c_[coils[:, :3], np.ones(100)], weight, rcond=None)[0]
                           for weight in (np.log(weights("out.csv")), coils[:, 3]))
    assert predicted[:3] == pytest.approx(measured[:3], abs=0.15 if model else 0.25)
    second = report("wipe", "fluid.name=zinc", "jet.slot=1.2 mm", *model, "--table",
                    reference_file("plant/second.csv"))
    assert second["scatter"] < 0.07
