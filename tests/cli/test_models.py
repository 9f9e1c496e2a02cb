"""The weighted model and inclines, against Navier-Stokes results and exact properties."""
import numpy as np
import pytest
from driver import (BUSY, CASES, assert_same_bits, call, plot, read, refusal, report, run,
                    write_netcdf)

WEIGHTED = ["film.model=weighted", "film.epsilon=0.3"]
FALLING = ["film.configuration=falling", "film.delta=13.1288", "film.epsilon=0.29175"]
MOVING = ["film.delta=76.05", "film.epsilon=0.23819", "film.h0=0.2"]
GENTLE = ["film.configuration=falling", "film.delta=11.618", "film.epsilon=0.2526",
          "film.angle=4.6"]
THEORIES = [["--theory", "orr-sommerfeld"], ["film.model=weighted"], ["film.model=integral"]]


def crests(x, h, above):
    """Where they are, between cells."""
    i = 1 + np.flatnonzero((h[1:-1] > h[:-2]) & (h[1:-1] >= h[2:]) & (h[1:-1] > above))
    return x[i] + (x[1] - x[0]) * (h[i - 1] - h[i + 1]) / (h[i - 1] - 2 * h[i] + h[i + 1]) / 2


@pytest.mark.parametrize("film, rows", [
    (FALLING, [(0.73704, 0.0807261, 1.6943), (0.72658, 0.0795677, 1.6275),
               (0.77155, 0.0858601, 2.0920)]),
    (MOVING, [(0.34834, 3.93706e-5, 0.4928), (0.34840, 3.93676e-5, 0.4928),
              (0.31841, 2.74112e-5, 0.4503)]),
    (GENTLE, [(0.39689, 0.0126858, 0.9055), (0.38999, 0.0125388, 0.8830),
              (0.38690, 0.0072651, 0.8565)]),
], ids=["falling", "moving", "incline"])
def test_fastest_waves_and_cutoffs(film, rows):
    for theory, (k, growth, cutoff) in zip(THEORIES, rows):
        found = report("stability", *film, *theory)
        assert (found["k_fastest"], found["k_cutoff"]) == pytest.approx((k, cutoff), rel=1e-3)
        assert found["growth_fastest"] == pytest.approx(growth, rel=3e-5)
    assert report("check", *film, "grid.length_x=10", "grid.cells_x=50", "time.end=1")[
        "model_error"] == pytest.approx(rows[2][1] / rows[0][1] - 1, abs=1e-4)


def test_theories_are_drawn_together():
    for name, theory in zip("ab", THEORIES):
        call("stability", *GENTLE, *theory, "--output", f"{name}.nc")
    for kind in ("stability", "dispersion", "spatial", "oblique"):
        assert plot("a.nc", "b.nc", "--kind", kind)["kind"] == kind
    assert "film.epsilon" in refusal("stability", "film.delta=10", "film.h0=1", *THEORIES[0])
    assert "orr-sommerfeld" in refusal("stability", *GENTLE, "--theory", "os")


def is_close_to_navier_stokes(found, reference):
    """Crest and trough within 5 % of the wave's height. The model's tallest waves miss that."""
    return found == pytest.approx(reference, abs=0.05 * (reference[0] - reference[1]))


def test_the_falling_validation_against_navier_stokes():
    """Their travelling wave has a spacing of 21.27 mm, a crest of 1.847 and a trough of 0.436."""
    case = [CASES / "falling-validation.ini", "film.model=weighted"]
    result = run("a.nc", *case)
    inside = (result["x"] > 80) & (result["x"] < 130)
    x, h = result["x"][inside], result["h"][-1, 0, inside]
    spacing = np.diff(crests(x, h, 1.6)).mean()
    assert spacing * 1.14481 == pytest.approx(21.27, rel=0.01)
    assert is_close_to_navier_stokes((h.max(), h.min()), (1.847, 0.436))
    assert (h.max(), h.min()) == pytest.approx((1.788, 0.443), abs=0.006)  # as the manual has it


@pytest.mark.parametrize("hertz, metres, seconds, simulated, millimetres, in_manual, close", [
    (7, 1.1, 8, (1.124, 0.71), 31.8, (1.125, 0.708), True),
    (3, 1.2, 8, (1.31, 0.67), 83, (1.26, 0.70), False),
    (1.5, 2, 13, (1.68, 0.62), 191, (1.57, 0.66), False)])
def test_liu_and_gollubs_waves(hertz, metres, seconds, simulated, millimetres, in_manual, close):
    """Against the Navier-Stokes simulation of Malamataris, Vlachogiannis and Bontozoglou (2002)."""
    cells = round((metres + 0.3) / 6e-4)
    result = run("a.nc", CASES / "solitary-waves.ini", f"inlet.frequency={hertz} Hz",
                 f"grid.length_x={0.6 * cells} mm", f"grid.cells_x={cells}", "output.probes=",
                 f"time.end={seconds} s", "output.statistics_from=")
    x = (np.arange(cells) + 0.5) * 0.6
    h = result["h"][-1, 0, abs(x - 1e3 * metres) < 1.2 * millimetres]
    lags = np.arange(round(millimetres / 0.75), round(millimetres / 0.5))
    wavelength = 0.6 * lags[np.argmin([np.mean((h[lag:] - h[:-lag])**2) for lag in lags])]
    assert wavelength == pytest.approx(millimetres, rel=0.04)
    assert (h.max(), h.min()) == pytest.approx(in_manual, abs=0.015)
    assert h.max() == pytest.approx(simulated[0], rel=0.07)  # the README's figure
    if not close and not is_close_to_navier_stokes((h.max(), h.min()), simulated):
        pytest.xfail("the model's tall waves are too low")
    assert is_close_to_navier_stokes((h.max(), h.min()), simulated)


def test_wavemakers_periodic_wave():
    length = 2 * np.pi / 0.347
    result = run("a.nc", "film.configuration=falling", "film.model=weighted", "film.delta=13.1327",
                 "film.epsilon=sqrt(0.08517)", "boundary.x=periodic", f"grid.length_x={length}",
                 "grid.cells_x=200", "initial.h=0.892*(1+0.1*cos(0.347*x))", "time.end=400",
                 "output.statistics_from=380")
    h, q = result["h"][-1, 0], result["qx"][-1, 0]
    assert (result["h_max"].max(), result["h_min"].min(), np.polyfit(h, q, 1)[0]) == \
        pytest.approx((1.7727, 0.4434, 0.8826), abs=1e-3)


@pytest.mark.parametrize("epsilon, rate", [(0, 0.19300), (0.2, 0.19295)])
def test_the_flow_rate_through_a_mild_jet(epsilon, rate):
    result = run("a.nc", "film.model=weighted", f"film.epsilon={epsilon}", "film.delta=10",
                 "grid.length_x=80", "grid.cells_x=400", "jet.position=40", "jet.half_width=3",
                 "jet.peak_pressure=30", "jet.peak_shear=1", "time.end=600")
    assert -result["qx"][-1, 0, 100] == pytest.approx(rate, abs=3e-5)


def test_a_moving_wall_is_a_fixed_one_seen_in_passing():
    """In 8 units of time the wall goes once round the box."""
    def film(configuration, x):
        return run(f"{configuration}.nc", *WEIGHTED, f"film.configuration={configuration}",
                   "film.angle=60", "film.delta=10", "film.h0=0.7", "boundary.x=periodic",
                   "grid.length_x=8", "grid.cells_x=64", "grid.length_z=8", "grid.cells_z=24",
                   "initial.h=0.7+0.1*sin(pi*x/4)*cos(pi*z/4)", "time.end=8",
                   f"gas.shear_x=0.4*cos(pi*({x}+z)/4)", f"gas.shear_z=0.3*sin(pi*{x}/4)")["h"][-1]

    moving = film("moving", "x")
    assert moving.std() > 0.02
    np.testing.assert_allclose(moving, film("falling", "(x-t)"), atol=2e-5)


def test_shear_that_is_switched_on_gives_the_exact_flow_rate():
    """On a flat film, delta (r_t + h^2 a_t/48) = 5/6 h + 5/4 a - 5/2 r/h^2."""
    case = [*WEIGHTED, "film.configuration=falling", "film.delta=20", "boundary.x=periodic",
            "grid.length_x=50", "grid.cells_x=16", "time.end=3", "time.cfl=0.3"]
    write_netcdf("gas.nc", {"time": np.array([0, 1 - 1e-6, 1 + 1e-6, 3])},
                 {"shear_x": (("time",), np.array([0, 0, 2.0, 2]))})
    for gas in ("gas.shear_x=2*(t>1)", "gas.shear_x=1+tanh((t-1)/0.002)", "gas.file=gas.nc"):
        assert run("a.nc", *case, gas, "--overwrite")["qx"][-1, 0, 3] == pytest.approx(
            1 / 3 + 1 - (1 + 2 / 48) * np.exp(-2 / 8), abs=1e-4), gas


def test_the_same_bits_on_any_ranks_and_kernel_and_over_a_restart(monkeypatch):
    case = [*BUSY, *WEIGHTED, "film.angle=70", "gas.shear_x=0.05*sin(x-z+t)", "boundary.z=wall"]
    alone = run("a.nc", *case)
    run("b.nc", *case, "time.end=3", "grid.ranks_z=2", ranks=4)
    monkeypatch.setenv("FILMWAVE_SIMD", "scalar")
    call("run", *case, "output.file=b.nc", "--resume", ranks=3)
    assert_same_bits(read("b.nc"), alone)
    assert "film.model" in refusal("run", *case, "film.model=integral", "output.file=b.nc",
                                   "--resume")


def test_a_flow_rate_gives_nusselts_film():
    found = report("check", "film.configuration=falling", "fluid.name=water", "film.angle=30 deg",
                   "film.flow_rate=15e-6 m2/s", "grid.length_x=0.1 m", "grid.cells_x=200",
                   "time.end=1 s")
    assert found["h0_si"] == pytest.approx((3 * 15e-6 * 1e-6 / (9.81 / 2))**(1 / 3))
    assert (found["flow_reynolds"], found["reynolds"]) == pytest.approx((15, 45))


@pytest.mark.parametrize("words, named", [
    (["film.epsilon=0.2", "film.angle=0"], "film.angle"),
    (["film.epsilon=0.2", "film.angle=180"], "film.angle"),
    (["film.angle=45"], "film.epsilon"),
    (["film.model=wribl"], "weighted"),
    ([*WEIGHTED, "scheme.name=blended"], "high-order"),
])
def test_bad_input(words, named):
    assert named in refusal("check", *BUSY, *words)


def test_warnings_say_how_far_to_trust_the_model():
    def warnings(*words):
        return " ".join(report("check", *words, "grid.cells_x=2000", "time.end=1000").get(
            "warnings", []))

    assert "film.model = weighted" in warnings(*GENTLE, "grid.length_x=300")
    assert "Orr-Sommerfeld" not in warnings(*GENTLE, "grid.length_x=300", "film.model=weighted")
    assert "Orr-Sommerfeld" not in warnings(*GENTLE, "grid.length_x=5")
    water = ["film.configuration=falling", "fluid.name=water", "grid.length_x=100"]
    assert "turbulent" in warnings(*water, "film.flow_rate=1e-3 m2/s")
    assert "outside the range" in warnings(*water, "film.flow_rate=2e-4 m2/s")
    assert "outside the range" not in warnings(*water, "film.flow_rate=2e-5 m2/s")
