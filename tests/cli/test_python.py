"""The Python package, each time in a process of its own."""
import re
from pathlib import Path

import numpy as np
import pytest
from driver import BUSY, ROOT, python, read, run


def test_a_run_equals_the_programs():
    python("filmwave.run(None, CASE).h.values.tofile('h.bin')", ranks=2)
    np.testing.assert_array_equal(np.fromfile("h.bin"), run("a.nc", *BUSY)["h"].ravel())


def test_a_python_gas_equals_the_formula_and_arrays_outlive_the_solver():
    run("a.nc", *BUSY, "gas.shear_x=0.05*sin(x/4-t)", "time.step=0.01", "time.end=1.5",
        "output.probes=", "output.statistics_from=")
    python("""
        film = filmwave.Solver(None, {**CASE, "time.step": 0.01})
        start, copy = film.h, film.h.copy()
        film.set_gas(shear_x=lambda x, z, t: 0.05 * np.sin(x / 4 - t))
        film.advance(1.5)
        h = film.h
        film.close()
        h.tofile("h.bin")
        assert (start == copy).all() and h.shape == (len(film.z), len(film.x))
        pytest.raises(filmwave.BadInput, film.advance, 2)
        with pytest.raises(ValueError, match="did you mean film.delta"):
            filmwave.Solver(None, {"film.dleta": 1})
        """)
    np.testing.assert_allclose(np.fromfile("h.bin"), read("a.nc")["h"][-1].ravel(), atol=1e-12)


def test_an_exception_or_ctrl_c_on_one_rank_stops_all():
    python("""
        import os, signal, threading
        film = filmwave.Solver(None, CASE)
        first = os.environ["OMPI_COMM_WORLD_RANK"] == "0"
        film.set_gas(pressure=lambda x, z, t: 0 * x + 0 / (t < 1 or not first))
        pytest.raises(ZeroDivisionError if first else filmwave.Stopped, film.advance, 3)
        assert 0.5 < film.time < 1 and np.isfinite(film.h).all()
        film.set_gas()
        film.advance(3)
        if first:
            threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        pytest.raises(KeyboardInterrupt if first else filmwave.Stopped, film.advance, 1e9)
        film.advance(film.time + 1)
        """, ranks=2)


def test_feedback_damps_the_waves_and_the_old_plot_package_imports():
    printed = python(f"""
        import runpy, sys
        runpy.run_path("{ROOT}/jobs/example/damp_waves.py", run_name="__main__")
        sys.path.append("{ROOT}/io/plot")
        from filmwave_plot.maps import surface
        """)
    free, damped = (float(line.split()[-2]) for line in printed.splitlines())
    assert free > 0.3 and damped < 1e-3


def test_the_library_in_the_strips_frame_and_a_gas_function_after_it():
    case = {"film.delta": 76, "film.h0": 0.2, "grid.length_x": 600, "grid.cells_x": 1500,
            "inlet.frequency": 0.05, "inlet.amplitude": 0.05, "time.end": 200}
    words = [f"{key}={value}" for key, value in case.items()]
    python(f"""
        film = filmwave.Solver(None, {case!r})
        film.advance(100)
        film.h.tofile("before.bin")
        film.set_gas(shear_x=lambda x, z, t: 0 * x)
        film.advance(200)
        film.h.tofile("after.bin")
        demanded = filmwave.Solver(None, {{**{case!r}, "grid.frame": "strip"}})
        with pytest.raises(filmwave.BadInput, match="fixed frame"):
            demanded.set_gas(shear_x=lambda x, z, t: 0 * x)
        """)
    h = run("a.nc", *words, "grid.frame=strip", "output.every=100")["h"][:, 0]
    np.testing.assert_array_equal(np.fromfile("before.bin"), h[1])
    np.testing.assert_allclose(np.fromfile("after.bin"), h[2], atol=2e-4)


def test_a_solver_takes_the_fixed_frames_cells_when_filmwave_chooses():
    case = {"film.delta": 76, "film.h0": 0.2, "grid.length_x": 600, "inlet.frequency": 0.05,
            "inlet.amplitude": 0.05, "time.end": 20}
    words = [f"{key}={value}" for key, value in case.items()]
    python(f"""
        film = filmwave.Solver(None, {case!r})
        film.advance(20)
        film.h.tofile("h.bin")
        """)
    fixed = run("a.nc", *words, "grid.frame=fixed")["h"][-1, 0]
    np.testing.assert_array_equal(np.fromfile("h.bin"), fixed)
    assert len(run("b.nc", *words)["x"]) < len(fixed)


def test_the_example_controller_calms_the_film_in_worker_processes():
    printed = python(f"""
        import subprocess, sys
        subprocess.run([sys.executable, "{ROOT}/jobs/example/film_env.py"], check=True)
        """)
    free, calmed = (float(line.split()[-1]) for line in printed.splitlines())
    assert free > 0.15 and calmed < free / 3 and Path("film_env.png").stat().st_size > 10000


def test_the_example_passes_gymnasiums_checker():
    pytest.importorskip("gymnasium", reason="no gymnasium; tests/other-python has it")
    python(f"""
        import sys, warnings
        from gymnasium.utils.env_checker import check_env
        sys.path.append("{ROOT}/jobs/example")
        from film_env import FilmEnv
        warnings.simplefilter("error")
        check_env(FilmEnv(), skip_render_check=True)
        """)


def test_the_manuals_examples_run():
    Path("jobs").symlink_to(ROOT / "jobs")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    pushed, free = map(float, python("\n".join(examples)).splitlines()[-1].split())
    assert pushed != free and Path("waves.png").exists()
