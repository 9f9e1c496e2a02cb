"""Gas formulas that use h."""
import numpy as np
import pytest
from driver import BUSY, SMALL, assert_same_bits, call, read, refusal, report, run, write_netcdf

MODELS = ["integral", "weighted"]
FEELING = ["gas.pressure=0.2*sin(x-t)*cos(z)+2*h^2", "gas.shear_x=0.1*h*cos(t+z)",
           "gas.shear_z=0.2*(h-h0)"]


class Wave:
    """A flat value, and the small wave on it as multiples of the waves in h, r and s."""

    def __init__(self, flat, wave=0):
        self.flat, self.wave = flat, wave * np.ones(3)

    def __add__(self, other):
        other = other if isinstance(other, Wave) else Wave(other)
        return Wave(self.flat + other.flat, self.wave + other.wave)

    def __mul__(self, other):
        other = other if isinstance(other, Wave) else Wave(other)
        return Wave(self.flat * other.flat, self.flat * other.wave + other.flat * self.wave)

    def __pow__(self, power):
        return Wave(self.flat ** power, power * self.flat ** (power - 1) * self.wave)

    def __sub__(self, other):
        return self + -1 * other

    __radd__, __rmul__ = __add__, __mul__


def frequencies(model, delta, epsilon, h0, shear, slope, stiffness, kx, kz):
    """Of the equations in docs/model.md, seen from the wall. Terms with two slopes drop out."""
    def along(u):
        return Wave(0, 1j * kx * u.wave)

    def across(u):
        return Wave(0, 1j * kz * u.wave)

    h, qx, qz = map(Wave, (h0, h0 ** 3 / 3 + shear * h0 ** 2 / 2, 0), np.eye(3))
    pressure = stiffness * h - along(along(h)) - across(across(h))
    thinning = along(qx) + across(qz)
    tx = shear + slope * (h - h0)

    def rate(r, s, a, b, da, x, z, gravity):
        force = h * (-1 * x(pressure) + gravity) + 1.5 * a - 3 * r * h ** -2
        if model == "integral":
            return (force * (1 / delta)
                    - x(1.2 * r * r * h ** -1 + 0.05 * a * h * r + a * a * h ** 3 * (1 / 120))
                    - z(1.2 * r * s * h ** -1 + 0.025 * h * (a * s + b * r)
                        + a * b * h ** 3 * (1 / 120)))
        inertia = (
            (17 * r * x(r) + 8 * r * z(s) + 9 * s * z(r) - 9 * r * (r * x(h) + s * z(h)) * h ** -1)
            * (7 * h) ** -1 + 1 / 48 * h * h * da + 19 / 672 * a * h * h * (a * x(h) + b * z(h))
            + 1 / 1344 * h ** 3 * (25 * a * x(a) + 13 * a * z(b) + 12 * b * z(a))
            + 1 / 336 * a * h * (19 * x(r) + 4 * z(s)) + 1 / 224 * h * r * (15 * x(a) + 5 * z(b))
            + 5 / 112 * (a * r * x(h) + a * s * z(h) + h * s * z(a) + b * h * z(r)))
        viscous = (4.5 * x(x(r)) + z(z(r)) + 3.5 * x(z(s))
                   - (96 * r * x(x(h)) + 73 * s * x(z(h)) + 23 * r * z(z(h))) * (16 * h) ** -1)
        return (5 / 6 * force + epsilon ** 2 * viscous) * (1 / delta) - inertia

    rates = [-1 * thinning, rate(qx, qz, tx, Wave(0), -slope * thinning, along, across, 1),
             rate(qz, qx, Wave(0), tx, Wave(0), across, along, 0)]
    return 1j * np.linalg.eigvals([each.wave for each in rates])


def random_film(seed):
    """Its words, its gas, a wavenumber, and the least stable wave's frequency."""
    uniform, model, falls = np.random.default_rng(seed).uniform, MODELS[seed % 2], seed % 4 < 2
    h0, delta = (1, uniform(2, 15)) if falls else (uniform(0.3, 0.6), uniform(20, 80))
    epsilon, shear, slope, stiffness = uniform([0.05, -0.3 * h0, -1, 0], [0.3, h0, 1.5, 1])
    kx, kz = uniform(0.3, 1), uniform(0.1, 0.6) * (seed % 8 < 4)
    words = [f"film.model={model}", f"film.delta={delta}", f"film.epsilon={epsilon}",
             "film.configuration=falling" if falls else f"film.h0={h0}",
             f"gas.shear_x={shear}+({slope})*(h-h0)", f"gas.pressure={stiffness}*(h-h0)"]
    modes = frequencies(model, delta, epsilon, h0, shear, slope, stiffness, kx, kz)
    modes -= (not falls) * kx
    return words, h0 ** 3 / 3 + shear * h0 ** 2 / 2 - (not falls) * h0, kx, kz, modes


@pytest.mark.parametrize("seed", range(16))
def test_stability_and_runs_follow_the_linearised_equations(seed):
    words, flow, kx, kz, modes = random_film(seed)
    omega = modes[modes.imag.argmax()]
    found = report("stability", *words, "--k", kx, "--kz", kz)
    assert complex(found["omega_r"], found["omega_i"]) == pytest.approx(omega, abs=1e-7)
    wide = [f"grid.length_z={2 * np.pi / kz}", "grid.cells_z=24"] if kz else []
    result = run("a.nc", *words, *wide, "boundary.x=periodic", f"grid.length_x={2 * np.pi / kx}",
                 "grid.cells_x=32", f"initial.h=h0*(1+1e-6*cos({kx}*x+{kz}*z))",
                 f"initial.qx={flow}", "time.end=6", "output.every=1.5", "output.fields=h qx qz",
                 "output.precision=double")
    phase = np.exp(-1j * (kx * result["x"] + kz * result["z"][:, None]))
    wave = (result["h"] * phase).mean(axis=(1, 2))
    # A sum of just these modes obeys the recurrence that has their factors for roots.
    left = np.convolve(wave, np.poly(np.exp(-1.5j * modes)), "valid")
    assert abs(left).max() < 2e-4 * abs(wave).max()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("wide", [[], ["grid.length_z=12", "grid.cells_z=32"]])
def test_a_pressure_that_follows_h_is_an_incline(model, wide):
    film = [f"film.model={model}", "film.configuration=falling", "film.delta=8", *wide,
            "boundary.x=periodic", "grid.length_x=20", "grid.cells_x=128", "time.end=8",
            "film.epsilon=0.3", "initial.h=1+0.2*cos(pi*x/10)*cos(pi*z/6)",
            "output.precision=double"]
    gas, incline = f"gas.pressure={0.3 / np.tan(np.pi / 9)}*(h-h0)", "film.angle=20"
    upright, tilted = (run(f"{k}.nc", *film, *more)["h"] for k, more in enumerate(([], [incline])))
    assert abs(run("a.nc", *film, gas)["h"] - tilted).max() < 1e-3 * abs(upright - tilted).max()
    by_gas, by_angle = (report("stability", *film, word) for word in (gas, incline))
    for name in ("k_cutoff", "growth_fastest", "absolute_growth", "front_speeds"):
        assert by_gas[name] == pytest.approx(by_angle[name], rel=1e-6)


def test_a_large_wave_under_a_shear_of_h_equals_that_under_the_same_shear_of_x_and_t():
    film = ["film.model=weighted", "film.configuration=falling", "film.delta=8",
            "boundary.x=periodic", "grid.length_x=16", "grid.cells_x=128", "time.end=4",
            "initial.h=1+0.3*cos(pi*x/8)", "output.every=0.01", "output.precision=double"]
    felt = run("a.nc", *film, "gas.shear_x=0.8*h^2")
    h = np.pad(felt["h"][:, 0], ((0, 0), (1, 1)), "wrap")
    write_netcdf("gas.nc", {"time": felt["time"], "x": (np.arange(130) - 0.5) / 8},
                 {"shear_x": (("time", "x"), 0.8 * h ** 2)})
    np.testing.assert_allclose(run("b.nc", *film, "gas.file=gas.nc")["h"], felt["h"], atol=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_the_bits_are_the_same_on_any_ranks_and_after_a_resume(model):
    words = [*BUSY, *FEELING, f"film.model={model}", "boundary.z=wall", "time.end=3"]
    run("b.nc", *words, "time.end=1.5", ranks=2)
    call("run", *words, "output.file=b.nc", "--resume", "grid.ranks_z=2", ranks=4)
    assert_same_bits(read("b.nc"), run("a.nc", *words))


@pytest.mark.parametrize("seed", range(12))
def test_the_longest_step_stays_stable_under_strong_feedback(seed):
    uniform = np.random.default_rng(seed).uniform
    gas = (f"gas.pressure={10 ** uniform(1, 4)}*(h-h0)", f"gas.shear_x={uniform(-1.5, 3)}*(h-h0)",
           f"gas.pressure={10 ** uniform(1, 3)}*h^2*(1+0.5*sin(x/3))")[seed % 3]
    words = [*SMALL, gas, f"film.model={MODELS[seed % 2]}", f"film.h0={uniform(0.1, 0.6)}",
             f"film.delta={10 ** uniform(0, 2)}", "initial.noise=0.01", "output.precision=double",
             f"boundary.x={'periodic' if seed % 4 < 2 else 'inlet'}", "time.end=3"]
    long, short = (run(f"{cfl}.nc", *words, f"time.cfl={cfl}")["h"][-1] for cfl in (1, 0.2))
    assert np.ptp(long) < 1.2 * np.ptp(short)


def test_h_is_only_for_the_gas_and_exact_theory_says_that_it_leaves_that_out():
    done = call("stability", *SMALL, "gas.shear_x=0.1*(h-h0)", "film.epsilon=0.2", "--theory",
                "orr-sommerfeld")
    assert "without the gas" in done.stderr
    assert "inlet.shape" in refusal("run", *SMALL, "inlet.shape=h")
    assert "high-order" in refusal("run", *SMALL, "gas.pressure=h", "scheme.name=lax-wendroff")


@pytest.mark.parametrize("shear, slope", [
    ("h>h0?5:0", None), ("max(h-h0,0)", None), ("sign(h-h0)", None), ("sqrt(h-h0)", None),
    ("1e4*(h-h0)^2", 0), ("(h-h0)^3", 0), ("0.01*tanh(200*(h-h0))", 2), ("max(h,0.1)-h0", 1)])
def test_only_a_formula_with_a_slope_at_h0_enters_linear_theory(shear, slope):
    found = report("stability", *SMALL, f"gas.shear_x={shear}")
    linear = report("stability", *SMALL, f"gas.shear_x={slope or 0}*(h-h0)")
    assert found["growth_fastest"] == pytest.approx(linear["growth_fastest"], rel=1e-5)
    assert ("corner" in str(found.get("warnings"))) == (slope is None)


def test_behind_an_inlet_a_shear_moves_the_film_and_its_waves_are_those_of_that_film():
    film = ["film.configuration=falling", "film.model=weighted", "film.delta=3",
            "gas.shear_x=-0.2", "inlet.frequency=0.03"]
    settled = np.roots([1 / 3, -0.1, 0, -1 / 3]).real.max()
    assert f"to {settled:.5f}" in call("stability", *film).stderr
    assert "warnings" not in report("stability", *film, "boundary.x=periodic")
    run("a.nc", *film, "inlet.amplitude=1e-4", "grid.length_x=120", "grid.cells_x=300",
        "time.end=700", "output.statistics_from=600", "output.precision=double")
    assert report("analyze", "a.nc")["decay_rate"] == pytest.approx(
        report("stability", *film, f"film.h0={settled}")["decay_rate"], rel=0.02)


def test_a_formula_of_h_may_have_a_unit():
    water = ["film.configuration=falling", "fluid.name=water", "film.flow_rate=15e-6 m2/s"]
    found = report("stability", *water, "gas.pressure=20*(h/h0-1) Pa")
    assert "warnings" not in found
    micrometres = 1e6 * (3e-6 * 15e-6 / 9.81) ** (1 / 3)
    per_micrometre = f"gas.pressure={20 / micrometres}*(h-h0)*scale_h/1e-6 Pa"
    assert report("stability", *water, per_micrometre)["k_cutoff"] == pytest.approx(
        found["k_cutoff"])


def test_the_start_and_the_zigzag_that_a_shear_leaves_do_not_pass_for_the_waves():
    water = ["film.configuration=falling", "film.model=weighted", "fluid.name=water",
             "film.flow_rate=15e-6 m2/s", "gas.shear_x=0.3 Pa", "time.end=1.2s",
             "output.statistics_from=0.8s", "output.every=2ms", "grid.length_x=40mm"]
    result = run("a.nc", *water, "inlet.frequency=90Hz", "inlet.amplitude=1e-4")
    late, middle = result["h"][-100:, 0], slice(len(result["x"]) // 3, 2 * len(result["x"]) // 3)
    phase = np.unwrap(np.angle(np.fft.rfft(late, axis=0)[18, middle]))  # 90 Hz, over 0.2 s
    omega = 2 * np.pi * 18 / (100 * (result["time"][1] - result["time"][0]))
    speed, found = -omega / np.polyfit(result["x"][middle], phase, 1)[0], report("analyze", "a.nc")
    assert [found["phase_speed"], found["probe_speed"]] == pytest.approx([speed] * 2, rel=0.01)
    run("b.nc", *water, "inlet.frequency=20Hz", "inlet.amplitude=1e-6", "grid.length_x=30mm")
    assert report("analyze", "b.nc")["phase_speed"] is None
