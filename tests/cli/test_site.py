"""What a cluster does differently: launchers, transports, hints, arrays and locks."""
import contextlib
import ctypes
import fcntl
import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from driver import (BUSY, MPIRUN, PATIENCE, PROGRAM, ROOT, SMALL, assert_same_bits, call, read,
                    refusal, report, run, write_netcdf)

STEP = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "2", "SLURM_STEP_ID": "0",
        "SLURM_JOBID": "7", "SLURM_NODELIST": "localhost"}


def test_selftest_passes_and_its_options_suit_check():
    found = report("selftest", ranks=3)
    assert [found[name] for name in ("ranks_meet", "same_bits", "resuming", "locking",
                                     "writing")] == 5 * ["ok"]
    assert (found["ranks"], found["nodes"], os.listdir()) == (3, 1, [])
    assert report("check", *SMALL, *found["check_options"].split())["cell_rate"] == \
        pytest.approx(found["cell_rate"], rel=0.01)


def test_only_copies_that_would_write_one_file_are_refused():
    environment = {**os.environ, **STEP}
    call("run", *SMALL, env=environment, expect=2)
    call("check", *SMALL, env=environment)
    call("run", *SMALL, "output.file=task-2.nc", env=environment)
    call("run", *SMALL, env={**environment, "SLURM_PTY_PORT": "1"})


def test_petsc_options_stay_out_of_the_output():
    assert report("run", *SMALL, ranks=2, env={**os.environ, "PETSC_OPTIONS": "-log_view"})["steps"]


def test_hints_that_are_not_taken_are_named_and_move_no_data():
    run("a.nc", *BUSY, "time.end=3", "output.probes=")
    said = call("run", *BUSY, "output.file=a.nc", "output.probes=", "--resume",
                "output.hints=striping_unit=4194304 nc_in_place_swap=enable cb_bufer_size=8",
                ranks=2).stderr
    assert "striping_unit was not" in said and "cb_bufer_size=8 was not" in said
    assert "nc_in_place_swap" not in said and os.path.getsize("a.nc") < 1e6
    assert_same_bits(read("a.nc"), run("b.nc", *BUSY, "output.probes="))


def test_open_mpis_own_io_layer_gives_the_same_result():
    assert_same_bits(run("a.nc", *BUSY, "grid.ranks_z=2", ranks=4,
                         env={**os.environ, "OMPI_MCA_io": "ompio"}), run("b.nc", *BUSY))


def test_an_fcntl_lock_excludes_a_run():
    with open("a.nc.lock", "w") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        assert "another run" in refusal("run", *SMALL, "output.file=a.nc")


def test_a_resume_reads_only_the_last_record_and_analyze_all():
    run("a.nc", *BUSY, "time.end=3", "output.probes=", "output.statistics_from=")
    with open("a.nc", "r+b") as file:
        file.seek(-100000, os.SEEK_END)
        file.write(b"damage")
    run("a.nc", *BUSY, "output.probes=", "output.statistics_from=", "--resume")
    assert "record 1" in refusal("analyze", "a.nc", expect=4)


def test_any_array_covers_all_shards_and_a_task_keeps_its_own():
    def shards(job, *tasks):
        return [subprocess.check_output(
            ["bash", "-c", f"source {ROOT}/jobs/slurm/job.sh; shard_of_task case.ini"], text=True,
            env={**os.environ, "SLURM_ARRAY_JOB_ID": str(job), "SLURM_ARRAY_TASK_ID": str(task),
                 "SLURM_ARRAY_TASK_MIN": str(min(tasks)),
                 "SLURM_ARRAY_TASK_COUNT": str(len(tasks))}).strip() for task in tasks]

    first = shards(1, 4, 1, 3)
    assert sorted(first) == ["0/3", "1/3", "2/3"]
    assert shards(1, 4, 1, 3) == first and shards(2, 3) == first[2:]
    assert sorted(shards(3, 1, 3)) == ["0/2", "1/2"] and shards(4, 3)[0].endswith("/2")


@pytest.mark.parametrize("layer, rows, hints, moved, writers", [
    ("", 512, "", 1, 1), ("", 2048, "", 1, 4), ("", 2048, "cb_nodes=1", 1, 1),
    ("ompio", 512, "", 2, None)])
def test_each_byte_is_written_once_and_read_back_only_where_a_failure_could_hide(
        layer, rows, hints, moved, writers):
    counted = subprocess.run(
        [*MPIRUN, "-n", "4", "sh", "-c", '"$@" >/dev/null; cat /proc/$$/io', "sh", PROGRAM, "run",
         ROOT / "benchmarks/strip.ini", "grid.cells_x=1024", f"grid.cells_z={rows}",
         "grid.ranks_z=2", f"constants.steps={4096 // rows - 1}", "output.every=time.step",
         "output.fields=h qx qz", "output.precision=double", "output.file=a.nc",
         f"output.hints={hints}"],
        env={**os.environ, **({"OMPI_MCA_io": layer} if layer else {})}, text=True,
        capture_output=True, check=True, timeout=PATIENCE)
    got, put = ([int(count) for count in re.findall(rf"^{way}char: (\d+)", counted.stdout, re.M)]
                for way in "rw")
    assert sum(got + put) / os.path.getsize("a.nc") == pytest.approx(moved, abs=0.1)
    assert writers in (None, sum(count > 1e6 for count in put))


@contextlib.contextmanager
def watching():
    """Gathers the names that are opened in this folder, once for each time."""
    libc, names, opened, closed = ctypes.CDLL(None), [], 0x20, 0x18
    events = libc.inotify_init1(os.O_NONBLOCK)
    assert libc.inotify_add_watch(events, b".", opened | closed) >= 0
    yield names
    data = os.read(events, 1 << 22)
    os.close(events)
    while data:
        _, mask, _, length = struct.unpack("iIII", data[:16])
        names += [data[16:16 + length].rstrip(b"\0").decode()] * bool(mask & opened)
        data = data[16 + length:]


@pytest.mark.parametrize("points, each_rank", [(200, 0), (1500000, 2)])
@pytest.mark.parametrize("form", ["NETCDF3_64BIT_OFFSET", "NETCDF4"])
def test_other_ranks_open_a_small_input_never_and_a_large_one_once(points, each_rank, form):
    """netCDF-C takes two calls to open a file."""
    x = np.linspace(0, 40, points)
    write_netcdf("gas.nc", {"x": x}, {"pressure": (("x",), 0.1 * np.sin(x / 3))}, format=form)
    results, opens = [], []
    for ranks in (2, 6):
        with watching() as names:
            results.append(run(f"{ranks}.nc", *SMALL, "gas.file=gas.nc", ranks=ranks))
        opens.append(names.count("gas.nc"))
    assert 0 < opens[1] <= opens[0] + 4 * each_rank + 2 * bool(each_rank)
    assert_same_bits(results[1], run("1.nc", *SMALL, "gas.file=gas.nc"))


def test_open_mpis_own_io_layer_makes_no_file_for_each_rank_and_takes_a_colon():
    own = {"env": {**os.environ, "OMPI_MCA_io": "ompio"}}
    case = [*BUSY, "output.stations=5", "output.file=at 12:30.nc"]
    with watching() as names:
        call("run", *BUSY, "output.file=a.nc", ranks=3, **own)
    assert "a.nc" in names and not [name for name in names if "locktest" in name]
    call("run", *case, "time.end=3", ranks=3, **own)
    call("run", *case, "--resume", ranks=2, **own)
    assert report("analyze", "at 12:30.nc", **own)["time"] == 6
    assert_same_bits(read("at 12:30.nc"), run("b.nc", *case))


@pytest.mark.parametrize("words, said", [
    (["run", "missing.ini"], "missing.ini"), (["run", *SMALL, "film.h0=-1"], "film.h0"),
    (["--ntasks=100", "run", *SMALL], "100 ranks"), (["campaign", *SMALL], "[sweep]"),
    (["array", *SMALL, "sweep.film.h0=0.1,-1"], "film.h0"),
    (["scaling", "strong", "missing.ini"], "missing.ini"),
    (["run", *SMALL], None), (["--no-check", "run", "missing.ini"], None),
    (["array", *SMALL, "sweep.film.h0=0.1,0.2", "--retry-failed"], None)])
def test_submit_queues_only_what_it_has_checked(words, said):
    Path("sbatch").write_text('#!/bin/sh\necho "$@" >queued\n')
    Path("sbatch").chmod(0o755)
    done = subprocess.run([ROOT / "jobs/slurm/submit", *words], text=True, capture_output=True,
                          env={**os.environ, "FILMWAVE": PROGRAM,
                               "PATH": f"{Path.cwd()}:{os.environ['PATH']}"}, timeout=PATIENCE)
    assert (done.returncode, Path("queued").exists()) == ((2, False) if said else (0, True))
    assert (said or "") in done.stderr


@pytest.mark.parametrize("script", ["predict", "targets", "scaling"])
def test_a_benchmark_answers_help_without_running(script):
    done = subprocess.run([ROOT / "benchmarks" / script, "--help"], text=True, capture_output=True,
                          env={**os.environ, "FILMWAVE": PROGRAM}, check=True, timeout=PATIENCE)
    assert script in done.stdout and "fitted here" not in done.stdout and os.listdir() == []


FAILING_DISK = """
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>
ssize_t pwrite(int file, const void *bytes, size_t count, off_t at) {
    if (count < 65536 || at + count < 7000000)
        return syscall(SYS_pwrite64, file, bytes, count, at);
    errno = EIO;
    return -1;
}
"""


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer must be loaded first")
@pytest.mark.parametrize("words", [["grid.ranks_x=1"], ["grid.ranks_z=1"],
                                   ["output.hints=cb_nodes=1 cb_buffer_size=262144"]])
def test_a_write_that_fails_early_in_a_large_plane_hangs_no_rank(words):
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", "disk.so"], input=FAILING_DISK,
                   text=True, check=True)
    done = subprocess.run(
        [*MPIRUN, "-n", "10", "env", f"LD_PRELOAD={Path.cwd()}/disk.so", PROGRAM, "run",
         ROOT / "jobs/scaling/strip.ini", "grid.cells_x=1024", "grid.cells_z=2560", *words,
         "constants.steps=1", "output.precision=double"], text=True, capture_output=True,
        timeout=PATIENCE)
    assert done.returncode == 4 and "cannot write a record" in done.stderr


def test_slabs_of_any_size_give_the_same_files():
    case = [*BUSY, "output.stride_z=2", "output.hints=cb_buffer_size=2500"]
    run("a.nc", *case, "time.end=3", "grid.ranks_x=2", ranks=6)
    assert_same_bits(run("a.nc", *case, "--resume", "grid.ranks_x=1", ranks=3), run("b.nc", *case))
