"""Against an independent Fourier solver, and the published results."""
import csv
import subprocess
import sys

import fourier
import numpy as np
import pytest
from driver import CAMPAIGNS, CASES, ROOT, SCHEMES, call, reference_file, report, run

MOVING = CASES / "moving-validation.ini"
PUBLISHED = ["scheme.low_flux=published", "time.step=0.3*grid.length_x/grid.cells_x"]
DECAY_RATES = {  # (delta, h0, frequency): as published, and converged with surface tension
    (76, 0.2, 0.05): (0.00297, -0.00019), (76, 0.2, 0.2): (0.0184, 0.0114),
    (76, 0.1, 0.2): (0.0111, 0.0022), (153, 0.3, 0.11): (0.0032, 0.0075),
}


@pytest.mark.parametrize("model, epsilon, angle", [("integral", 0.3, 20), ("weighted", 0.4, 140)])
def test_order_in_3d_with_every_term(model, epsilon, angle):
    exact = fourier.solution(getattr(fourier, model), epsilon, angle)
    film = [f"film.model={model}", f"film.epsilon={epsilon}", f"film.angle={angle}"]

    def error(nx, nz, *more):
        result = run("a.nc", *fourier.BOX, *film, f"grid.cells_x={nx}",
                     f"grid.cells_z={nz}", *more, "--overwrite")
        return abs(result["h"][-1] - exact(result["x"], result["z"])).max()

    errors = np.array([error(24, 16), error(48, 32), error(96, 64)])
    assert np.log2(errors[:-1] / errors[1:]).min() >= 3.5 and errors[-1] < 1e-5, errors
    graded = np.array([error("", nz, "grid.spacing_x=0.45*(1+0.4*sin(x/2))",
                             f"grid.refine_x={nz / 16}") for nz in (16, 32, 64)])
    assert np.log2(graded[0] / graded[-1]) / 2 >= 3.5 and graded[-1] < 1e-5, graded
    for scheme in SCHEMES[1:] * (model == "integral"):  # they solve the same equations
        coarse, fine = (error(n, n, f"scheme.name={scheme}") for n in (48, 96))
        assert fine < coarse / 1.7 and fine < 0.01, scheme


def test_falling_validation_crests():
    result = run("a.nc", CASES / "falling-validation.ini")
    x, h = result["x"], result["h"][-1, 0]
    for position in (49.8, 68.7, 87.6, 106.6):
        crest = np.argmax(np.where(abs(x - position) < 5, h, 0))
        assert abs(x[crest] - position) < 0.5 and 1.69 < h[crest] < 1.72
    assert h[(x > 45) & (x < 110)].min() == pytest.approx(0.43, abs=0.02)


def test_moving_validation_is_near_its_converged_self():
    run("coarse.nc", MOVING, "grid.cells_x=200")
    run("fine.nc", MOVING, "grid.cells_x=3200")
    assert report("compare", "coarse.nc", "fine.nc", "--from", 12, "--to", 72)["max_error"] < 3e-4


def test_moving_validation_against_openfoam():
    table = reference_file("moving/validation_JFM_OF.dat")
    run("a.nc", MOVING)
    found = report("compare", "a.nc", table, "--x-column", 2, "--flip")
    assert found["points"] > 150 and 2.9 < found["mape"] < 3.2


@pytest.mark.parametrize("name, scheme, spacing, tolerance", [
    ("LxFr_dx0.0550_T100_dt0.017_n05800", "lax-friedrichs", 40, 2e-4),
    ("LxFr_dx0.0275_T100_dt0.008_n11600", "lax-friedrichs", 20, 2e-4),
    ("LxFr_dx0.0138_T100_dt0.004_n23200", "lax-friedrichs", 10, 2e-4),
    ("LxWe_dx0.0550_T100_dt0.017_n05800", "lax-wendroff", 40, 2e-4),
    ("BLmi_dx0.0550_T100_dt0.017_n05800", "blended", 40, 3e-3),
])
def test_the_authors_own_curves(name, scheme, spacing, tolerance):
    table = reference_file(f"moving/h_PX01_{name}.dat")
    theirs = np.loadtxt(table)[:-1, 0]
    ours = run("a.nc", MOVING, *PUBLISHED, f"scheme.name={scheme}", f"grid.cells_x={len(theirs)}",
               f"grid.length_x=grid.cells_x*{spacing}/727")["h"][-1, 0]
    difference = abs(ours - theirs)[20:].max()
    assert difference < tolerance
    found = report("compare", "a.nc", table, "--from", 20 * spacing / 727)
    assert found["max_error"] == pytest.approx(difference, rel=1e-6)


def test_a_small_forced_wave_decays_at_the_spatial_rate():
    case = [CAMPAIGNS / "paper-84-converged.ini", "film.delta=76", "film.h0=0.2",
            "inlet.frequency=0.2", "inlet.amplitude=1e-4"]
    run("a.nc", *case)
    assert report("stability", *case)["decay_rate"] == pytest.approx(0.00723, abs=5e-6)
    assert report("analyze", "a.nc")["decay_rate"] == pytest.approx(0.00723, rel=0.03)


def test_small_oblique_waves_decay_as_oblique_theory_says():
    call("campaign", CAMPAIGNS / "spanwise-oblique.ini", "film.h0=0.3", "constants.size=1e-4",
         "sweep.waves=1, 6", "grid.cells_z=96", ranks=2)
    with open("spanwise-oblique/summary.csv") as file:
        rates = [(float(r["decay_rate"]), float(r["linear_decay_rate"]))
                 for r in csv.DictReader(file)]
    assert rates[0][1] < 0 < rates[1][1]
    for measured, theory in rates:
        assert measured == pytest.approx(theory, rel=0.03)


@pytest.mark.parametrize("converged", [False, True])
def test_decay_rates_of_the_84_runs(converged):
    name = "paper-84-converged" if converged else "paper-84"
    assert report("check", CAMPAIGNS / f"{name}.ini")["members"] == 84
    known = ["sweep.inlet.frequency=0.05, 0.11, 0.2"] * converged
    call("campaign", CAMPAIGNS / f"{name}.ini", *known, ranks=2)
    with open(f"{name}/summary.csv") as file:
        rows = {tuple(float(r[k]) for k in ("film.delta", "film.h0", "inlet.frequency")): r
                for r in csv.DictReader(file)}
    for member, (published, limit) in DECAY_RATES.items():
        expected = pytest.approx(limit, abs=3e-4) if converged else pytest.approx(published, 0.03)
        assert float(rows[member]["decay_rate"]) == expected
        assert rows[member]["resolution_warning"] == ("0" if converged else "1")


def test_converge_tells_physics_from_grid():
    good = report("converge", MOVING, ranks=2)
    assert good["converged"] and good["order"] > 1.8
    run("a.nc", MOVING)
    run("b.nc", MOVING, "grid.cells_x=3200")
    # Nearer the outlet, the finest grid lets short waves grow from the start's kink.
    clear_of_the_ends = report("compare", "a.nc", "b.nc", "--from", 12, "--to", 76.4)
    assert 1 <= good["error_estimate"] / clear_of_the_ends["max_error"] < 2
    steep = [MOVING, "film.delta=76", "inlet.frequency=0.2", "grid.length_x=40", "time.end=65"]
    assert report("converge", *steep)["converged"] is False
    assert "low-order" in call("run", *steep).stderr
    assert "low-order" not in call("run", MOVING, "--overwrite").stderr


def test_the_numpy_baseline_solves_the_same_problem():
    run("a.nc", CASES / "moving-3d.ini", *PUBLISHED, "scheme.name=blended", "grid.cells_x=400",
        "grid.cells_z=30", "time.end=150*time.step", "output.every=")
    script = ROOT / "benchmarks/numpy_baseline.py"
    assert float(subprocess.check_output([sys.executable, script, "agree", "a.nc"])) < 1e-10


def test_a_pulse_that_has_passed_is_not_mistaken_for_noise():
    run("a.nc", CAMPAIGNS / "spanwise-pulse.ini", "film.h0=0.2", "constants.width=3")
    found = report("analyze", "a.nc")
    assert found["kind"] != "noisy"
    assert found["spread_angle"] == pytest.approx(0.0267, rel=0.05)
