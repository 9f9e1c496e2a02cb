"""The manual's walkthroughs, as they are written."""
import csv
import os
import re
import subprocess
from pathlib import Path

import pytest
from driver import PATIENCE, PROGRAM, ROOT, report


def test_every_command_runs():
    script = "".join(re.findall(r"```sh\n(.*?)```", (ROOT / "docs/walkthroughs.md").read_text(),
                                re.DOTALL))
    done = subprocess.run(
        ["bash", "-eu", "-c", script.replace("benchmarks/", f"{ROOT}/benchmarks/")], text=True,
        capture_output=True, timeout=PATIENCE,
        env={**os.environ, "PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}",
             "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1",
             "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"})
    assert done.returncode == 0, done.stderr
    for name in ("chart.png", "line-coating.png", "rig-probes.png"):
        assert Path(name).stat().st_size > 10000
    assert report("analyze", "rig.nc")["dominant_frequency_si"] == pytest.approx(9.95, rel=0.03)
    with open("chart.csv") as steady, open("line/summary.csv") as runs:
        weights = [[float(row["coating_weight [g/m2]"]) for row in csv.DictReader(file)]
                   for file in (steady, runs)]
    assert weights[0] == pytest.approx(weights[1], rel=0.01) and len(weights[0]) == 4
