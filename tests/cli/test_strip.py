"""The strip's frame, against the fixed one, linear theory and the balance of volume."""
import signal
from pathlib import Path

import numpy as np
import pytest
from driver import (assert_same_bits, attribute, call, plot, refusal, report, run, start,
                    wait_for, write_netcdf)

ZINC = "film.model=weighted film.speed=2m/s film.h0=20um fluid.name=zinc".split()
FILM = "film.delta=76 film.h0=0.2 film.epsilon=0.24 ".split()
LONG = [*FILM, "grid.length_x=240", "time.end=270"]
WAVES = [*LONG, "inlet.frequency=0.05", "inlet.amplitude=0.1"]
OUTPUT = "output.every=33.3 output.statistics_from=190 output.probe_every=0.7".split()
ACROSS = ["grid.length_z=24", "grid.cells_z=12", "output.probes=(20.3,5),(150,23.9),(237,11)"]
ALONG = ["output.probes=20.3,150,237"]
JET = ("film.delta=76 jet.position=230 jet.half_width=2.5 jet.peak_shear=15 "
       "grid.length_x=255 time.end=270").split()
# Between them they have every feature that the frame can follow.
FEATURES = {
    "inlet": [*WAVES, *ALONG],
    "noise": [*WAVES, *ALONG, "film.model=weighted", "inlet.noise=0.03", "film.angle=80",
              "inlet.noise_frequency=0.08", "initial.noise=0.02", "initial.noise_wavelength=15"],
    "walls": [*WAVES, *ACROSS, "film.model=weighted", "boundary.z=wall",
              "inlet.amplitude=0", "inlet.signal=0.1*sin(0.3*t+cos(pi*z/24))*sin(pi*z/24)^2"],
    "gas": [*WAVES, *ACROSS, "gas.pressure=0.3*sin(x/15-t/40)*cos(pi*z/12)",
            "gas.shear_x=0.2*sin(pi*x/240)^2", "gas.shear_z=0.02",
            "initial.h=h0*(1+0.2*exp(-((x-150)/8)^2)*cos(pi*z/12))"],
    "files": [*WAVES, *ALONG, "gas.file=gas.nc", "initial.file=start.nc"],
    "open": [*LONG, *ALONG, "boundary.x=open", "time.end=200",
             "initial.h=h0*(1+0.2*exp(-((x-215)/5)^2))"],
    "piece": [*LONG, *ACROSS, "boundary.x=periodic", "film.model=weighted", "initial.noise=0.03",
              "initial.noise_wavelength=15", "gas.pressure=0.05*cos(pi*z/12)*sin(t/20)"],
    "jet": [*JET, *ALONG, "jet.peak_pressure=300*(1+0.05*sin(0.3*t))"],
    "wide-jet": [*JET, *ACROSS, "film.model=weighted", "film.epsilon=0.24", "grid.cells_z=6",
                 "jet.peak_pressure=300*(1+0.05*sin(0.3*t)*cos(pi*z/12))"]}


def case_with(feature):
    x = np.linspace(0, 240, 2401)
    write_netcdf("gas.nc", {"x": x}, {"pressure": (("x",), 3 * np.exp(-((x - 215) / 4)**2)),
                                      "shear_x": (("x",), 0.1 * np.sin(np.pi * x / 240)**2)})
    h = 0.2 + 0.02 * np.exp(-((x - 120) / 9)**2)
    write_netcdf("start.nc", {"x": x}, {"h": (("x",), h), "qx": (("x",), h**3 / 3 - h)})
    return [*FEATURES[feature], *OUTPUT, "output.precision=double", "--overwrite"]


def differences(case, refinement):
    """Between the frames on the same cells, over the range of h above the jet and the sponge."""
    cells = [f"grid.refine_x={refinement / 2}"] if "jet.peak_shear=15" in case \
        else [f"grid.cells_x={240 * refinement:.0f}"]
    strip = run("strip.nc", *case, *cells, "grid.frame=strip")
    spacing = [line.replace(" = ", "=") for line in attribute("strip.nc", "case").splitlines()
               if line.startswith(("spacing_x", "length_x"))]
    fixed = run("fixed.nc", *case, *cells, "grid.frame=fixed", *("grid." + s for s in spacing))
    np.testing.assert_array_equal(strip["x"], fixed["x"])
    clear = (fixed["x"] > 30) & (fixed["x"] < 220)
    near = (fixed["x"] >= 220) & (fixed["x"] < (225 if "jet.peak_shear=15" in case else 232))
    size = np.ptp(fixed["h"][..., clear])
    found = {name: abs(strip[name] - fixed[name])[..., clear].max() / size
             for name in ("h", "qx", "h_mean", "h_std", "h_min", "h_max")}
    return {**found, "probe_h": abs(strip["probe_h"] - fixed["probe_h"])[:, 1].max() / size,
            "near": abs(strip["h"] - fixed["h"])[..., near].max(initial=0) / size}


@pytest.mark.parametrize("feature", FEATURES)
def test_the_frames_agree_as_the_cells_shrink(feature):
    coarse, fine = (differences(case_with(feature), refinement) for refinement in (1.5, 3))
    print(feature, *(f"{name} {coarse[name]:.1e} {fine[name]:.1e}" for name in fine))
    assert max(fine.values()) < 0.005
    assert fine["h"] < coarse["h"] / 2


@pytest.mark.parametrize("feature", FEATURES)
def test_the_same_bits_on_other_ranks_and_across_a_restart(feature):
    case = [*case_with(feature), "grid.frame=strip", "grid.refine_x=0.6", "time.end=70",
            "output.statistics_from=20"]
    whole = run("whole.nc", *case)
    run("parts.nc", *case, "time.end=33.3", ranks=3)
    case.remove("--overwrite")
    assert_same_bits(run("parts.nc", *case, "--resume", ranks=4), whole)


def test_a_stop_within_a_long_step_changes_nothing():
    case = [*case_with("walls"), "grid.frame=strip", "time.end=1500", "checkpoint.every=0.01s"]
    whole = run("whole.nc", *case)
    process = start("run", *case, "output.file=parts.nc")
    wait_for(lambda: process.poll() is not None or Path("parts.nc.checkpoint").exists())
    process.send_signal(signal.SIGUSR1)
    process.communicate()
    assert process.returncode == 85
    case.remove("--overwrite")
    assert_same_bits(run("parts.nc", *case, "--resume", ranks=2), whole)


def test_64_ranks():
    case = [*case_with("gas"), "grid.frame=strip", "grid.cells_z=24", "time.end=20",
            "output.statistics_from=5"]
    assert_same_bits(run("many.nc", *case, "grid.ranks_x=8", ranks=64), run("one.nc", *case))


@pytest.mark.parametrize("model", ["integral", "weighted"])
@pytest.mark.parametrize("frequency, length", [(100, 1), (400, 5)])
def test_small_waves_on_zinc_decay_as_theory_says(model, frequency, length):
    said = report("run", *ZINC, f"film.model={model}", f"inlet.frequency={frequency}Hz",
                  "inlet.amplitude=0.001", f"grid.length_x={length}m", "output.file=a.nc",
                  f"time.end={0.58 * length}s", f"output.statistics_from={0.55 * length}s")
    found = report("analyze", "a.nc")
    assert said["frame"] == "strip" and said["cell_steps"] < 1e8
    assert found["decay_rate"] == pytest.approx(found["linear_decay_rate"], rel=0.02)


def test_a_bump_keeps_its_volume_through_the_hand_over():
    film = run("a.nc", *LONG, "grid.frame=strip", "time.end=150", "output.precision=double",
               "inlet.signal=0.2*exp(-((t-30)/6)^2)", "inlet.perturb=thickness", "grid.cells_x=240")
    t = np.linspace(0, 60, 6001)
    h = 0.2 * (1 + 0.2 * np.exp(-((t - 30) / 6)**2))
    entered = ((h - h**3 / 3) - (0.2 - 0.2**3 / 3)).sum() * 0.01
    print("volume", (film["h"][-1] - 0.2).sum() / entered - 1)
    assert (film["h"][-1] - 0.2).sum() == pytest.approx(entered, rel=1e-4)


def test_a_piece_keeps_its_volume():
    h = run("a.nc", *case_with("piece"), "grid.frame=strip")["h"]
    np.testing.assert_allclose(h.mean((1, 2)), h[0].mean(), rtol=1e-13)


def test_nothing_shows_at_the_hand_over():
    """A small wave's envelope is an exponential."""
    film = run("a.nc", *WAVES, "inlet.amplitude=1e-3", "grid.frame=strip", "time.end=400",
               "output.statistics_from=300", "output.precision=double")
    clear = film["x"] < 232
    for size in (film["h_std"], film["h_max"] - film["h_min"]):
        x, size = film["x"][clear], np.log(size[0, clear])
        off = abs(size - np.polyval(np.polyfit(x, size, 1), x)).max()
        print("hand-over", off)
        assert off < 2e-3


def test_frequent_samples_leave_the_long_steps_alone():
    case = [*WAVES, "grid.length_x=2400", "--overwrite"]
    few, many = (report("run", *case, *more, "output.file=a.nc") for more in (
        [], [*ALONG, "output.probe_every=0.05", "output.every=1", "output.statistics_from=0"]))
    assert few["frame"] == many["frame"] == "strip" and many["steps"] == few["steps"]


def test_check_forecasts_the_work_of_both_zones():
    for more in (["grid.length_x=2400", "time.end=2600"], [*ACROSS, "inlet.noise=0.02"]):
        case = [*WAVES, *more]
        forecast, said = report("check", *case), report("run", *case, "--overwrite")
        assert forecast["frame"] == said["frame"] == "strip"
        assert forecast["cell_steps"] == pytest.approx(said["cell_steps"], rel=0.15)


@pytest.mark.parametrize("words, reason", [
    (["film.configuration=falling", "film.h0=1", "film.delta=2"], "does not move"),
    (["film.h0=0.8"], "against the wall"),
    (["gas.shear_x=0.1*(t>2000)*(x>100)", "time.end=2300"], "jumps"),
    (["gas.shear_x=8"], "against the wall"),
    (["initial.h=0.2+exp(-((x-100)/10)^2)"], "against the wall"),
    (["gas.file=moving.nc", "strip.start=230", "strip.cells_per_step=4", "strip.refinement=1",
      "grid.cells_x=400"], "changes in time"),
    (["gas.pressure=exp(-((x-100)/3)^2)", "strip.start=230", "strip.cells_per_step=16",
      "strip.refinement=1", "grid.cells_x=400"], "blur the gas"),
    (["scheme.name=blended"], "paper's schemes"),
    (["grid.length_x=10", "grid.cells_x=16"], "too few cells"),
    (["gas.shear_x=0.1*(x>100)"], "jumps"),
    (["boundary.x=periodic", "inlet.frequency=", "inlet.amplitude=", "gas.pressure=sin(pi*x/120)"],
     "z and t alone")])
def test_a_strip_that_cannot_be_had_is_refused_or_left(words, reason):
    write_netcdf("moving.nc", {"time": [0., 300], "x": [0., 240]},
                 {"shear_x": (("time", "x"), [[0, 0], [0.1, 0.1]])})
    message = refusal("check", *WAVES, *words, "grid.frame=strip")
    assert "grid.frame" in message and reason in message
    said = call("check", *WAVES, *words, "--cell-rate", "1e7").stdout
    assert "fixed" in said and reason in said


def test_a_resume_keeps_the_frame_and_a_first_one_chooses_it():
    case = [*WAVES, "grid.length_x=2400", "time.end=20", "--resume"]
    assert report("run", *case, "output.file=a.nc")["frame"] == "strip"
    call("run", *case, "grid.frame=fixed", "output.file=b.nc")
    assert report("run", *case, "time.end=30", "output.file=b.nc")["frame"] == "fixed"
    assert "grid.frame" in refusal("run", *case, "grid.frame=strip", "output.file=b.nc")


PIECE = [*ZINC, "boundary.x=periodic", "grid.length_x=40mm", "grid.length_z=40mm", "time.end=2.5s",
         "grid.cells_z=automatic", "output.every=0.25s", "output.file=a.nc"]


@pytest.mark.parametrize("kind, across_x", [("spot", 1), ("streak", 0)])
def test_a_defect_levels_as_its_fourier_modes_do(kind, across_x):
    """Surface tension alone flattens a low bump, at sigma h^3 k^4/(3 mu)."""
    said = report("check", *PIECE, "--cell-rate", "1e7")
    width = 0.002 / said["scale_x"]
    call("run", *PIECE, f"initial.h=h0*(1+0.001*exp(-({across_x}*(x-grid.length_x/2)^2"
                        f"+(z-grid.length_z/2)^2)/{width**2}))")
    found, k = report("analyze", "a.nc"), 2 * np.pi * np.fft.fftfreq(256, 20 * width / 256)
    square = across_x * k[None, :]**2 + k[:, None]**2
    modes = np.exp(-square * width**2 / 4)
    assert found["kind"] == kind and found["travelled_si"] == pytest.approx(5)
    for point in found["track"]:
        left = (modes * np.exp(-said["h0"]**3 / 3 * square**2 * point["time"])).sum() / modes.sum()
        assert point["peak_si"] == pytest.approx(20e-9 * left, rel=0.015)
        assert point["travelled_si"] == pytest.approx(2 * point["time_si"])
    assert left < 0.8 and found["track"][-1]["width"] > 1.1 * found["track"][0]["width"]
    assert found["decay_rate"] > 0 and plot("a.nc", "--si", "--kind", "track")["kind"] == "track"


def test_initial_noise_is_one_function_on_any_cells():
    case = [*FILM, "boundary.x=periodic", "grid.length_x=120", "grid.length_z=90", "time.end=0.01",
            "initial.noise=0.02", "initial.noise_wavelength=6", "output.precision=double"]
    coarse, fine, other = (
        run(f"{n}{seed}.nc", *case, f"grid.cells_x={60 * n}", f"grid.cells_z={45 * n}",
            f"initial.seed={seed}", ranks=n)["h"][0] / 0.2 - 1
        for n, seed in ((1, 0), (3, 0), (1, 1)))
    np.testing.assert_allclose(fine[1::3, 1::3], coarse, atol=1e-12)
    assert fine.std() == pytest.approx(0.02, rel=0.1)
    assert abs(np.corrcoef(coarse.ravel(), other.ravel())[0, 1]) < 0.15
    power = abs(np.fft.fft2(fine))**2
    waves = np.maximum(abs(np.fft.fftfreq(180, 2 / 3)), abs(np.fft.fftfreq(135, 2 / 3))[:, None])
    # The band's edge is soft. Keeping the variance even between lattice points modulates the noise
    # by 3 %, which puts 4 (0.03 / 2)^2 of it into side bands.
    assert power[waves > 1.01 / 6].sum() < 0.02 * power.sum()
    assert power[waves > 1.3 / 6].sum() < 4 * (0.03 / 2)**2 * power.sum()


def test_strip_keys_in_the_fixed_frame_draw_a_warning():
    case = [*FILM, "grid.length_x=400", "inlet.amplitude=0.1", "inlet.frequency=0.1", "time.end=5",
            "strip.refinement=2"]
    assert "[strip] have no effect" in call("check", *case, "grid.frame=fixed").stderr
    assert "no effect" not in call("check", *case, "grid.frame=strip").stderr


THIN = "film.delta=262 film.h0=0.05 grid.length_x=1000 grid.cells_x=2000".split()


def test_a_steady_gas_leaves_a_steady_film():
    case = [*THIN, "time.end=600", "output.statistics_from=500",
            "gas.pressure=300*exp(-((x-500)/8)^2)"]
    strip, fixed = (run(f"{frame}.nc", *case, f"grid.frame={frame}")
                    for frame in ("strip", "fixed"))
    size = fixed["h_mean"].max() - 0.05
    assert abs(strip["h_mean"] - fixed["h_mean"]).max() < 0.01 * size
    assert strip["h_std"][:, fixed["x"] > 100].max() < 0.005 * size


def test_the_gas_needs_no_value_after_the_end():
    case = [*THIN, "time.end=200", "gas.shear_x=0.01*(1-t/200)^1.5", "inlet.amplitude=0.01",
            "inlet.frequency=0.05"]
    strip, fixed = (run(f"{frame}.nc", *case, f"grid.frame={frame}")
                    for frame in ("strip", "fixed"))
    np.testing.assert_allclose(strip["h"], fixed["h"], atol=0.03 * np.ptp(fixed["h"]))


def test_a_resume_is_refused_if_the_jet_will_enter_the_far_zone():
    case = [*JET, "jet.peak_pressure=300", "jet.position=230-0.5*max(t-20,0)", "grid.frame=strip",
            "grid.cells_x=1000", "output.file=a.nc"]
    call("run", *case, "time.end=20")
    assert "strip.start" in refusal("run", *case, "time.end=200", "--resume")


def test_a_film_that_becomes_too_thick_draws_a_warning():
    x = np.linspace(0, 240, 481)
    write_netcdf("thick.nc", {"x": x}, {"h": (("x",), 0.2 + np.exp(-((x - 100) / 20)**2))})
    said = call("run", *LONG, "film.delta=5", "time.end=5", "initial.file=thick.nc",
                "grid.cells_x=480", "grid.frame=strip")
    assert "set grid.frame = fixed" in said.stderr


def test_a_record_beside_a_jump_stays_above_zero():
    film = run("a.nc", "film.delta=76", "film.h0=0.05", "grid.length_x=600", "grid.cells_x=600",
               "time.end=100.5", "initial.h=h0*(1-0.95*(abs(x-400)<10))", "grid.frame=strip")
    assert film["h"].min() > 0
