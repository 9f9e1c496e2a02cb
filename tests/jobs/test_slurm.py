import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from driver import PATIENCE

ISOLATED = ["unshare", "--net", "--pid", "--mount-proc", "--kill-child"]


def test_the_batch_scripts_on_a_private_slurm():
    for tool in ("slurmctld", "slurmd", "sbatch", "munged", "mungekey", "ip", "unshare"):
        if not shutil.which(tool):
            pytest.skip(f"a private SLURM needs {tool}")
    if os.geteuid() != 0 or subprocess.run([*ISOLATED, "true"]).returncode != 0:
        pytest.skip("a private SLURM needs root, and namespaces of its own")
    here = Path(__file__).parent
    done = subprocess.run([*ISOLATED, sys.executable, here / "private_slurm.py", sys.executable,
                           "-m", "pytest", "-q", "-p", "no:cacheprovider",
                           here / "slurm_scenarios.py"], timeout=2 * PATIENCE)
    assert done.returncode == 0
