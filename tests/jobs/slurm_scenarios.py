"""The shipped batch scripts, unchanged. test_slurm.py runs these inside a private SLURM."""
import csv
import os
import subprocess
import time
from pathlib import Path

import pytest
from driver import (BUSY, PATIENCE, PROGRAM, ROOT, SMALL, assert_same_bits, attribute, call, read,
                    run, wait_for)

assert os.environ.get("FILMWAVE_PRIVATE_SLURM"), "these must never meet a machine's own SLURM"
ENDLESS = [*BUSY, "time.end=1e6", "output.every=", "output.probes=", "output.file=a.nc"]


def output_of(*words):
    return subprocess.check_output([*map(str, words)], text=True, timeout=PATIENCE).strip()


def submit(*words):
    return output_of(ROOT / "jobs/slurm/submit", "--parsable", *words)


def logs():
    return "".join(path.read_text() for path in Path().glob("slurm-*.out"))


def wait_for_all_jobs():
    deadline = time.monotonic() + PATIENCE
    while output_of("squeue", "--noheader"):
        assert time.monotonic() < deadline, logs()
        time.sleep(0.2)


def facts(job):
    return set(output_of("scontrol", "show", "job", job).split())


@pytest.fixture(autouse=True)
def empty_queue():
    yield
    output_of("scancel", "--user=root")


def test_a_two_node_run_equals_one_rank():
    job = output_of("sbatch", "--parsable", "--nodes=2", "--ntasks=4",
                    ROOT / "jobs/slurm/run.sbatch", *BUSY, "output.file=two nodes; $x.nc")
    wait_for_all_jobs()
    assert {"JobState=COMPLETED", "NumNodes=2"} <= facts(job), logs()
    assert attribute("two nodes; $x.nc", "ranks_x") * attribute("two nodes; $x.nc", "ranks_z") == 4
    assert_same_bits(read("two nodes; $x.nc"), run("one.nc", *BUSY))


def test_open_mpis_own_io_layer_needs_no_shared_memory_between_nodes(monkeypatch):
    monkeypatch.setenv("OMPI_MCA_io", "ompio")
    case = [*BUSY, "output.stations=5"]
    job = submit("--nodes=2", "--ntasks=4", "run", *case, "output.file=a.nc")
    wait_for_all_jobs()
    assert "JobState=COMPLETED" in facts(job), logs()
    assert_same_bits(read("a.nc"), run("one.nc", *case))


def test_a_signalled_run_requeues_and_equals_the_unbroken_one():
    """The first leg has no end in reach. The case gets one while the job waits for its second."""
    endless = [word for word in ENDLESS if not word.startswith("time.end")]
    Path("case.ini").write_text("[time]\nend = 1e6\n")
    job = submit("--nodes=2", "run", "case.ini", *endless)
    wait_for(Path("a.nc").exists)
    output_of("scontrol", "update", "PartitionName=p", "State=DOWN")
    output_of("scancel", "--batch", "--signal=USR1", job)  # what --signal=B:USR1 does
    wait_for(lambda: "JobState=PENDING" in facts(job))
    Path("case.ini").write_text(f"[time]\nend = {attribute('a.nc', 'time_reached') + 2:.0f}\n")
    output_of("scontrol", "update", "PartitionName=p", "State=UP")
    wait_for_all_jobs()
    assert {"JobState=COMPLETED", "Restarts=1"} <= facts(job), logs()
    assert 0 < attribute("a.nc", "steps_taken") < attribute("a.nc", "steps")
    assert_same_bits(read("a.nc"), run("whole.nc", "case.ini", *endless))


def test_failed_and_cancelled_jobs_do_not_requeue():
    failed = submit("--no-check", "run", *SMALL, "initial.h=-1")
    cancelled = submit("--ntasks=2", "run", *ENDLESS)
    wait_for(Path("a.nc").exists)
    output_of("scancel", cancelled)
    wait_for_all_jobs()
    assert {"JobState=FAILED", "ExitCode=2:0", "Restarts=0"} <= facts(failed)
    assert {"JobState=CANCELLED", "Restarts=0"} <= facts(cancelled)
    assert attribute("a.nc", "status") == "stopped"


def test_campaigns_give_the_full_summary():
    case = [*BUSY, "sweep.inlet.seed=1:1:7"]
    submit("--array=1-3", "array", *case, "campaign.directory=array")
    submit("--nodes=2", "--ntasks=3", "campaign", *case, "campaign.directory=job")
    wait_for_all_jobs()
    call("campaign", *case, "campaign.directory=alone")
    whole = Path("alone/summary.csv").read_text()
    assert whole.count("finished") == 7
    assert Path("array/summary.csv").read_text() == Path("job/summary.csv").read_text() == whole


def test_a_scaling_study_gives_its_table():
    output_of(ROOT / "benchmarks/scaling", "weak", "--slurm", "--ranks", "1 2", "--cells", "64x32",
              "--steps", 20, "--repeats", 2, "--output", "my study")
    wait_for_all_jobs()
    with open("my study/scaling.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["ranks"], row["cells"]) for row in rows] == [("1", "2048"), ("2", "4096")], logs()
    assert float(rows[1]["exchange_seconds"]) > 0 and Path("my study/scaling.png").exists()


def test_plain_srun_is_caught():
    done = subprocess.run(["srun", "--mpi=none", "-n", "3", PROGRAM, "run", *SMALL],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2 and done.stderr.count("--mpi=pmix") == 1
    assert os.listdir() == []
