"""The automatic cells, and a run's estimate of its own error, against finer runs of seeded random
cases. FILMWAVE_SEEDS asks for more of them, FILMWAVE_FIRST_SEED for others, and pytest's -s shows
the figures."""
import math
import os
import random

import netCDF4
import numpy as np
import pytest
from driver import call, read, refusal, report

SEEDS = int(os.environ.get("FILMWAVE_SEEDS", 30))
FIRST_SEED = int(os.environ.get("FILMWAVE_FIRST_SEED", 0))
KINDS = ["falling", "moving", "periodic", "jet", "ring"]
ZINC = ("film.model=weighted film.speed=2m/s film.h0=20um fluid.name=zinc inlet.frequency=100Hz "
        "inlet.amplitude=0.001 grid.length_x=1m time.end=0.58s "
        "output.statistics_from=0.55s").split()
NOISY = [*ZINC[:4], "inlet.noise=0.05", "inlet.noise_wavelength=5mm", "grid.length_x=0.1m",
         "grid.length_z=0.3m", "time.end=0.01s", "--cell-rate", "1e7"]


def any_case(seed, longer=1):
    """Its overrides, and the stretch of x over which its waves are measured, downstream."""
    draw = random.Random(seed)

    def between(low, high):
        return round(math.exp(draw.uniform(math.log(low), math.log(high))), 4)

    kind, length, stretch = KINDS[seed % len(KINDS)], longer * between(60, 120), None
    delta, size = between(1, 12) if kind in ("falling", "periodic") else between(20, 250), \
        between(0.003, 0.2)
    if kind in ("falling", "periodic") and seed % 3 == 0:  # viscous, so that friction is slowed
        delta, size = delta / 15, size / 10
    if kind == "falling" and seed % 3 == 1:  # too small to saturate, so the inlet's error stays
        size /= 1e4
    frequency = between(0.2, 0.8) * min(math.sqrt(delta / 3), 1.2) / 8 if kind == "falling" \
        else between(0.02, 0.08)
    end = 1.6 * length + 4 / frequency
    case = f"film.delta={delta} film.epsilon={between(0.1, 0.4)} " \
        f"film.model={draw.choice(['integral', 'weighted'])} "
    if kind == "jet":
        wave, pressure = f"sin(2*pi*{frequency}*t)", between(100, 600)
        swing = draw.choice([0, between(0.05, 1)])
        case += f"jet.position={length / 2}+{swing}*{wave} jet.half_width={between(1, 2.5)} " \
            f"jet.peak_pressure={pressure}*(1+{(swing == 0) * between(0.003, 0.2)}*{wave}) " \
            f"jet.peak_shear={pressure / 25} "
        stretch = 0.35 * length, 0.1 * length
    else:
        case += "film.configuration=falling " if kind in ("falling", "periodic") \
            else f"film.h0={between(0.05, 0.35)} "
    if kind in ("periodic", "ring"):
        ring, end = length / 3 / longer, end / 3 if kind == "periodic" else 2 * end
        case += f"boundary.x=periodic grid.length_x={ring} " \
            f"initial.h=h0*(1+{size}*exp({between(1, 6)}*(cos(2*pi*x/{ring})-1))) "
    elif kind != "jet":
        case += f"grid.length_x={length} inlet.frequency={frequency} inlet.amplitude={size} " \
            f"inlet.perturb={draw.choice(['both', 'flow-rate'])} "
        stretch = np.array((0.3, 0.9) if kind == "falling" else (0.7, 0.1)) * length
    if kind == "moving" and seed % 2 == 0:  # a steady shape, or one that leaves
        case += draw.choice([f"gas.shear_x={between(0.3, 1.5)}*sin(pi*x/{length})^2 ",
                             f"initial.h=h0*(1+0.2*sin(pi*x/{length})^2) "])
    return (case + f"time.end={end} output.statistics_from={end - 2 / frequency}").split(), stretch


def sizes(case, stretch, refinement):
    """The waves' standard deviation and range, in each quarter of the stretch that is clear of the
    sponge; and the run's report."""
    said = report("run", *case, f"grid.refine_x={refinement}", "output.file=a.nc", "--overwrite",
                  *(["time.cfl=0.3"] if refinement > 1 else []))
    film = read("a.nc")
    if stretch is None:
        cells = len(film["x"])
        modes = np.fft.rfft(film["h"][-1, 0])[:(cells + 1) // 2]
        h = np.fft.irfft(modes, 4096) * 4096 / cells
        return np.array([h.std(), np.ptp(h)]), said
    x, sponge = np.linspace(*stretch, 120), min(16, len(film["x"]) // 4)
    clear = np.where((x > film["x"][sponge]) if x[0] > x[-1] else (x < film["x"][-sponge - 1]),
                     1, np.nan)
    return np.array([(clear * np.interp(x, film["x"], field[0])).reshape(4, -1).mean(1)
                     for field in (film["h_std"], film["h_max"] - film["h_min"])]), said


def trials_along_x():
    """The moving walls come again, four times as long, where the strip's frame pays."""
    trials, seeds = [], range(FIRST_SEED, FIRST_SEED + SEEDS)
    for seed, longer in [(seed, 1) for seed in seeds] + [
            (seed, 4) for seed in seeds if KINDS[seed % 5] in ("moving", "jet", "ring")]:
        case, stretch = any_case(seed, longer)
        right, draw = sizes(case, stretch, 1.5)[0], random.Random(-seed)
        for refinement in (1, draw.uniform(0.35, 0.7), draw.uniform(0.2, 0.35),
                           draw.uniform(0.13, 0.2)):
            if refinement < 0.25 and "jet" in str(case):  # its cells would grow too abruptly
                continue
            found, said = sizes(case, stretch, refinement)
            warnings = str(said.get("warnings"))
            warned = "grid is coarse along x" in warnings
            if not np.isnan(found).all():
                trials.append((np.nanmax(abs(found / right - 1)), warned,
                               not warned and "half-width is only" not in warnings,
                               refinement == 1))
    return trials


def any_wide_case(seed):
    """Crests that bend, rivulets, a spot on a strip, a stripe from the gas, or a shaped inlet."""
    draw = random.Random(seed)

    def between(low, high):
        return round(math.exp(draw.uniform(math.log(low), math.log(high))), 4)

    width = between(8, 30)
    bump = f"exp({between(0.5, 6)}*(cos(2*pi*(z/{width}-{between(0.1, 1)}))-1))"
    falling = f"film.configuration=falling film.delta={between(1, 5)} boundary.x=periodic " \
        "grid.length_x=16 "
    moving = f"film.delta={between(20, 200)} film.h0={between(0.1, 0.35)} "
    return (f"film.epsilon={between(0.1, 0.3)} film.model={draw.choice(['integral', 'weighted'])} "
            f"grid.length_z={width} " + [
                falling + f"grid.cells_x=32 time.end={between(10, 40)} "
                f"initial.h=1+{between(0.03, 0.15)}*cos(pi*x/8+{between(0.3, 2)}*{bump})",
                falling + f"grid.cells_x=4 film.angle={between(130, 165)} "
                f"time.end={between(10, 40)} initial.h=1+{between(0.02, 0.2)}*{bump}",
                moving + f"boundary.x=periodic grid.length_x=20 grid.cells_x=24 "
                f"time.end={between(50, 400)} "
                f"initial.h=h0*(1+{between(0.01, 0.3)}*{bump}*(1+cos(pi*x/10))/2)",
                moving + f"boundary.x=periodic grid.length_x=20 grid.cells_x=4 "
                f"time.end={between(30, 200)} gas.pressure={between(0.01, 0.3)}*{bump} "
                f"gas.shear_z={draw.choice([0, between(0.02, 0.3)])}",
                moving + f"grid.length_x=60 grid.cells_x=64 time.end=80 inlet.frequency=0.05 "
                f"time.max_step=0.1 inlet.amplitude={between(0.01, 0.15)} inlet.shape={bump}"
                ][seed % 5]).split()


def sizes_across(case, cells):
    said = report("run", *case, f"grid.cells_z={cells}", "output.file=a.nc", "--overwrite")
    rows = read("a.nc")["h"][-1]
    h = np.fft.irfft(np.fft.rfft(rows, axis=0)[:(len(rows) + 1) // 2], 1024, 0) * 1024 / len(rows)
    return np.array([h.std(), np.ptp(h)]), str(said.get("warnings")), len(rows)


def trials_along_z():
    trials = []
    for seed in range(FIRST_SEED, FIRST_SEED + 2 * SEEDS // 3):
        case, draw = any_wide_case(seed), random.Random(-seed)
        automatic = sizes_across(case, "automatic")
        right = sizes_across(case, 2 * automatic[2])[0]
        coarser = [sizes_across(case, max(4, round(automatic[2] * draw.uniform(*shares))))
                   for shares in ((0.4, 0.7), (0.25, 0.4), (0.12, 0.25))]
        for found, warnings, cells in (automatic, *coarser):
            trials.append((abs(found / right - 1).max(), "coarse along z" in warnings,
                           "along z" not in warnings, cells == automatic[2]))
    return trials


def tally(axis, trials):
    """Each trial is a run's error, whether it warned or was silent, and whether its cells were the
    automatic ones."""
    errors, warned, silent, automatic = map(np.array, zip(*trials))
    missed, needless = (errors[silent] > 0.03).sum(), (errors[warned] < 0.01).sum()
    print(f"\nAlong {axis}, {missed} of {silent.sum()} silent runs were over 3 % off, the worst by "
          f"{errors[silent].max():.1%}. Of {warned.sum()} that warned, {needless} were within 1 % "
          f"and {(errors[warned] < 0.03).sum()} within 3 %. The automatic cells were at most "
          f"{errors[automatic].max():.2%} off.")
    assert warned.sum() >= automatic.sum() / 2
    assert errors[automatic].max() < 0.02 and silent[automatic].all()
    return np.array([missed, silent.sum(), needless, warned.sum()])


def test_a_run_warns_when_its_waves_are_3_per_cent_off():
    missed, silent, needless, warned = tally("x", trials_along_x()) + tally("z", trials_along_z())
    assert missed <= 0.01 * silent and needless <= math.ceil(0.1 * warned)


@pytest.mark.parametrize("seed", range(1001, 1001 + SEEDS // 6))
def test_converge_accepts_the_automatic_cells(seed):
    case = [word for word in any_case(seed)[0] if "statistics" not in word]
    found = report("converge", *case)
    assert found["converged"], found["verdict"]


@pytest.mark.parametrize("cells, warns", [(9, True), (32, False), ("automatic", False)])
def test_the_cells_along_z_are_judged_too(cells, warns):
    case = ("film.configuration=falling film.model=weighted film.delta=2 film.epsilon=0.3 "
            "film.angle=160 boundary.x=periodic grid.length_x=18 grid.length_z=24 grid.cells_x=32 "
            "time.end=25 initial.h=1+0.1*cos(4*pi*z/24) --overwrite").split()
    said = report("run", *case, f"grid.cells_z={cells}", "output.file=a.nc")
    call("run", *case, "grid.cells_z=96", "output.file=b.nc")
    error = np.ptp(read("a.nc")["h"][-1]) / np.ptp(read("b.nc")["h"][-1]) - 1
    assert ("grid.cells_z" in str(said.get("warnings"))) == warns == (abs(error) > 0.03)


def test_check_warns_of_forcing_that_the_cells_along_z_miss():
    assert "cannot hold" in str(report("check", *NOISY, "grid.cells_z=60")["warnings"])
    assert "this 2-D run" in str(report("check", *NOISY)["warnings"])
    chosen = report("check", *NOISY, "grid.cells_z=automatic")
    assert "warnings" not in chosen and 4 < chosen["cells"] / chosen["cells_x"] / 60 < 8
    assert "grid.cells_z" in refusal("check", *NOISY, "grid.cells_z=automatic",
                                     "grid.cells_x=grid.cells_z")


@pytest.mark.parametrize("cells", [30, 36, 40, 53, "automatic"])
def test_a_slot_that_the_cells_round_draws_a_warning_and_a_cure(cells):
    case = ("film.delta=20 film.h0=0.2 grid.length_x=20 grid.cells_x=16 grid.length_z=40 "
            "time.end=0 initial.h=h0*(1+0.1*(abs(z-20)<6)) output.file=a.nc --overwrite").split()

    def width_error(count):
        warned = "round its jumps" in str(said := report("run", *case, f"grid.cells_z={count}"))
        return abs((read("a.nc")["h"].mean() / 0.2 - 1) / 0.03 - 1), warned, said

    error, warned, said = width_error(cells)
    assert warned == (error > 0.03) == (cells in (30, 36, 53))
    if warned:
        assert width_error(said["warnings"][0].split()[-1])[0] < 0.015


def test_a_resume_keeps_the_cells_that_were_chosen_along_z():
    case = ("film.delta=20 film.h0=0.3 grid.length_x=30 grid.length_z=20 grid.cells_z=automatic "
            "gas.shear_x=0.1*cos(pi*z/10)+0.1*cos(pi*z)*(t>3) output.file=a.nc").split()
    first = report("run", *case, "time.end=2")
    assert report("run", *case, "time.end=6", "--resume")["cells"] == first["cells"]
    assert report("check", *case, "time.end=6", "--cell-rate", "1e7")["cells"] > first["cells"]


@pytest.mark.parametrize("frame, cells, noted", [
    ("fixed", 600, True), ("fixed", 1000, True), ("fixed", 3000, False), ("strip", 450, True),
    ("strip", 1000, False)])
def test_the_schemes_damping_is_what_a_decay_rate_has_beyond_theory(frame, cells, noted):
    call("run", *ZINC, f"grid.frame={frame}", f"grid.cells_x={cells}", "output.file=a.nc")
    found = report("analyze", "a.nc")
    beyond = found["decay_rate"] - found["linear_decay_rate"]
    # The statistics of so few moving cells ripple along x, which blurs the fit.
    blur = found["decay_rate_error"] if frame == "strip" else 0.02 * found["linear_decay_rate"]
    assert found["numerical_decay_rate"] == pytest.approx(beyond, rel=0.1, abs=blur)
    assert ("scheme's own damping" in str(found["notes"])) == noted


def test_todays_damping_is_not_given_for_an_earlier_scheme():
    call("run", *ZINC, "grid.cells_x=1000", "output.file=a.nc")
    with netCDF4.Dataset("a.nc", "a") as result:
        result.format_version = np.int32(2)
    found = report("analyze", "a.nc")
    assert found["numerical_decay_rate"] is None and "earlier release" in str(found["notes"])


def test_converge_judges_a_rate_by_its_own_size():
    assert "decay rate is off" in report("converge", *ZINC, "grid.frame=fixed",
                                         "grid.cells_x=1000")["verdict"]


@pytest.mark.parametrize("case, most", [
    ("film.configuration=falling film.model=weighted film.flow_rate=100e-6m2/s "
     "fluid.density=950kg/m3 fluid.viscosity=20cSt fluid.surface_tension=20.6mN/m "
     "inlet.amplitude=0.1 inlet.frequency=5Hz grid.length_x=0.5m time.end=4s", 2200),
    ("film.configuration=falling fluid.density=965kg/m3 fluid.viscosity=100cSt "
     "fluid.surface_tension=21mN/m film.h0=0.5mm boundary.x=periodic grid.length_x=0.5m "
     "time.end=2s gas.shear_x=2*sin(2*pi*x/grid.length_x)*(t*scale_t<0.02)Pa", 128)], ids=range(2))
def test_the_automatic_cells_do_not_waste(case, most):
    assert report("check", *case.split(), "--cell-rate", "1e7")["cells"] <= most


def test_a_fast_flapping_jet_gets_its_crests():
    case = ["film.model=weighted", "film.speed=75m/min", "fluid.name=zinc", "constants.f=90Hz",
            "jet.position=40 + 3.5*sin(2*pi*f*t) mm", "jet.nozzle_pressure=14kPa", "jet.slot=1.1mm",
            "jet.standoff=17mm", "time.end=0.04s", "output.units=si", "output.file=a.nc"]
    crests = []
    for refinement in (1, 1.5):
        call("run", *case, f"grid.refine_x={refinement}", "--overwrite")
        film = read("a.nc")
        crests.append(film["h"][-1, 0][(film["x"] > 0.007) & (film["x"] < 0.03)].max())
    assert crests[0] == pytest.approx(crests[1], rel=0.01)


@pytest.mark.parametrize("film", ["film.configuration=falling film.delta=5",
                                  "film.delta=76 film.h0=0.2"])
@pytest.mark.parametrize("perturb", ["both", "flow-rate"])
def test_the_inlet_is_of_second_order_and_lets_in_its_exact_volume(film, perturb):
    case = [*film.split(), f"inlet.perturb={perturb}", "inlet.signal=0.04*sin(pi*t/10)^3",
            f"grid.length_x={40 if 'falling' in film else 15}", "time.end=10",
            "output.file=a.nc", "--overwrite"]
    profiles, base = [], 160  # the cells must resolve its layer
    for cells in (base, 3 * base, 9 * base):
        call("run", *case, f"grid.cells_x={cells}")
        result = read("a.nc")
        profiles.append(result["h"][-1, 0, cells // (2 * base)::cells // base])
        assert np.diff(result["volume"])[0] == pytest.approx(
            abs(result["qx"][0, 0, 0]) * 0.04 * 40 / (3 * np.pi), rel=2e-5)
    coarse, fine = (abs(h - profiles[-1]).max() for h in profiles[:2])
    assert coarse > 7 * fine


@pytest.mark.parametrize("cells", [100, 110, 150])
def test_the_inlets_error_in_a_small_growing_wave_is_counted(cells):
    case = ("film.configuration=falling film.model=weighted film.flow_rate=10e-6m2/s "
            "fluid.name=water inlet.frequency=20Hz inlet.amplitude=1e-5 grid.length_x=0.1m "
            "time.end=1s output.statistics_from=0.8s --overwrite").split()
    estimate = report("run", *case, f"grid.cells_x={cells}", "output.file=a.nc")["grid_error_x"]
    call("run", *case, "grid.cells_x=500", "output.file=b.nc")
    coarse, fine = (np.interp(50, film["x"], film["h_std"][0])
                    for film in (read("a.nc"), read("b.nc")))
    assert 1 < estimate / abs(coarse / fine - 1) < 2


@pytest.mark.parametrize("case", [
    "film.delta=10 grid.length_x=60 inlet.amplitude=1e-5 grid.spacing_x=0.75-0.008*x",
    "film.delta=30 grid.length_x=20 inlet.amplitude=0.05 grid.cells_x=38"], ids=["graded", "large"])
def test_an_inlet_that_is_5_per_cent_off_draws_the_warning(case):
    assert report("run", "film.configuration=falling", "inlet.frequency=0.1", "time.end=300",
                  *case.split())["grid_error_x"] > 0.03


def test_cells_that_are_far_too_long_start_no_waves_of_their_own():
    call("run", "film.configuration=falling", "film.delta=20", "grid.length_x=230",
         "grid.cells_x=200", "time.end=1800", "inlet.signal=1e-6*exp(-(t-10)^2)",
         "output.file=a.nc")
    assert np.ptp(read("a.nc")["h"][-1]) < 1e-3


@pytest.mark.parametrize("refinement, warns", [(0.12, True), (0.6, False)])
def test_a_pulse_that_has_left_is_judged_as_it_was(refinement, warns):
    case = ["film.delta=70", "film.h0=0.2", "grid.length_x=300", f"grid.refine_x={refinement}",
            "inlet.signal=0.1*exp(-((t-20)/3)^2)", "output.file=a.nc"]
    for end in (400, 3000, 9000):
        said = report("run", *case, f"time.end={end}", "--overwrite")
        assert (said["grid_error_x"] > 0.03) == warns, end
    assert report("run", *case, "time.end=9500", "--resume")["grid_error_x"] == said["grid_error_x"]


def test_a_probe_in_the_sponge_is_named():
    case = ["check", *ZINC, "grid.cells_x=1000", "grid.frame=fixed", "--cell-rate", "1e7"]
    assert "sponge" in str(report(*case, "output.probes=0.5 m, 10 mm")["warnings"])
    assert "warnings" not in report(*case, "output.probes=0.99 m, 20 mm")


RING = "film.delta=76 film.h0=0.1 boundary.x=periodic grid.length_x=40 output.file=a.nc".split()


@pytest.mark.parametrize("cells", [32, 48])
def test_a_wave_that_the_grid_has_wiped_out_is_not_forgotten(cells):
    case = [*RING, f"grid.cells_x={cells}", "grid.frame=fixed",
            "initial.h=h0*(1+0.005*sin(pi*x/20)+0.01*sin(pi*x/2))"]
    call("run", *case, "time.end=300")
    assert report("run", *case, "time.end=400", "--resume")["grid_error_x"] > 0.03


@pytest.mark.parametrize("cells", [8, 12])
def test_the_damping_of_a_wave_that_travels_along_z_counts(cells):
    case = [*RING, "grid.cells_x=4", "grid.length_z=10", "initial.h=h0*(1+0.002*sin(pi*z/5))",
            "gas.shear_z=5", "time.end=2000", "--overwrite"]
    call("run", *case, "grid.cells_z=48")
    right = read("a.nc")["h"][-1].std()
    estimate = report("run", *case, f"grid.cells_z={cells}")["grid_error_z"]
    assert 0.5 < estimate / (1 - read("a.nc")["h"][-1].std() / right) < 2


def test_a_wind_towards_a_side_wall_gets_cells_along_z():
    assert report("check", *RING, "grid.cells_x=4", "grid.length_z=20", "boundary.z=wall",
                  "gas.shear_z=1", "grid.cells_z=automatic", "time.end=1")["cells"] > 4 * 100


@pytest.mark.parametrize("other", [
    ["initial.h=0.1"], ["gas.shear_x=1.5*sin(pi*x/400)^2"],
    ["inlet.signal=0.01*sin(pi*t/5)+0.1*cos(pi*z/100)", "grid.length_z=200", "grid.cells_z=12"]],
    ids=["start", "gas", "stripe"])
def test_a_larger_shape_hides_no_starved_waves(other):
    case = ["run", "film.delta=76", "film.h0=0.2", "grid.length_x=400", "grid.cells_x=320",
            "inlet.signal=0.01*sin(pi*t/5)", *other, "time.end=900"]
    said = report(*case)
    assert said["grid_error_x"] > 0.25
    assert report(*case, "--resume")["grid_error_x"] == said["grid_error_x"]


def test_the_steady_film_above_a_jet_is_no_rough_ripple():
    assert report("run", "film.delta=50", "jet.position=20", "jet.half_width=2", "jet.peak_shear=8",
                  "jet.peak_pressure=200*(1+0.002*sin(t/3))", "time.end=60")["grid_error_x"] < 0.01


OIL = ("film.configuration=falling film.model=weighted film.h0=0.5mm fluid.density=950kg/m3 "
       "fluid.viscosity=50cSt fluid.surface_tension=21mN/m grid.length_x=0.4m time.end=25s "
       "output.statistics_from=20s output.file=a.nc --overwrite").split()


@pytest.mark.parametrize("angle", [90, 70])
def test_the_long_steps_of_a_viscous_film_keep_its_growth_rate(angle):
    call("run", *OIL, f"film.angle={angle}", "inlet.frequency=1Hz", "inlet.amplitude=1e-4")
    found = report("analyze", "a.nc")
    assert found["decay_rate"] == pytest.approx(found["linear_decay_rate"], rel=0.03)


def test_they_keep_the_size_of_its_noise():
    sizes = []
    for steps in ("time.max_step=", "time.max_step=2ms"):
        call("run", *OIL, "inlet.noise=1e-4", "inlet.noise_frequency=1.5Hz", steps)
        sizes.append(read("a.nc")["h_std"][0, :-20])
    np.testing.assert_allclose(*sizes, rtol=0.01)


@pytest.mark.parametrize("forcing", [
    "film.h0=0.2 gas.shear_z=0.3*(z>50) time.end=40",
    "film.h0=0.3 gas.shear_z=3 initial.h=h0*(1+0.3*sin(pi*z/50)) time.end=200"],
    ids=["jump", "wind"])
def test_edges_and_fronts_along_z_get_their_cells(forcing):
    case = [*RING[:-1], "grid.cells_x=4", "grid.length_z=100", *forcing.split()]
    found, _, cells = sizes_across(case, "automatic")
    np.testing.assert_allclose(found, sizes_across(case, 3 * cells)[0], rtol=0.03)


@pytest.mark.parametrize("cells, noted", [(26, True), (58, False)])
def test_a_peak_between_two_rows_keeps_its_height(cells, noted):
    case = [*ZINC[:4], "inlet.frequency=50Hz", "inlet.amplitude=0.05", "grid.length_x=0.2m",
            "inlet.shape=exp(-(z*scale_x-0.03)^2/0.004^2)", "grid.length_z=60mm", "time.end=0.16s",
            "output.statistics_from=0.13s", "output.file=a.nc", "--overwrite"]
    found = []
    for count in (cells, 101):
        call("run", *case, f"grid.cells_z={count}")
        found.append(report("analyze", "a.nc"))
    assert abs(found[0]["amplitude"] / found[1]["amplitude"] - 1) < (0.02 if noted else 1e-3)
    assert ("between two rows" in str(found[0]["notes"])) == noted
