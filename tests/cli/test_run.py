"""The result file, the command line, and what bad input and a breakdown do."""
import os
import pty
import subprocess
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray
from driver import (BUSY, CAMPAIGNS, CASES, PATIENCE, ROOT, SMALL, assert_same_bits, attribute,
                    call, command, read, refusal, report, run, start, wait_for, write_netcdf)


def test_the_result_opens_in_xarray_and_reruns_from_its_case():
    found = report("run", *BUSY, "output.file=a.nc", "time.end=5")
    assert (found["cells"], found["ranks"], found["time"]) == (67 * 37, 1, 5)
    with xarray.open_dataset("a.nc") as result:
        assert result.h.dims == ("time", "z", "x") and result.h_std.dims == ("z", "x")
        assert list(result.time) == [0, 1.5, 3, 4.5, 5]
        assert (result.status, result.format_version, result.alpha) == ("finished", 5, -1)
        assert result.kernel_seconds == found["kernel_seconds"]
        np.testing.assert_allclose(result.volume, result.h.mean(("x", "z")) * 180, rtol=1e-14)
        Path("again.ini").write_text(result.case)
    call("run", "again.ini", "output.file=b.nc")
    assert_same_bits(read("b.nc"), read("a.nc"))


@pytest.mark.parametrize("steps", [75, 76, 77])  # samples are added in batches of three
def test_statistics_probes_and_extra_fields_follow_from_the_records(steps):
    r = run("a.nc", *BUSY, "time.step=0.02", "output.every=0.02", "output.probe_every=0.02",
            f"time.end=0.5+{steps}*0.02", "output.statistics_from=0.5",
            "output.probes=(10,4.5),(3,1)",
            "output.fields=h qx surface_velocity wall_shear", "gas.shear_x=0.1*t")
    h, weights = r["h"][25:], np.r_[0.5, np.ones(steps - 1), 0.5]
    mean = np.average(h, 0, weights)
    np.testing.assert_array_equal([r["h_min"], r["h_max"]], [h.min(0), h.max(0)])
    np.testing.assert_allclose(r["h_mean"], mean, rtol=1e-12)
    np.testing.assert_allclose(r["h_std"] ** 2, np.average((h - mean) ** 2, 0, weights), rtol=1e-9)
    np.testing.assert_array_equal(r["probe_h"][:, 0], r["h"][:, 18, 33])
    column = [np.interp(3, r["x"], row) for row in r["h"][-1]]
    assert r["probe_h"][-1, 1] == pytest.approx(np.interp(1, r["z"], column), rel=1e-13)
    h, qx, shear = r["h"][-1], r["qx"][-1], 0.1 * (0.5 + steps * 0.02)
    np.testing.assert_allclose(r["surface_velocity_x"][-1], 0.5 + h * shear / 4 + 1.5 * qx / h)
    np.testing.assert_allclose(r["wall_shear_x"][-1], 3 * (qx + h) / h**2 - shear / 2)


@pytest.mark.parametrize("cells_z", [1, 37])
def test_probes_are_sampled_between_the_steps_and_shorten_none(cells_z):
    case = [*BUSY, f"grid.cells_z={cells_z}", "output.probes=(3.1,4.5),(10,8.99)"]
    unprobed = run("a.nc", *case, "output.probes=")
    probed = run("b.nc", *case, "output.probe_every=0.01")
    np.testing.assert_array_equal(probed["h"], unprobed["h"])
    stepped = run("c.nc", *case, "output.probe_every=0.01", "time.step=0.01")["probe_h"]
    assert abs(probed["probe_h"] - stepped).max() < 0.001 * np.ptp(stepped)


@pytest.mark.parametrize("perturb, h, qx", [
    ("flow-rate", 1, 1.1 / 3), ("both", 1.1 ** (1 / 3), 1.1 / 3), ("thickness", 1.1, 1.1**3 / 3)])
def test_what_the_inlet_perturbs(perturb, h, qx):
    r = run("a.nc", "film.configuration=falling", "film.delta=1", "film.capillarity=off",
            "grid.length_x=2", "grid.cells_x=2000", "time.end=2", "inlet.signal=0.1",
            f"inlet.perturb={perturb}")
    assert (r["h"][-1, 0, 0], r["qx"][-1, 0, 0]) == pytest.approx((h, qx), abs=2e-3)


@pytest.mark.parametrize("override, words", [
    ("initial.h=0.2-0.01*x", "initial.h: h = -"), ("gas.pressure=sqrt(30-x)", "not finite at x"),
    ("grid.cell_x=5", "did you mean grid.cells_x"), ("output.hints=stripes", "name=value"),
    ("initial.file=nothing.nc", "nothing.nc: cannot open"), ("--frobnicate", "no option"),
])
def test_bad_input_gives_one_message_and_touches_nothing(override, words):
    assert words in refusal("run", *SMALL, override, ranks=3)
    assert os.listdir() == []


def test_keys_without_effect_are_pointed_out():
    found = report("check", *BUSY, "boundary.x=periodic", "grid.cells_z=1", "initial.qz=0.1")
    assert [("[inlet]" in w, "initial.qz" in w, "this 2-D run" in w)
            for w in found["warnings"]] == [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


def test_an_existing_result_is_kept():
    call("run", *SMALL)
    before = Path("filmwave.nc").read_bytes()
    assert "--overwrite" in refusal("run", *SMALL, ranks=2)
    refusal("run", *SMALL, "initial.h=-1", "--overwrite")
    refusal("run", *SMALL, "initial.file=filmwave.nc", "--overwrite")
    refusal("stability", *SMALL, "--output", "filmwave.nc")
    assert Path("filmwave.nc").read_bytes() == before


@pytest.mark.parametrize("overrides, words", [
    (["time.step=1.9", "initial.h=h0+0.01*sin(x)"], "above the stable"),
    (["gas.shear_x=t>3?sqrt(30-x):0"], "gas.shear_x: the formula is not finite"),
    (["gas.shear_x=20*exp(t/5)*tanh(x-20)", "film.delta=1", "time.end=1e5"], "collapsed"),
])
def test_a_breakdown_stops_all_ranks_and_keeps_the_last_good_state(overrides, words):
    message = refusal("run", *SMALL, "time.end=2000", "output.every=100", *overrides, ranks=2,
                      expect=3)
    assert words in message and "x = " in message and "t = " in message
    result = read("filmwave.nc")
    assert attribute("filmwave.nc", "status") == "failed" and result["time"][-1] > 0
    assert result["h"].min() > 0 and np.isfinite(result["qx"]).all()


def test_paths_may_hold_spaces_colons_and_accents():
    folder = Path("é ü: $x") / ("long" * 50) / ("er" * 100)
    folder.mkdir(parents=True)
    run(folder / "start #1.nc", *SMALL, "initial.h=0.3", "boundary.x=periodic", ranks=2)
    (folder / "a=b.ini").write_text('[initial]\nfile = "start #1.nc"  # beside the case\n')
    assert run("b.nc", folder / "a=b.ini", *SMALL)["h"][0] == pytest.approx(0.3)
    assert report("analyze", folder / "start #1.nc")["time"] == 5


def test_initial_file_from_a_result():
    first = run("a.nc", *BUSY)
    again = run("b.nc", *BUSY, "initial.h=", "initial.file=a.nc", "time.end=0", ranks=4)
    for name in ("h", "qx", "qz"):
        np.testing.assert_array_equal(again[name][0], first[name][-1])
    assert_same_bits(run("d.nc", *BUSY, "initial.file=a.nc.checkpoint", "time.end=0"), again)
    run("flat.nc", *SMALL, "initial.h=0.2+0.05*sin(x/4)", "time.end=0")
    wide = run("c.nc", *SMALL, "initial.file=flat.nc", "grid.cells_x=150", "grid.cells_z=7",
               "grid.length_z=3")
    np.testing.assert_allclose(wide["h"][0] - 0.05 * np.sin(wide["x"] / 4), 0.2, atol=3e-5)


@pytest.mark.parametrize("flavour", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_initial_file_of_a_user(flavour):
    """Packed, in SI, x first and descending."""
    def microns(x, z):
        return 40 + 5 * np.sin(x / 7) * np.cos(z / 5)

    x, z = np.linspace(50, 0, 81), np.linspace(0, 20, 33, dtype="f4")
    packed = np.round((microns(x[:, None], z) - 40) * 5000).astype("i2")
    write_netcdf("user.nc", {"X": x, "z": z}, {"h": (("X", "z"), packed)},
                 {"X": "mm", "z": "mm", "h": "um"}, format=flavour)
    with netCDF4.Dataset("user.nc", "a") as file:
        file["h"].setncatts({"scale_factor": 1 / 5000, "add_offset": 40.0})
    case = ["fluid.name=zinc", "film.speed=1 m/s", "film.h0=40um", "grid.length_x=50mm",
            "grid.length_z=20mm", "grid.cells_x=50", "grid.cells_z=21", "time.end=0",
            "initial.file=user.nc"]
    r = run("a.nc", *case, ranks=4)
    mm, um = 1e3 * attribute("a.nc", "scale_x"), 1e6 * attribute("a.nc", "scale_h")
    np.testing.assert_allclose(r["h"][0] * um, microns(r["x"] * mm, r["z"][:, None] * mm), 1e-5)
    assert "does not cover" in call("check", *case, "grid.length_x=80mm").stderr
    os.truncate("user.nc", os.path.getsize("user.nc") - 100)
    assert "cut short" in refusal("run", *case, expect=4)


def test_progress_is_a_bar_on_a_terminal():
    leader, follower = pty.openpty()
    with subprocess.Popen(command("run", *BUSY, "time.end=1e6", "output.every=", "output.probes="),
                          stderr=follower) as process:
        os.close(follower)
        shown = ""
        while "\033[K" not in shown:
            shown += os.read(leader, 1000).decode()
        process.terminate()
    assert "\r[" in shown and " left, " in shown and "cell-steps/s" in shown


@pytest.mark.parametrize("case", [*sorted(CASES.iterdir()), *sorted(CAMPAIGNS.iterdir())],
                         ids=lambda path: path.stem)
def test_shipped_cases_pass_check(case):
    assert report("check", case)["delta"] > 0
    assert os.listdir() == []


def test_help_and_keys():
    assert call("keys", "--markdown").stdout == (ROOT / "docs/keys.md").read_text()
    assert {"name", "unit", "default", "meaning"} <= report("keys")["keys"][0].keys()
    names = "run check keys stability analyze compare converge campaign wipe plot"
    for name in names.split():
        assert call(name, "--help").stdout.startswith(f"usage: filmwave {name}")
    assert "scalar" in refusal("run", *SMALL, env={**os.environ, "FILMWAVE_SIMD": "sse9"})


def test_paraview_draws_a_result_flat():
    vtk = pytest.importorskip("vtkmodules.vtkIONetCDF")
    result = run("a.nc", *BUSY)
    reader = vtk.vtkNetCDFCFReader()
    reader.SetFileName("a.nc")
    reader.UpdateMetaData()
    reader.SetDimensions("(z, x)")
    reader.UpdateTimeStep(6)
    film = reader.GetOutput()
    assert film.GetBounds() == pytest.approx([*result["x"][[0, -1]], *result["z"][[0, -1]], 0, 0])
    assert film.GetPointData().GetArray("h").GetValue(70) == result["h"][-1, 1, 3]


def test_links_are_written_through():
    os.mkdir("scratch")
    for name in ("a.nc", "map.nc"):
        os.symlink(f"scratch/{name}", name)
    run("a.nc", *BUSY, "time.end=3")
    assert_same_bits(run("a.nc", *BUSY, "--resume", ranks=2), run("whole.nc", *BUSY))
    call("analyze", "a.nc", "--output", "map.nc")
    assert os.path.islink("a.nc") and os.path.islink("map.nc")
    assert sorted(os.listdir("scratch")) == ["a.nc", "a.nc.checkpoint", "map.nc"]
    os.rename("scratch/a.nc.checkpoint", "a.nc.checkpoint")  # as if only the result was moved
    assert run("a.nc", *BUSY, "time.end=7.5", "--resume")["time"][-1] == 7.5


def test_a_lone_process_has_a_session_folder_of_its_own(tmp_path):
    """Open MPI's shared one can vanish from under a process that is starting."""
    os.mkdir("tmp")
    process = start("run", *BUSY, "time.end=1e6", "output.every=", "output.probes=",
                    env={**os.environ, "TMPDIR": str(tmp_path / "tmp")})
    wait_for(Path("filmwave.nc").exists)
    assert [name.split("-")[0] for name in os.listdir("tmp")] == ["filmwave"]
    process.terminate()
    process.communicate(timeout=PATIENCE)
    assert os.listdir("tmp") == []
