"""Windows, strides, a starting time and stations: what they keep is what a whole result holds."""
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest
import xarray
from driver import (BUSY, SMALL, assert_same_bits, call, kill, plot, read, refusal,
                    report, run, start, wait_for)

LONG = """film.delta=76 film.h0=0.2 grid.length_x=240 grid.cells_x=400 grid.length_z=24
    grid.cells_z=14 inlet.frequency=0.05 inlet.amplitude=0.05 inlet.shape=cos(pi*z/12)
    grid.frame=strip time.end=60 output.every=15 output.statistics_from=7""".split()
GRADED = [*BUSY, "grid.cells_x=", "grid.spacing_x=0.25+0.005*x", "boundary.z=wall"]
PIECE = [*LONG, "boundary.x=periodic", "inlet.amplitude=0", "initial.noise=0.02",
         "initial.noise_wavelength=12"]
FILMS = {"fixed": (BUSY, 20), "strip": (LONG, 240), "graded": (GRADED, 20), "piece": (PIECE, 240),
         "blended": ([*BUSY, "scheme.name=blended"], 20)}


def stations_along(length):
    return ["output.stations=" + ", ".join(f"{s * length:g}" for s in (0, 0.37, 0.5, 0.98, 1))]


@pytest.mark.parametrize("film", ["fixed", "strip", "graded"])
@pytest.mark.parametrize("ranks, along", [(1, 1), (3, 3), (6, 3)])
def test_a_part_has_the_bits_of_the_whole(film, ranks, along):
    case, length = FILMS[film]
    whole = run("whole.nc", *case, "output.fields=h qx qz wall_shear")
    words = [*case, "output.fields=h qx qz wall_shear", "output.stride_x=3", "output.stride_z=2",
             f"output.window_x={0.4 * length},{0.62 * length}", "output.window_z=7,2",
             f"output.from={whole['time'][2] - 0.1}"]
    part = run("part.nc", *words, f"grid.ranks_x={along}", ranks=ranks)
    x = np.flatnonzero((whole["x"] >= 0.4 * length) & (whole["x"] <= 0.62 * length))[::3]
    z = np.flatnonzero((whole["z"] >= 2) & (whole["z"] <= 7))[::2]
    expected = {name: values[..., z[:, None], x] for name, values in whole.items()
                if values.ndim > 1 and name != "probe_h"}
    for name, values in {**expected, "x": whole["x"][x], "z": whole["z"][z]}.items():
        np.testing.assert_array_equal(part[name], values[2:] if values.ndim == 3 else values, name)
    np.testing.assert_array_equal(part["volume"], whole["volume"][2:])
    said = report("check", *words, "--cell-rate", "1e7")
    assert said["records"] == len(part["time"]) and said["record_cells"] == len(x) * len(z)
    assert report("analyze", "part.nc")["time"] == whole["time"][-1]


@pytest.mark.parametrize("precision", ["single", "double"])
def test_check_gives_the_size_of_the_file(precision):
    case = [*LONG, *stations_along(240), "output.stride_z=2", f"output.precision={precision}"]
    film = run("a.nc", *case)
    assert film["h_max"].dtype == film["station_h"].dtype == film["h"].dtype
    assert film["station_h"].shape[1:] == (5, 14) and len(film["station_z"]) == 14
    assert report("check", *case, "--cell-rate", "1e7")["result_bytes"] == pytest.approx(
        os.path.getsize("a.nc"), rel=0.02)


@pytest.mark.parametrize("film", FILMS)
def test_a_station_has_the_records_values_and_leaves_the_run_alone(film):
    case = FILMS[film][0]
    plain = run("plain.nc", *case)
    columns = [3, len(plain["x"]) // 2, len(plain["x"]) - 2]
    places = ", ".join(map(repr, plain["x"][columns].tolist()))
    sampled = run("a.nc", *case, f"output.stations={places}",
                  f"output.station_every={plain['time'][1] / (1 if film == 'blended' else 8)}")
    np.testing.assert_array_equal(sampled["h"], plain["h"])
    np.testing.assert_allclose(sampled["station_h"][::1 if film == "blended" else 8],
                               plain["h"][:, :, columns].transpose(0, 2, 1), rtol=1e-12)


@pytest.mark.parametrize("frame", ["fixed", "strip"])
def test_a_station_between_cells_and_steps_follows_a_small_wave(frame):
    case = ["film.delta=76", "film.h0=0.2", "grid.length_x=240", "grid.cells_x=240",
            "inlet.frequency=0.05", "inlet.amplitude=1e-4", "time.end=200", f"grid.frame={frame}"]
    film = run("a.nc", *case, "output.stations=150,150.5,150.25")
    late = film["station_time"] > 150
    phases = 0.1 * np.pi * film["station_time"][late]
    basis = np.stack([np.ones_like(phases), np.cos(phases), np.sin(phases)], 1)
    fit = np.linalg.lstsq(basis, film["station_h"][late, :, 0], rcond=None)[0]
    sizes = np.hypot(fit[1], fit[2])
    assert np.ptp(sizes) < 1e-3 * sizes[0]  # a straight line between the cells would lose 1.3 %
    assert abs(basis @ fit - film["station_h"][late, :, 0]).max() < 3e-3 * sizes[0]


@pytest.mark.parametrize("film", FILMS)
def test_stations_have_the_same_bits_on_any_ranks_and_across_a_restart(film):
    case, length = FILMS[film]
    case = [*case, *stations_along(length), "output.stride_x=2", "output.window_z=1,8"]
    whole = run("whole.nc", *case)
    run("parts.nc", *case, f"time.end={whole['time'][1]}", "grid.ranks_x=2", ranks=4)
    assert_same_bits(run("parts.nc", *case, "grid.ranks_x=3", "--resume", ranks=6), whole)
    assert whole["station_h"].min() > 0.1


def test_stations_survive_stops_and_kills():
    case = [*LONG, *stations_along(240), "time.end=6000", "output.every=", "output.from=6000",
            "checkpoint.every=0.05s", "output.precision=single"]
    whole = run("whole.nc", *case)
    process = start("run", *case, "output.file=a.nc")
    wait_for(Path("a.nc.checkpoint").exists)
    process.send_signal(signal.SIGUSR1)
    process.communicate()
    assert process.returncode == 85 and len(read("a.nc")["time"]) == 0
    with xarray.open_dataset("a.nc") as stopped:
        assert stopped.station_h[0].notnull().all() and stopped.station_h[-1].isnull().all()
    for ranks in (2, 1, 3):
        before = Path("a.nc.checkpoint").stat().st_mtime_ns
        process = start("run", *case, "output.file=a.nc", "--resume", ranks=ranks)
        wait_for(lambda: process.poll() is not None
                 or Path("a.nc.checkpoint").stat().st_mtime_ns != before)
        time.sleep(0.03)
        kill(process)
    assert_same_bits(run("a.nc", *case, "--resume", ranks=2), whole)


def test_a_lost_result_goes_on_with_the_later_samples():
    case = [*LONG, *stations_along(240)]
    whole = run("whole.nc", *case)
    run("a.nc", *case, "time.end=30")
    os.remove("a.nc")
    later = whole["station_time"] > 30
    film = run("a.nc", *case, "--resume")
    np.testing.assert_array_equal(film["station_h"][later], whole["station_h"][later])
    assert not film["station_checksum"][~later].any()
    assert report("analyze", "a.nc")["station_mean"][3] == pytest.approx(0.2, rel=0.01)


def test_damaged_stations_are_found():
    film = run("a.nc", *LONG, *stations_along(240))
    data = Path("a.nc").read_bytes()
    place = data.index(film["station_h"][-9, 3].astype(">f8").tobytes())
    Path("a.nc").write_bytes(data[:place + 6] + bytes([data[place + 6] ^ 1]) + data[place + 7:])
    assert "stations' sample" in refusal("analyze", "a.nc", ranks=2, expect=4)


@pytest.mark.parametrize("words, said", [
    (["output.window_x=10,41"], "outside the domain"),
    (["output.window_x=-5,10"], "outside the domain"),
    (["output.window_x=10.01,10.02"], "no cell"),
    (["output.window_x=10"], "two ends"),
    (["output.window_z=1,9", "grid.cells_z=8", "grid.length_z=8"], "outside the domain"),
    (["output.stride_x=0"], "greater than 0"),
    (["output.from=6"], "after time.end"),
    (["output.stations=5, 50"], "outside the domain"),
    (["analysis.band=1,5", "output.stations=5"], "cannot hold"),
    (["analysis.band=2,5", "output.stations=5", "output.station_every=2"], "station_every"),
    (["analysis.band=2,50", "output.stations=5"], "longer than the domain")])
def test_what_cannot_be_kept_is_refused_before_the_first_step(words, said):
    message = refusal("run", *SMALL, *words)
    assert said in message and words[0].split("=")[0] in message and os.listdir() == []


def test_a_unit_after_the_last_length_is_for_all():
    film = run("a.nc", "fluid.name=zinc", "film.speed=2m/s", "film.h0=20um", "grid.length_x=50mm",
               "grid.cells_x=50", "time.end=1ms", "output.units=si", "output.window_x=10, 20 mm",
               "output.stations=5, 30 mm")
    assert (*film["x"][[0, -1]], *film["station_x"]) == pytest.approx((0.0105, 0.0195, 0.005, 0.03))


@pytest.mark.parametrize("key, harmless, aliasing", [
    ("output.stride_x", 8, 17), ("output.stride_z", 3, 8), ("output.station_every", 5, 10)])
def test_sampling_that_aliases_draws_a_warning_and_gives_no_figure(key, harmless, aliasing):
    case = [*LONG, "output.stations=100", "analysis.band=25,60", "time.end=420",
            "output.statistics_from=260", "output.every=", "grid.cells_z=16"]
    assert "alias" not in call("run", *case, f"{key}={harmless}", "output.file=a.nc").stderr
    assert report("analyze", "a.nc")["wavelength"] == pytest.approx(19.2, rel=0.01)
    assert f"{key} aliases" in call("run", *case, f"{key}={aliasing}", "output.file=b.nc").stderr
    found = report("analyze", "b.nc")
    lost = found["station_wavelength_x"][0] if "station" in key else found["wavelength"]
    assert lost is None and "alias" in " ".join(found["notes"])


def test_a_window_and_a_stride_give_the_figures_of_the_whole():
    case = ["film.delta=76", "film.h0=0.2", "grid.length_x=400", "inlet.frequency=0.15",
            "inlet.amplitude=1e-3", "time.end=460", "output.statistics_from=430", "grid.refine_x=2"]
    call("run", *case, "output.window_x=150,300", "output.stride_x=3", "output.file=a.nc")
    found = report("analyze", "a.nc")
    assert found["decay_rate"] == pytest.approx(found["linear_decay_rate"], rel=0.01)
    assert found["phase_speed"] == pytest.approx(-0.96, rel=0.01)
    assert "x = 15" in found["notes"][0] and abs(found["numerical_decay_rate"]) < 2e-5


def test_waves_below_single_precision_give_no_rate():
    call("run", "film.delta=76", "film.h0=0.2", "grid.length_x=100", "inlet.frequency=0.15",
         "inlet.amplitude=1e-6", "time.end=140", "output.statistics_from=120",
         "output.precision=single", "output.file=a.nc")
    found = report("analyze", "a.nc")
    assert found["decay_rate"] is None and "single precision" in " ".join(found["notes"])


JET = """fluid.name=zinc film.speed=120m/min jet.nozzle_pressure=25kPa jet.slot=1.2mm
    jet.standoff=10+0.5*sin(2*pi*f*t)mm constants.f=200Hz jet.position=40mm grid.length_x=60mm
    grid.cells_x=300 time.end=0.05s output.every=0.005s output.statistics_from=0.03s
    output.stations=10mm,20mm,55mm analysis.band=2mm,10mm output.units=si""".split()
KINDS = """profile space-time spectra surface contour width coating photo probes crests track
    passage stations waviness distribution wavenumbers""".split()


@pytest.mark.parametrize("words", [
    [*LONG, "output.window_x=100,200", "output.window_z=3,20", "output.stride_x=2"],
    [*LONG, "output.window_x=0,5", "output.from=60"],
    [*LONG, "output.stride_x=1000", "output.stations=200, 220"],
    [*LONG, "output.stride_z=100", "output.stations=1"],
    [*PIECE, "output.stride_x=3", "output.stations=20"],
    [*PIECE, "output.window_x=20,90"],
    [*JET, "output.window_x=45mm,60mm"],
    [*JET, "output.window_x=5mm,30mm", "output.stride_x=2"]])
def test_every_analysis_and_picture_works_on_a_part_or_says_what_it_lacks(words, capsys):
    from filmwave.plot.cli import main
    call("run", *words, "output.file=a.nc")
    assert report("analyze", "a.nc") == report("analyze", "a.nc", ranks=3)
    compared = start("compare", "a.nc", "a.nc")
    assert "too few cells" in compared.communicate()[1] or compared.returncode == 0
    assert Path(plot("a.nc")["file"]).exists()
    for kind in KINDS:
        assert main(["a.nc", "--kind", kind]) == 0 or "; " in capsys.readouterr().err, kind


def test_a_production_strip_fits_two_gigabytes():
    said = report(
        "check", "film.model=weighted", "film.speed=2m/s", "film.h0=20um", "fluid.name=zinc",
        "inlet.noise=0.05", "inlet.noise_frequency=400Hz", "inlet.noise_wavelength=5mm",
        "grid.length_x=10m", "grid.length_z=1.5m", "grid.cells_z=2400", "boundary.z=wall",
        "time.end=7s", "output.statistics_from=5.2s", "output.fields=h", "output.precision=single",
        "output.stations=0.1m,2.5m,5m,7.5m,9.9m", "output.stride_x=4", "output.from=7s",
        "analysis.band=5mm,25mm", "--cell-rate", "1e7")
    assert said["station_bytes"] < said["result_bytes"] < 2e9
    assert said["station_every_si"] < 1 / 400 / 4 and "alias" not in str(said.get("warnings"))


SINE = """film.delta=76 film.h0=0.2 grid.length_x=160 grid.cells_x=256 inlet.frequency=0.05
    inlet.amplitude=0.01 time.end=400 output.statistics_from=220 output.file=a.nc""".split()


@pytest.mark.parametrize("words, figure", [
    (["output.window_x=140,160"], "decay_rate"),
    (["grid.length_z=40", "grid.cells_z=16", "inlet.shape=cos(pi*z/10)", "output.window_z=0,20"],
     "linear_decay_rate"),
    (["inlet.amplitude=0", "inlet.frequency=", "initial.h=h0*(1+0.1*exp(-((x-140)/3)^2))",
      "time.end=100", "output.every=7", "output.stride_x=6"], "decay_rate"),
    ([*JET, "film.delta=", "film.h0=", "inlet.amplitude=0", "inlet.frequency=",
      "output.window_x=45mm,60mm"], "amplitude")])
def test_a_part_gives_no_figure_that_it_cannot_show(words, figure):
    call("run", *SINE, *words)
    found = report("analyze", "a.nc")
    assert found[figure] is None and any(word in " ".join(found["notes"])
                                         for word in ("window", "stride"))


def test_stations_need_neither_a_wide_window_nor_a_record():
    case = [*SINE, "output.stations=100, 20", "analysis.band=10,30", "output.station_every=2.5"]
    call("run", *case)
    whole = report("analyze", "a.nc")["waviness_wa"]
    call("run", *case, "output.window_x=46,52", "--overwrite")
    assert report("analyze", "a.nc")["waviness_wa"] == whole
    process = start("run", *case, "time.end=1e6", "output.from=time.end", "output.file=b.nc")
    wait_for(Path("b.nc").exists)
    wait_for(lambda: read("b.nc")["station_checksum"][0] != 0)
    process.send_signal(signal.SIGUSR1)
    process.communicate()
    found = report("analyze", "b.nc")
    assert found["waviness_wa"] == pytest.approx(whole, rel=0.02) and found["amplitude"] > 0
