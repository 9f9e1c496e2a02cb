import csv
import subprocess
from pathlib import Path

import pytest
from driver import PATIENCE, PROGRAM, ROOT, refusal, report


def test_a_local_study_gives_a_consistent_table(monkeypatch):
    monkeypatch.setenv("FILMWAVE", PROGRAM)
    subprocess.run([ROOT / "benchmarks/scaling", "strong", "--ranks", "1,2", "--cells", "128x32",
                    "--steps", "20", "--repeats", "2", "--output", "."], check=True,
                   timeout=PATIENCE)
    with open("scaling.csv") as file:
        one, two = ({key: float(value) for key, value in row.items() if key != "study"}
                    for row in csv.DictReader(file))
    assert (two["ranks_x"] * two["ranks_z"], two["cells"], two["steps"]) == (2, 4096, 20)
    assert two["efficiency"] == pytest.approx(one["median_seconds"] / two["median_seconds"] / 2,
                                              rel=1e-4)
    parts = sum(two[f"{part}_seconds"] for part in ("kernel", "exchange", "reduction"))
    assert parts == pytest.approx(two["median_seconds"], rel=1e-4)
    assert Path("scaling.png").exists()


CASE = """[film]
speed = 2 m/s
h0 = 30 um
[fluid]
name = zinc
[inlet]
noise = 0.02
noise_frequency = 200 Hz
noise_wavelength = 20 mm
[grid]
length_x = 0.5 m
length_z = 40 mm
cells_z = automatic
[time]
end = 60 s
"""


def test_a_users_case_is_timed_for_long_enough_and_costed_whole():
    Path("my case.ini").write_text(CASE)
    rows = report("scaling", "strong", "my case.ini", "--ranks", "1 2", "--repeats", 1)["rows"]
    said = report("check", "my case.ini", "--cell-rate", "1e7")
    for row in rows:
        assert row["cells"] == said["cells"] and 10 <= row["steps"] < said["steps"]
        assert row["core_hours"] == pytest.approx(
            row["ranks"] * said["cell_steps"] / row["cell_steps_per_second"] / 3600, rel=0.1)
    assert sorted(path.name for path in Path("results/strong").iterdir()) == [
        "ranks-1.txt", "ranks-2.txt", "scaling.csv", "scaling.png"]


def test_a_weak_study_widens_a_campaigns_costliest_member():
    Path("a.ini").write_text(CASE)
    words = ["a.ini", "sweep.film.h0=20um,40um", "sweep.inlet.seed=1,2,3"]
    one, two = report("scaling", "weak", *words, "--ranks", "1,2", "--steps", 3, "--repeats",
                      1)["rows"]
    assert two["cells"] == 2 * one["cells"] and two["steps"] == 3
    work = report("check", *words, "--cell-rate", "1e7")["total_cell_steps"]
    assert one["run_hours"] == pytest.approx(work / one["cell_steps_per_second"] / 3600, rel=0.1)


@pytest.mark.parametrize("words, said", [
    (["medium"], "strong or weak"), (["strong", "--ranks", "1,x"], "--ranks"),
    (["strong", "--steps", "0"], "--steps"), (["weak", "--cells", "12"], "--cells"),
    (["strong", "missing.ini"], "missing.ini"), (["strong", "--only", "bogus"], "--only"),
    (["strong", "--cells", "8x8", "--ranks", "1,100"], "100 ranks cannot")])
def test_a_bad_study_is_refused_before_any_run(words, said):
    assert said in refusal("scaling", *words) and not Path("results").exists()
