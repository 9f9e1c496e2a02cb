"""A run that is stopped, killed or starved ends as the unbroken one does."""
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from driver import (BUSY, MPIRUN, PATIENCE, ROOT, SCHEMES, SMALL, assert_same_bits, attribute,
                    call, command, kill, ranks_of, read, refusal, report, run, start, wait_for)

LONG = [*BUSY, "time.end=300", "output.every=5"]
ENDLESS = [*BUSY, "time.end=1e5", "output.probe_every=5", "output.every=", "output.file=a.nc"]
GROWING = [*BUSY, "time.end=500", "output.every=0.1", "output.file=a.nc"]  # to 300 MB
CHECKPOINT = Path("a.nc.checkpoint")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_stops_and_resumes_on_other_ranks(scheme):
    case = [*BUSY, f"scheme.name={scheme}"]
    run("a.nc", *case, "time.end=3", ranks=3)
    for ranks in (2, 1):  # a limit that has passed allows one step
        run("a.nc", *case, "time.wall_limit=0.001", "--resume", ranks=ranks, expect=85)
        assert attribute("a.nc", "status") == "stopped"
    assert_same_bits(run("a.nc", *case, "--resume", ranks=4), run("whole.nc", *case))
    before = Path("a.nc").read_bytes()
    assert report("run", *case, "output.file=a.nc", "--resume")["steps_taken"] == 0
    assert Path("a.nc").read_bytes() == before


def test_records_after_the_checkpoint_are_replaced():
    run("a.nc", *BUSY, "time.end=3")
    shutil.copy(CHECKPOINT, "early")
    run("a.nc", *BUSY, "time.end=9", "--resume")
    shutil.copy("early", CHECKPOINT)
    Path("a.nc").write_bytes(Path("a.nc").read_bytes().replace(b"finished", b"running\0", 1))
    assert_same_bits(run("a.nc", *BUSY, "--resume"), run("whole.nc", *BUSY))


def test_changed_physics_is_refused_by_name():
    run("a.nc", *BUSY)
    message = refusal("run", *BUSY, "output.file=a.nc", "film.delta=31", "grid.cells_z=38",
                      "time.end=9", "--resume", ranks=2)
    assert "film.delta was 30, now 31" in message and "grid.cells_z" in message
    assert "time.end" not in message


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT])
def test_a_signal_to_one_rank_stops_all(number):
    process = start("run", *ENDLESS, ranks=3)
    wait_for(Path("a.nc").exists)
    os.kill(ranks_of(process)[-1], number)
    assert "--resume" in process.communicate(timeout=PATIENCE)[1] and process.returncode == 85
    assert attribute(CHECKPOINT, "time") == attribute("a.nc", "time_reached") > 0


def test_sigkills_at_random_moments():
    """Checkpoints and records come so often that most kills land in one."""
    whole, chance = run("whole.nc", *LONG), random.Random(1)
    case = [*LONG, "output.file=a.nc", "checkpoint.every=0.01", "--resume"]
    kills = 0
    while kills < int(os.environ.get("FILMWAVE_KILLS", 6)):
        process = start("run", *case, ranks=chance.choice([1, 1, 2, 3]))
        written = Path("a.nc").stat().st_mtime_ns if Path("a.nc").exists() else 0
        wait_for(lambda: process.poll() is not None
                 or Path("a.nc").exists() and Path("a.nc").stat().st_mtime_ns != written)
        time.sleep(chance.uniform(0, 0.12))
        kill(process)
        assert process.returncode in (0, -signal.SIGKILL, 128 + signal.SIGKILL)
        kills += process.returncode != 0
        left = read("a.nc")  # it opens, and what it shows is right
        count = np.isfinite(left["time"]).sum()
        np.testing.assert_array_equal(left["h"][:count], whole["h"][:count])
        if kills % 3 == 0 or attribute("a.nc", "status") == "finished":
            call("run", *case, "checkpoint.every=60")
            assert_same_bits(read("a.nc"), whole)
            for path in Path().glob("a.nc*"):
                path.unlink()


def test_a_second_run_is_refused_while_the_first_writes():
    process = start("run", *ENDLESS)
    try:
        wait_for(Path("a.nc").exists)
        assert "another run" in refusal("run", *ENDLESS, "--overwrite", ranks=2)
        assert attribute("a.nc", "status") == "running" and read("a.nc")["h"][0].min() > 0
    finally:
        kill(process)


@pytest.mark.parametrize("damage", ["cut", "emptied", "data", "header"])
@pytest.mark.parametrize("victim", ["a.nc", "a.nc.checkpoint"])
def test_damaged_files_are_named(victim, damage):
    run("a.nc", *BUSY)
    content = bytearray(Path(victim).read_bytes())
    content[-9000 if damage == "data" else 10] ^= 0x10 * (damage in ("data", "header"))
    Path(victim).write_bytes(content[:{"cut": -50, "emptied": 0}.get(damage)])
    message = refusal("run", *BUSY, "output.file=a.nc", "time.end=9", "--resume", ranks=2, expect=4)
    assert f"{victim}: " in message
    if victim == "a.nc":
        assert "a.nc: " in refusal("analyze", "a.nc", expect=4)


@pytest.mark.parametrize("name", ["h_max", "probe_h"])
def test_damaged_statistics_and_probes_are_named(name):
    run("a.nc", *BUSY, "time.end=3", ranks=2)
    run("a.nc", *BUSY, "time.wall_limit=0.001", "--resume", ranks=3, expect=85)
    assert report("analyze", "a.nc")["time"] == 3
    with netCDF4.Dataset("a.nc", "a") as file:
        file[name][2, 1] += 1e-9
    assert "statistic or probe" in refusal("analyze", "a.nc", expect=4)


def test_a_missing_folder():
    assert "nowhere" in refusal("run", *SMALL, "output.file=nowhere/a.nc", ranks=2, expect=4)


def assert_resumes_as_if_unbroken():
    end = f"time.end={np.ceil(attribute(CHECKPOINT, 'time')) + 1}"
    assert_same_bits(run("a.nc", *GROWING, end, "--resume"), run("whole.nc", *GROWING, end))


@pytest.mark.parametrize("limited, hints, words", [
    ("*", "", "too large"),
    ("1", "romio_cb_write=disable", "on rank"), ("1", "cb_config_list=*:*", "on rank")])
def test_a_write_error_mid_run_keeps_the_checkpoint(limited, hints, words):
    """On all ranks, or on one. The limit is set before they start, and bites after 40 records."""
    limit = f'case $OMPI_COMM_WORLD_RANK in {limited}) ulimit -f 2700;; esac; exec "$@"'
    arguments = ["run", *GROWING, f"output.hints={hints}", "checkpoint.every=1e-9"]
    done = subprocess.run([*MPIRUN, "-n", "2", "--mca", "btl", "self,tcp", "--mca",
                           "btl_tcp_if_include", "lo", "bash", "-c", limit, "bash",
                           *command(*arguments)], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 4 and words in done.stderr, done.stderr
    assert_resumes_as_if_unbroken()


def on_own_disk(options, script, *words):
    """Runs a shell script, with the command as "$@", with a private tmpfs at ./disk."""
    Path("disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = f"mount -t tmpfs -o {options} tmpfs disk"
    if subprocess.run([*private, mount], capture_output=True).returncode != 0:
        pytest.skip("cannot mount a private tmpfs")
    return subprocess.run([*private, f"{mount} && {script}", "sh",
                           *command("run", *words, "output.file=disk/a.nc", ranks=2)],
                          capture_output=True, text=True, timeout=PATIENCE)


@pytest.mark.parametrize("options, words", [("ro", "Read-only"), ("size=1m", "has space for")])
def test_a_disk_that_cannot_take_the_run(options, words):
    done = on_own_disk(options, '"$@"', *LONG)
    assert done.returncode == 4 and words in done.stderr


def test_a_disk_that_fills_mid_run():
    """The run has no end in reach, so it cannot finish first."""
    done = on_own_disk("size=8m", """{ "$@" checkpoint.every=0.001 &
        until [ -e disk/a.nc.checkpoint ]; do sleep 0.01; done
        while kill -0 $! 2>/dev/null; do cat /dev/zero >>disk/filler 2>/dev/null; done
        wait $!; echo "exit $?"; cp disk/a.nc* .; }""", *ENDLESS)
    assert "exit 4" in done.stdout and "No space left" in done.stderr, done.stderr
    case = [*ENDLESS, f"time.end={np.ceil(attribute(CHECKPOINT, 'time')) + 1}"]
    assert_same_bits(run("a.nc", *case, "--resume"), run("whole.nc", *case))


def test_a_run_too_large_for_memory():
    if os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") > 150e9:
        pytest.skip("no grid that PETSc can number is too large for this machine")
    assert "of memory" in refusal("run", *BUSY, "grid.cells_x=46000", "grid.cells_z=46000")


def test_copies_from_a_misconfigured_srun():
    environment = {**os.environ, "SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}
    assert "--mpi=pmix" in refusal("run", *SMALL, env=environment)


@pytest.mark.parametrize("version", [1, 2, 3, 4, 5])
def test_every_format_version_opens_and_resumes(version):
    """These files stay for every later version. Their run stopped at t = 2."""
    for path in (ROOT / f"tests/data/format-{version}").iterdir():
        shutil.copy(path, ".")
    old = read("old.nc")
    assert attribute("old.nc", "format_version") == version
    assert report("analyze", "old.nc")["time"] == 2
    new = run("old.nc", "old.ini", "time.end=4", "--resume", ranks=2)
    np.testing.assert_array_equal(new["h"][:3], old["h"])
    np.testing.assert_array_equal(new["probe_h"][:len(old["probe_h"])], old["probe_h"])
    whole = run("whole.nc", "old.ini", "time.end=4")
    # Before format 3 the first half was run by another scheme, on these very coarse cells.
    for name in ("time", "h", "qz", "h_max", "h_std", "probe_h"):
        np.testing.assert_allclose(new[name], whole[name], rtol=0,
                                   atol=1e-9 if version > 2 else 0.01)
    if version >= 5:
        np.testing.assert_array_equal(new["station_h"], whole["station_h"])
    shutil.copytree(ROOT / f"tests/data/format-{version}", ".", dirs_exist_ok=True)
    a_moment_on = run("old.nc", "old.ini", "time.end=2+1e-8", "--resume")
    for name in ("h", "qx", "qz", "h_max", "h_std"):
        np.testing.assert_allclose(a_moment_on[name][-1], old[name][-1], rtol=0, atol=1e-8)
