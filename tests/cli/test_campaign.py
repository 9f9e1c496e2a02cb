import csv
import os
import signal
from pathlib import Path

import pytest
import xarray
from driver import (PATIENCE, SMALL, assert_same_bits, attribute, call, kill, ranks_of, read,
                    refusal, report, run, start, wait_for)

CASE = """[constants]
size = 0.1
[sweep]
film.h0 = 0.1:0.1:0.3
size = 0.05, 0.1
inlet.seed = 1, 2
[film]
delta = 76
[inlet]
frequency = 0.1
amplitude = size
noise = 0.01
[grid]
length_x = 60
cells_x = 300
[time]
end = 90
[output]
statistics_from = 70
"""
SLOW = ["grid.cells_x=900", "checkpoint.every=0.02"]


@pytest.fixture(autouse=True)
def case_file(in_scratch_folder):
    Path("c.ini").write_text(CASE)


def summary(folder="c"):
    with open(f"{folder}/summary.csv", newline="") as file:
        return list(csv.DictReader(file))


def done():
    return len(list(Path("c").glob("*.outcome")))


def test_members_equal_runs_alone():
    assert report("check", "c.ini")["members"] == 12
    assert report("campaign", "c.ini", "campaign.ranks_per_member=2", ranks=5)["failed"] == 0
    row = summary()[6]
    overrides = [f"{key}={row[key]}" for key in ("film.h0", "constants.size", "inlet.seed")]
    assert overrides == ["film.h0=0.2", "constants.size=0.1", "inlet.seed=1"]
    assert_same_bits(read(f"c/{row['file']}"), run("alone.nc", "c.ini", *overrides))
    rate = report("analyze", "alone.nc")["decay_rate"]
    assert float(row["decay_rate"]) == pytest.approx(rate, rel=1e-11)
    with xarray.open_dataset("c/summary.nc") as table:
        member = table.sel({"film.h0": 0.2, "constants.size": 0.1, "inlet.seed": 1})
        assert (member.decay_rate, member.status) == (rate, "finished")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    (folder / "c.ini").write_text(CASE)
    call("campaign", "c.ini", SLOW[0], cwd=folder)
    return summary(folder / "c")


def block_last_member(members):
    """Writing its outcome waits for a reader of this pipe, so the campaign cannot end."""
    os.mkdir("c")
    last = min(reversed(members), key=lambda row: float(row["cell_steps"]))
    os.mkfifo(f"c/{last['file']}.outcome.partial")


def unblock():
    for path in Path("c").glob("*.outcome.partial"):
        path.unlink()


@pytest.mark.parametrize("ranks", [1, 2, 5])
def test_killed_half_way_and_resumed(ranks, unbroken):
    block_last_member(unbroken)
    process = start("campaign", "c.ini", *SLOW, ranks=ranks)
    wait_for(lambda: done() >= 5)
    kill(process)
    finished = done()
    assert finished < 12
    unblock()
    assert report("campaign", "c.ini", *SLOW, "--resume", ranks=ranks)["skipped"] == finished
    assert summary() == unbroken


def test_a_signal_to_one_rank_stops_the_campaign(unbroken):
    """At first the members have no end in reach."""
    process = start("campaign", "c.ini", *SLOW, "time.end=1e7", ranks=3)
    wait_for(lambda: len(list(Path("c").glob("*.nc"))) == 3)
    os.kill(ranks_of(process)[-1], signal.SIGUSR1)
    process.communicate(timeout=PATIENCE)
    assert process.returncode == 85 and "pending" in {row["status"] for row in summary()}
    stopped = list(Path("c").glob("*.checkpoint"))
    end = max(90, *(1 + int(attribute(path, "time")) for path in stopped))
    assert len(stopped) == 3
    call("campaign", "c.ini", *SLOW, f"time.end={end}", "--resume", ranks=2)
    if end > 90:
        call("campaign", "c.ini", SLOW[0], f"time.end={end}", "campaign.directory=whole", ranks=2)
    assert summary() == (summary("whole") if end > 90 else unbroken)


def test_shards_and_added_values_rerun_nothing():
    assert report("campaign", "c.ini", "--shard", "1/2")["summary_written"] is False
    assert report("campaign", "c.ini", "--shard", "0/2")["members"] == 6
    before = {row["file"]: Path("c", row["file"]).stat().st_mtime_ns for row in summary()}
    assert "--resume" in refusal("campaign", "c.ini")
    assert "film.delta" in refusal("campaign", "c.ini", "film.delta=70", "--resume", ranks=2)
    found = report("campaign", "c.ini", "sweep.film.h0=0.30, 0.15, 0.2, 1e-1", "--resume", ranks=2)
    assert (found["members"], found["skipped"]) == (16, 12)
    assert before == {name: Path("c", name).stat().st_mtime_ns for name in before}


def test_a_member_that_breaks_down_is_recorded():
    words = ["campaign", *SMALL, "time.end=200", "initial.h=h0+0.01*sin(x)",
             "sweep.time.step=0.1, 1.9, 0.2"]
    for again in ([], ["--resume"]):
        assert report(*words, *again, ranks=2, expect=3)["failed"] == 1
        assert [r["status"] for r in summary("filmwave")] == ["finished", "failed", "finished"]


def test_text_stays_text():
    call("campaign", *SMALL, 'sweep.gas.pressure=-sin(x)/9, "min(x, 1)", 0', "sweep.k=-1.0")
    rows = summary("filmwave")
    assert [row["gas.pressure"] for row in rows] == ["'-sin(x)/9", "min(x, 1)", "0"]
    assert all(r["constants.k"] == "-1" and Path("filmwave", r["file"]).exists() for r in rows)


@pytest.mark.parametrize("values, words", [
    ("0.1, -1", "film.h0=-1"), ("0,1, 0,2", "decimal comma"), ("0.1, 0.10", "twice"),
    ("0.3:0.1:0.1", "never get"), ("1:1e-9:2", "limit"),
    ("40, 50 um, 1 mm", "every value its unit"),
])
def test_every_member_is_validated_first(values, words):
    assert words in refusal("campaign", "c.ini", f"sweep.film.h0={values}", ranks=2)
    assert not Path("c").exists()


def test_a_huge_sweep_says_its_size_and_stops_on_a_signal():
    process = start("campaign", *SMALL, "sweep.a=1:1:1000", "sweep.b=1:1:1000")
    assert "1000000 members" in process.stderr.readline()
    process.terminate()
    assert "none has run" in process.communicate(timeout=PATIENCE)[1] and process.returncode == 85
