"""The manual's walkthroughs, as they are written."""
import csv
import os
import re
import subprocess
from pathlib import Path

import pytest
from driver import PATIENCE, PROGRAM, ROOT, report

# The production campaign takes minutes at its own width, and its figures do not depend on that.
WIDTHS = "length_z = 0.2 m", f"length_z = {os.environ.get('FILMWAVE_WIDTH', '0.05 m')}"


def test_every_command_runs_from_an_installation():
    subprocess.run(["cmake", "--install", Path(PROGRAM).parent, "--prefix", Path.cwd() / "prefix"],
                   check=True, capture_output=True)
    script = "".join(re.findall(r"```sh\n(.*?)```", (ROOT / "docs/walkthroughs.md").read_text(),
                                re.DOTALL))
    script = script.replace(*WIDTHS)
    done = subprocess.run(
        ["bash", "-eu", "-c", script], text=True,
        capture_output=True, timeout=PATIENCE,
        env={**os.environ, "PATH": f"{Path.cwd()}/prefix/bin:{os.environ['PATH']}",
             "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1",
             "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"})
    assert done.returncode == 0, done.stderr
    for name in ("chart.png", "fitted.png", "response.png", "calibrated-coating.png",
                 "rig-probes.png", "request/scaling.png", "waviness.png", "wavenumbers.png"):
        assert Path(name).stat().st_size > 10000
    assert report("analyze", "rig.nc")["dominant_frequency_si"] == pytest.approx(9.95, rel=0.03)
    with open("response.csv") as file:
        worst = max(csv.DictReader(file), key=lambda row: float(row["ripple_amplitude [nm]"]))
    assert abs(float(worst["frequency [Hz]"]) - 70) <= 5
    assert 1e9 * report("analyze", "calibrated.nc")["ripple_amplitude_si"] == pytest.approx(
        float(worst["ripple_amplitude [nm]"]), rel=0.02)
    assert report("wipe", "calibrated.ini", "--full", "--table", "coils.csv")["scatter"] < 0.025
    with open("chart.csv") as steady, open("line/summary.csv") as runs:
        weights = [[float(row["coating_weight [g/m2]"]) for row in csv.DictReader(file)]
                   for file in (steady, runs)]
    assert weights[0] == pytest.approx(weights[1], rel=0.01) and len(weights[0]) == 4
    shipped = (ROOT / "jobs/campaigns/waviness.ini").read_text()
    assert Path("waviness.ini").read_text() in shipped.replace(*WIDTHS)
    with open("waviness/ensemble.csv") as file:
        thin, thick = ([float(row[f"waviness_wa{part} [m]"]) for part in ("_1", "_5", "_error_5")]
                       for row in csv.DictReader(file))
    assert thick[0] / thin[0] == pytest.approx(3, rel=0.1) and 0 < thick[2] < 0.03 * thick[1]
    assert thick[1] / thick[0] == pytest.approx(0.5, rel=0.1) and thin[1] / thin[0] > 0.85
