import fcntl
import os
from pathlib import Path

import driver
import pytest


@pytest.fixture(autouse=True, scope="session")
def on_a_core_of_its_own():
    """Beside other tests, a rank that waits for one on a busy core would waste its own."""
    for core in sorted(os.sched_getaffinity(0)) if "FILMWAVE_ONE_CORE" in os.environ else ():
        with open(Path(driver.PROGRAM).with_name(f"core-{core}.lock"), "w") as claim:
            try:
                fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                continue
            os.sched_setaffinity(0, {core})
            yield
            return
    yield


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    while driver.STARTED:
        process = driver.STARTED.pop()
        if process.poll() is None:
            driver.kill(process)
