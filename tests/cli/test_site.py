"""What a cluster does differently: launchers, transports, hints, arrays and locks."""
import fcntl
import os
import re
import subprocess

import pytest
from driver import (BUSY, MPIRUN, PATIENCE, PROGRAM, ROOT, SMALL, assert_same_bits, call, read,
                    refusal, report, run)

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


@pytest.mark.parametrize("layer, moved", [({}, 1), ({"OMPI_MCA_io": "ompio"}, 2)])
def test_a_field_is_read_back_only_where_a_failed_write_could_hide(layer, moved):
    counted = subprocess.run(
        [*MPIRUN, "-n", "4", "sh", "-c", '"$@" >/dev/null; cat /proc/$$/io', "sh", PROGRAM, "run",
         ROOT / "benchmarks/strip.ini", "grid.cells_x=1024", "grid.cells_z=512", "grid.ranks_z=2",
         "constants.steps=7", "output.every=time.step", "output.fields=h qx qz",
         "output.precision=double", "output.file=a.nc"],
        env={**os.environ, **layer}, text=True, capture_output=True, check=True, timeout=PATIENCE)
    total = sum(map(int, re.findall(r"^[rw]char: (\d+)", counted.stdout, re.MULTILINE)))
    assert total / os.path.getsize("a.nc") == pytest.approx(moved, abs=0.1)
