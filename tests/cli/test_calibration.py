"""`wipe --fit` on coils whose truth is known and on two plants, and `wipe --across`."""
import csv
import random
from pathlib import Path

import numpy as np
import pytest
from driver import call, plot, read, reference_file, refusal, report

LINE = ["film.model=weighted", "fluid.name=zinc", "jet.slot=1.2mm"]
POINT = [*LINE, "film.speed=100m/min", "jet.nozzle_pressure=25kPa", "jet.standoff=14mm"]


def column(path, heading):
    with open(path) as file:
        return np.array([float(row[heading] or "nan") for row in csv.DictReader(file)])


def write_coils(count, truth, noise=0.0, seed=0, standoffs=(5, 20)):
    draw = random.Random(seed)
    headings = "film.speed [m/min],jet.nozzle_pressure [kPa],jet.standoff [mm]"
    rows = [f"{draw.uniform(50, 130):.1f},{draw.uniform(20, 50):.1f},{draw.uniform(*standoffs):.2f}"
            for _ in range(count)]
    Path("coils.csv").write_text("\n".join([headings, *rows]))
    call("wipe", *LINE, *truth, "--table", "coils.csv", "--output", "true.csv")
    weights = column("true.csv", "coating_weight [g/m2]")
    Path("coils.csv").write_text("\n".join([headings + ",measured [g/m2]", *(
        f"{row},{weight * np.exp(draw.gauss(0, noise))}" for row, weight in zip(rows, weights))]))


def fit(keys, *more):
    return report("wipe", *LINE, "--table", "coils.csv", "--fit", keys, *more)


def test_a_fit_finds_the_true_line_and_its_lines_reproduce_it():
    write_coils(24, ["jet.slot=1.7mm", "wipe.factor=1.3", "--full"])
    found = fit("jet.slot,factor", "--full", "--output", "fitted.csv")
    assert found["fitted"] == pytest.approx({"jet.slot": 1.7e-3, "factor": 1.3}, rel=0.005)
    assert found["held_out"] == 5 and found["holdout_scatter"] < 0.002
    call("wipe", *LINE, *found["case_lines"], "--table", "coils.csv", "--full", "--output", "b.csv")
    np.testing.assert_array_equal(*(column(name, "coating_weight [g/m2]")
                                    for name in ("fitted.csv", "b.csv")))
    assert plot("fitted.csv")["kind"] == "residuals"


def test_a_factor_alone_is_found_however_far_off_it_starts():
    write_coils(6, ["wipe.factor=2"])
    found = fit("factor")
    assert found["fitted"]["factor"] == pytest.approx(2, rel=1e-3) and "warnings" not in found


def test_a_key_that_is_a_formula_of_another_follows_it():
    linked = [*POINT, "jet.half_width=jet.standoff/7", "jet.peak_shear=0.006*jet.nozzle_pressure"]

    def weight(*more):
        return report("wipe", *linked, *more)["coating_weight"]

    back = report("wipe", *linked, "grid.length_z=1m", "--across", "--gap", "34mm")["back_mean"]
    assert back == pytest.approx(weight("jet.standoff=20mm"), rel=1e-5)
    pressure = report("wipe", *linked, "--coating", "60g/m2")["nozzle_pressure_si"]
    assert weight(f"jet.nozzle_pressure={pressure}Pa") == pytest.approx(60, rel=1e-5)
    thin, thick = (weight(f"jet.standoff={mm}mm", "--full", "grid.refine_x=3")
                   for mm in (13.7, 14.3))
    assert report("response", *linked, "--input", "standoff", "--amplitude", "0.3mm", "--frequency",
                  0, "--at", "2m")["ripple_weight"] == pytest.approx([(thick - thin) / 2], rel=0.02)


def test_the_stated_errors_are_those_of_noisy_tables():
    misses = []
    for seed in range(12):
        write_coils(80, ["jet.slot=1.5mm", "wipe.factor=0.9"], 0.03, seed)
        found = fit("jet.slot,factor")
        misses.append(np.log(found["fitted"]["jet.slot"] / 1.5e-3)
                      / found["fitted_error"]["jet.slot"])
        assert "warnings" not in found
    assert 0.5 < np.sqrt(np.mean(np.square(misses))) < 1.6


def test_coils_that_are_held_out_take_no_part():
    write_coils(40, [], 0.02)
    before = fit("factor", "--holdout", "0.25", "--output", "a.csv")
    held_out, error = column("a.csv", "held_out") == 1, column("a.csv", "residual")
    assert held_out.sum() == 10
    assert before["holdout_bias"] == pytest.approx(error[held_out].mean(), abs=1e-6)
    assert before["scatter"] == pytest.approx(error.std(ddof=1), abs=1e-6)
    for group in before["bias_by_speed"]:
        within = abs(column("a.csv", "film.speed [m/min]") - (group["from"] + group["to"]) / 2) \
            <= (group["to"] - group["from"]) / 2 + 1e-6
        assert group["bias"] == pytest.approx(error[within].mean(), abs=1e-6)
    lines = Path("coils.csv").read_text().splitlines()
    Path("coils.csv").write_text("\n".join([lines[0], *(
        line + "e1" * int(out) for line, out in zip(lines[1:], held_out))]))
    after = fit("factor", "--holdout", "0.25")
    assert after["fitted"] == before["fitted"] and after["holdout_bias"] < -0.85


@pytest.mark.parametrize("keys", ["factor", "jet.slot,factor"])
def test_a_slipped_decimal_point_is_named_and_moves_nothing(keys):
    write_coils(30, ["jet.slot=1.5mm"], 0.02)
    lines = Path("coils.csv").read_text().splitlines()
    clean = fit(keys, "--holdout", 0)
    Path("coils.csv").write_text("\n".join([*lines, lines[3] + "e1"]))
    found = fit(keys, "--holdout", 0)
    assert found["fitted"] == pytest.approx(clean["fitted"], rel=2e-3)
    assert "coils.csv:32 (-9" in str(found["warnings"]) and "warnings" not in clean


def test_a_slip_that_the_fit_cannot_do_without_is_refused():
    write_coils(5, ["jet.slot=1.5mm"], 0.02)
    lines = Path("coils.csv").read_text().splitlines()
    Path("coils.csv").write_text("\n".join([*lines[:-1], lines[-1] + "e1"]))
    assert "coils.csv:6" in refusal("wipe", *LINE, "--table", "coils.csv", "--fit",
                                    "jet.slot,factor")


def test_keys_that_do_the_same_draw_a_warning():
    write_coils(40, ["wipe.factor=1.2"], 0.02, standoffs=(14, 20))  # where the far fit alone acts
    found = fit("jet.slot,factor")
    assert "cannot tell jet.slot and factor apart" in str(found["warnings"])
    assert abs(found["bias"]) < 0.01 and found["scatter"] < 0.03


def test_the_factor_is_in_the_pressure_for_a_coating_and_a_run_says_that_it_lacks_it():
    found = report("wipe", *POINT, "wipe.factor=1.25", "--coating", "100g/m2")
    plain = report("wipe", *POINT, "--coating", "80g/m2")
    assert found["coating_weight"] == pytest.approx(100)
    assert found["nozzle_pressure"] == pytest.approx(plain["nozzle_pressure"])
    assert "wipe.factor" in call("check", *POINT, "wipe.factor=1.25", "jet.position=40mm",
                                 "time.end=0.1s", "--cell-rate", "1e7").stderr


@pytest.mark.parametrize("name, every, most", [("coils.csv", 7, 0.125), ("second.csv", 1, 0.075)])
def test_both_plants_are_calibrated(name, every, most):
    lines = reference_file(f"plant/{name}").read_text().splitlines()
    Path("coils.csv").write_text("\n".join([lines[0], *lines[1::every]]))
    found = fit("jet.slot,factor", "--full", "--output", "a.csv")
    fast = column("a.csv", "residual")[column("a.csv", "film.speed [m/min]") >= 125]
    assert found["scatter"] < most and abs(fast.mean() - found["bias"]) < 0.06


@pytest.mark.parametrize("options, named", [
    (["--fit", "jet.slott"], "jet.slot?"), (["--fit", "film.speed"], "the table gives"),
    (["--fit", "jet.profile"], "not a quantity"), (["--fit", "jet.peak_shear"], "first guess"),
    (["--fit", "time.end", "time.end=1s"], "changes no coat weight"),
    (["--fit", "factor,factor"], "twice"), (["--fit", "factor", "--holdout", "1"], "--holdout"),
    (["--fit", "factor,jet.slot", "--holdout", "0.5"], "too few coils"),
    (["--fit", "factor", "--coating", "70g/m2"], "together"), (["--holdout", "0.2"], "--fit")])
def test_a_bad_fit_is_named(options, named):
    write_coils(6, [])
    assert named in refusal("wipe", *LINE, "--table", "coils.csv", *options)


def bowed(sign):
    return f"jet.standoff=12{sign}3*cos(2*pi*z/grid.length_z) mm"


def coating_of_run(*case):
    call("run", *POINT, "jet.position=30mm", "time.end=0.25s", "boundary.z=wall", *case,
         "output.file=a.nc", "--overwrite")
    film = read("a.nc")
    return -film["qx"][-1, :, np.searchsorted(film["x"], film["x"][-1] / 20)]


def test_both_faces_of_a_bowed_strip_against_3d_runs():
    strip = ["grid.length_z=1.2m", "grid.cells_z=8"]
    found = report("wipe", *POINT, *strip, bowed("+"), "--across", "--full", "--output", "a.csv")
    per_rate = found["front_mean"] / np.mean(front := coating_of_run(*strip, bowed("+")))
    even = report("wipe", *POINT)
    assert per_rate == pytest.approx(-even["coating_weight"] / even["flow_rate"], rel=0.01)
    np.testing.assert_allclose(found["coating_weight"], per_rate * front, rtol=0.01)
    np.testing.assert_allclose(found["coating_weight_back"], np.roll(found["coating_weight"], 4),
                               rtol=0.005)
    assert "warnings" not in found and plot("a.csv")["kind"] == "across"


@pytest.mark.parametrize("share, warns", [(0.5, True), (1.3, False)])
def test_it_warns_of_a_feature_that_needs_a_3d_run(share, warns):
    slot = "jet.slot=1.2*(1+0.03*cos(pi*z/grid.length_z)) mm"
    across = report("wipe", *POINT, slot, "grid.length_z=1m", "--across")
    shortest = across["shortest_wavelength_si"]
    strip = [slot, f"grid.length_z={share * shortest / 2}m", "grid.cells_z=6"]
    found = report("wipe", *POINT, *strip, "--across", "--full")
    rows, run = np.array(found["coating_weight"]), coating_of_run(*strip)
    error = np.ptp(run / run.mean()) / np.ptp(rows / rows.mean()) - 1
    assert ("3-D" in str(found.get("warnings"))) == warns == (abs(error) > 0.1)


def test_rows_that_may_miss_a_blockage_say_so():
    strip = ["grid.length_z=1.25m", "jet.slot=1.2*(1-0.4*exp(-((z*scale_x-0.44)/0.005)^2)) mm"]
    assert "may miss" in str(report("wipe", *POINT, *strip, "grid.cells_z=20", "--across"))
    assert report("wipe", *POINT, *strip, "--across")["front_most"] > 1.3 * report(
        "wipe", *POINT)["coating_weight"]


@pytest.mark.parametrize("options, named", [
    ([], "grid.length_z"), (["grid.length_z=1m", "--gap", "10mm"], "--gap"),
    (["grid.length_z=1m", "sweep.film.speed=1, 2 m/s"], "[sweep]")])
def test_a_bad_strip_is_named(options, named):
    assert named in refusal("wipe", *POINT, "--across", *options)
