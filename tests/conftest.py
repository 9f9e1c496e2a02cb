import driver
import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    while driver.STARTED:
        process = driver.STARTED.pop()
        if process.poll() is None:
            driver.kill(process)
