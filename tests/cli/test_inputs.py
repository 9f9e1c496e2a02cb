"""NetCDF input means what its conventions say."""
import os
import shutil
import subprocess
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from driver import (MPIRUN, PATIENCE, PROGRAM, SMALL, assert_same_bits, attribute, call, read,
                    refusal, report, run)

ZINC = """fluid.name=zinc film.speed=1m/s film.h0=43um boundary.x=open grid.length_x=60mm
    grid.cells_x=64 time.end=2ms --overwrite""".split()
FLAT = """film.configuration=falling film.delta=1e8 boundary.x=periodic grid.length_x=40
    grid.cells_x=32 gas.file=gas.nc""".split()
METRES = np.linspace(0, 0.06, 61)
X = ("x", METRES, {"units": "m"})
PASCALS = np.round(300 * np.exp(-((METRES - 0.025) / 0.008) ** 2))
PA = {"units": "Pa"}


def write(path, options=None, **variables):
    """Each variable is (dimensions, values, attributes); the values are stored as they are."""
    with netCDF4.Dataset(path, "w") as file:
        for name, (dimensions, values, *attributes) in variables.items():
            values, attributes = np.asarray(values), dict(*attributes)
            for dimension, length in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(name, values.dtype, dimensions.split(),
                                           fill_value=attributes.pop("_FillValue", None),
                                           **(options or {}))
            variable.set_auto_maskandscale(False)
            variable[...] = values
            variable.setncatts(attributes)


def warnings(*words):
    return " ".join(report("check", *(w for w in words if w != "--overwrite")).get("warnings", []))


@pytest.mark.parametrize("kind, marker, attributes", [
    ("f4", -999.9, {"missing_value": -999.9}), ("f8", -888, {"missing_value": [-999., -888.]}),
    ("f8", -999.9, {"missing_value": np.float32(-999.9)}), ("f8", -9, {"missing_value": "-9"}),
    ("f8", -1, {"valid_range": [0., 1e5]}), ("f8", -1, {"valid_min": 0.}),
    ("f4", 301, {"valid_max": 300.}), ("i2", -32767, {}), ("u2", 65535, {}),
    ("i4", -2147483647, {}), ("f4", 9.96921e36, {"missing_value": -9.}),
    ("i2", -1, {"_Unsigned": "true", "_FillValue": -1}), ("f8", np.inf, {}),
    ("i2", 700, {"scale_factor": 0.5, "valid_range": [0., 300.]}),
    ("i2", -1998, {"scale_factor": 0.5, "missing_value": -999.}),
])
def test_every_way_to_mark_a_gap(kind, marker, attributes):
    values = PASCALS.astype(kind)
    values[30] = marker
    write("gas.nc", x=X, pressure=("x", values, {**PA, **attributes}))
    assert "pressure is missing or not finite at x = 30 mm" in refusal("run", *ZINC,
                                                                       "gas.file=gas.nc")


def test_every_way_to_pack_a_value_and_state_a_unit():
    def film(**variables):
        write("gas.nc", **{"x": X, **variables})
        assert call("run", *ZINC, "gas.file=gas.nc", "grid.cells_x=256").stderr == ""
        return read("filmwave.nc")["h"][-1]

    plain = film(p=("x", PASCALS, PA))
    assert np.ptp(plain) > 1e-4
    for variables in [
        {"p": ("x", (200 * PASCALS).astype("u2").view("i2"),
               {"Units": "N m-2", "_Unsigned": "true", "scale_factor": 0.005})},
        {"p": ("x", PASCALS - 7, {"unit": "[Pascal]", "add_offset": "7"})},
        {"p": ("x", (2 * PASCALS).astype("i2"),
               {"UNITS": "hPa", "Scale_Factor": 0.005, "valid_range": np.int16([0, 600])})},
        {"x": ("x", np.arange(61, dtype="i1"), {"units": "cm", "scale_factor": 0.1}),
         "p": ("x", PASCALS, PA), "T": ("x", 700 - METRES, {"units": "K"}),
         "Z": ("x", METRES, {"units": "m"}), "time": ("other", [3., 1, 2], {"units": "s"})},
        {"x": ("n", METRES[::-1], {"units": "m"}), "p": ("n", PASCALS[::-1], PA),
         "z": ("n", 0 * METRES, {"units": "m"})},
        {"x": ("other", [1., 2], {"units": "m"}), "s": ("s", METRES, {"units": "m", "axis": "X"}),
         "p": ("s", PASCALS, PA)},
    ]:
        np.testing.assert_allclose(film(**variables), plain, rtol=1e-12)


def test_what_cannot_be_honoured_is_refused():
    for x, attributes, words in [({"positive": "up"}, {}, "points down"),
                                 ({"_FillValue": METRES[7]}, {}, "x is missing at index 7"),
                                 ({}, {"scale_factor": [1., 2.]}, "scale_factor is not one")]:
        write("gas.nc", x=("x", METRES, {"units": "m", **x}), p=("x", PASCALS, attributes))
        assert words in refusal("run", *ZINC, "gas.file=gas.nc")


def test_what_is_not_used_or_has_no_unit_is_named():
    write("gas.nc", x=X, p=("x", PASCALS), wall_shear_x=("x", PASCALS, PA), drag=("x", PASCALS, PA),
          T=("x", PASCALS, {"units": "K"}))
    with netCDF4.Dataset("gas.nc", "a") as file:
        file.createGroup("wall").createVariable("tx", "f8", "x")
    said = warnings(*ZINC, "gas.file=gas.nc")
    assert "not used: wall_shear_x, drag, wall/tx;" in said and "p (1 stands for 88.2" in said
    write("start.nc", x=("x", [0., 40]), h=("x", [0.2, 0.2]), q=("x", [0., 0]))
    assert "not used: q;" in warnings(*SMALL, "initial.file=start.nc")


@pytest.mark.parametrize("points", [np.arange(64), np.arange(65), np.arange(-32, 32) + 0.3])
def test_files_wrap_round_periodic_axes(points):
    def film(x, z):
        return 1 + 0.2 * np.sin(6 * np.pi * x / 40) * np.cos(2 * np.pi * z / 8 + 1)

    x, z = points * 40 / 64, points * 8 / 64
    write("start.nc", x=("x", x), z=("z", z), h=("z x", film(x, z[:, None])))
    case = [*FLAT[:-1], "grid.cells_x=150", "grid.cells_z=100", "grid.length_z=8", "time.end=0",
            "initial.file=start.nc"]
    result = run("a.nc", *case)
    assert abs(result["h"][0] - film(result["x"], result["z"][:, None])).max() < 7e-5
    assert "file" not in warnings(*case)
    assert "jumps where the periodic x closes" in warnings(*case, "grid.length_x=37")


def test_a_filed_pressure_keeps_its_mean_gradient_round_a_periodic_axis():
    x = np.linspace(0, 40, 21)
    write("gas.nc", x=("x", x), p=("x", 0.5 * x))
    result = run("a.nc", *FLAT, "film.delta=1", "time.end=20")
    np.testing.assert_allclose(result["qx"][-1], 0.5 / 3, rtol=1e-10)


def test_a_result_keeps_its_physical_size_under_other_scales():
    case = [*ZINC, "time.end=0", "initial.h=43+9*sin(x*scale_x/0.01) um"]
    run("slow.nc", *case)
    fast = run("fast.nc", *case, "film.speed=1.5m/s", "initial.h=", "initial.file=slow.nc")
    microns = 1e6 * attribute("fast.nc", "scale_h") * fast["h"][0, 0]
    np.testing.assert_allclose(microns, 43 + 9 * np.sin((np.arange(64) + 0.5) * 6 / 64), 1e-12)
    assert report("compare", "fast.nc", "slow.nc")["mape"] < 1e-10


def test_a_compressed_chunk_is_read_once():
    """The bytes that the process reads say so, whatever the machine's speed."""
    h = 0.2 + 0.01 * np.random.default_rng(1).random((1500, 1600))
    write("start.nc", {"zlib": True, "complevel": 1}, x=("x", np.linspace(0, 40, 1600)),
          z=("z", np.linspace(0, 9, 1500)), h=("z x", h))

    def bytes_read():
        return int(Path("/proc/self/io").read_text().split()[1])  # with that of ended children

    before = bytes_read()
    call("run", *SMALL, "grid.cells_z=300", "grid.length_z=9", "time.end=0",
         "initial.file=start.nc")
    assert 1 < (bytes_read() - before) / os.path.getsize("start.nc") < 4


def shear(times, values, attributes=None):
    write("gas.nc", x=("x", [0., 40]), time=("time", times, attributes or {}),
          shear_x=("time x", np.outer(values, [1., 1])))


@pytest.mark.parametrize("times, values, more, impulse", [
    ([0, 2, 2.0001, 20], [0, 0, 1, 1], [], 17.99995),
    ([0, 7, 7.05, 7.1, 20], [0, 0, 1, 0, 0], ["time.max_step=1", "output.every=3"], 0.05),
    ([0, 7, 7.05, 7.1, 20], [0, 0, 1, 0, 0], ["time.step=1"], 0.05),
    ([0., 5], [0, 1], ["gas.period=5"], 10),
    ([1., 1.1, 1.2], [0, 1, 0], ["gas.period=4"], 0.5),
])
def test_a_file_delivers_its_impulse_in_few_steps(times, values, more, impulse):
    shear(times, values)
    assert report("run", *FLAT, "time.end=20", *more)["steps"] < 40
    assert (read("filmwave.nc")["qx"][-1] - 1 / 3) / 1.5e-8 == pytest.approx(impulse, rel=1e-4)


def test_a_late_gap_is_refused_before_the_first_step():
    shear([0., 5, 10, 15], [0, 1, 1, np.nan])
    for words in (["check"], ["run", "--overwrite"]):
        assert "t = 15, in record 3" in refusal(*words, *FLAT, "time.end=11", ranks=2)
    assert os.listdir() == ["gas.nc"]
    call("run", *FLAT, "time.end=10")


def test_times_since_a_date_are_read_from_the_first():
    def film(times, unit):
        write("gas.nc", x=X, time=("time", times, {"units": unit}),
              p=("time x", np.outer([0, 1, 0.5], PASCALS), PA))
        return run("a.nc", *ZINC, "gas.file=gas.nc")["h"]

    plain = film([0, 1., 2], "ms")
    ticks = 1_700_000_000_123_456_789 + 1_000_000 * np.arange(3)
    np.testing.assert_allclose(film(ticks, "nanoseconds since 1970-01-01"), plain, rtol=1e-12)
    assert "is the run's t = 0" in warnings(*ZINC, "gas.file=gas.nc")
    write("gas.nc", x=X, time=("time", [1e9, 2e9], {"units": "s"}), p=("time", [0., 1], PA))
    assert "subtract its first time" in refusal("run", *ZINC, "gas.file=gas.nc")


def test_a_resume_refuses_changed_values_but_not_a_moved_or_resaved_file():
    x = np.linspace(0, 40, 21)
    case = [*FLAT, "film.delta=5", "output.every=1", "initial.file=start.nc"]
    write("start.nc", x=("x", x), h=("x", 1 + 0 * x))
    write("gas.nc", x=("x", x), shear_x=("x", np.sin(x * np.pi / 20)))
    whole = run("whole.nc", *case, "time.end=3")
    run("a.nc", *case, "time.end=1", ranks=2)
    call("campaign", *case, "time.end=1", "sweep.inlet.seed=1, 2")
    resume = [*case, "time.end=3", "--resume"]
    for name, changed in [("gas.nc", {"shear_x": ("x", x * 0)}), ("start.nc", {"h": ("x", x + 1)})]:
        shutil.move(name, "kept")
        write(name, x=("x", x), **changed)
        assert f"{name} have changed" in refusal("run", *resume, "output.file=a.nc")
        assert f"{name} have changed" in refusal("campaign", *resume, "time.end=1",
                                                 "sweep.inlet.seed=1, 2")
        shutil.move("kept", name)
    os.remove("start.nc")
    os.mkdir("moved")
    write("moved/gas.nc", {"zlib": True}, x=("x", x), shear_x=("x", np.sin(x * np.pi / 20)))
    assert_same_bits(run("a.nc", *resume, "gas.file=moved/gas.nc"), whole)


def test_one_rank_reads_units_and_tables_for_all():
    """The other ranks can find neither."""
    Path("elsewhere").mkdir()
    rows = "".join(f"{x},{p}\n" for x, p in zip(1e3 * METRES, PASCALS))
    Path("gas.csv").write_text("x [mm],pressure [Pa]\n" + rows)
    Path("inlet.csv").write_text("time [ms],signal\n0,0\n1,0.1\n2,0\n")
    case = [*ZINC, "boundary.x=inlet", "gas.file=/proc/self/cwd/gas.csv",
            "inlet.file=/proc/self/cwd/inlet.csv"]
    alone = run("alone.nc", *case)
    blind = '[ $OMPI_COMM_WORLD_RANK = 0 ] || { cd elsewhere; export UDUNITS2_XML_PATH=none; }'
    subprocess.run([*MPIRUN, "-n", "3", "sh", "-c", blind + '; exec "$@"', "sh", PROGRAM, "run",
                    *case, f"output.file={Path.cwd()}/a.nc"], check=True, timeout=PATIENCE)
    assert_same_bits(read("a.nc"), alone)


@pytest.mark.parametrize("row", [0, 11])
def test_ranks_share_the_check_of_an_initial_result(row):
    case = [*SMALL, "grid.cells_z=12", "grid.length_z=6", "--overwrite"]
    run("a.nc", *case)
    run("b.nc", *case, "initial.file=a.nc", ranks=3)
    with netCDF4.Dataset("a.nc", "a") as file:
        file["qx"][-1, row, 5] *= 1.01
    assert "corrupt" in refusal("run", *case, "initial.file=a.nc", ranks=3, expect=4)
