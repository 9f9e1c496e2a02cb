import csv
import subprocess
from pathlib import Path

import pytest
from driver import PATIENCE, PROGRAM, ROOT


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
