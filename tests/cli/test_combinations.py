"""Seeded random combinations of features. FILMWAVE_SEEDS asks for more of them."""
import os
import random
from pathlib import Path

import numpy as np
import pytest
from driver import assert_same_bits, report, run

SEEDS = range(int(os.environ.get("FILMWAVE_SEEDS", 12)))
END = 3


def any_case(draw, spanwise):
    """Overrides for a film that varies along z only if `spanwise`."""
    def some(*choices, chance=0.5):
        return [draw.choice(choices)] if draw.random() < chance else []

    across = "*(1+0.3*cos(2*pi*z/6))" if spanwise else ""
    paper = draw.random() < 0.2
    drive = draw.choice(["inlet", "inlet", "periodic", "jet"])
    case = ["film.epsilon=0.2", "grid.length_x=30", "output.every=1",
            f"film.delta={draw.choice([10, 30] if paper or drive == 'jet' else [0.05, 10, 30])}",
            *some("output.statistics_from=1"), *some("output.probes=7, 19.3"),
            *some("output.precision=single", "output.fields=h qx qz wall_shear", chance=0.2),
            *some("time.max_step=0.02", "time.cfl=0.5", chance=0.2)]
    if paper:
        case += [f"scheme.name={draw.choice(['blended', 'lax-friedrichs'])}"]
    else:
        case += some("film.model=weighted")
    case += (some("grid.spacing_x=0.35+0.1*cos(2*pi*x/30)", chance=0.4 * (not paper))
             or [f"grid.cells_x={draw.randint(60, 110)}"])
    if drive == "jet":
        motion = draw.choice(["", "+0.3*sin(2*t)"])
        return case + [f"jet.position=12{motion}", "jet.half_width=3", "jet.peak_shear=1",
                       f"jet.peak_pressure=20*(1+0.1*(t>1.3)){across}",
                       f"jet.profile={draw.choice(['near', 'automatic'])}"]
    case += [f"boundary.x={drive}", "film.h0=0.4", *some("film.configuration=falling", chance=0.3),
             *some("film.angle=70", "film.angle=110", chance=0.3),
             *some(f"gas.shear_x=0.2*sin(2*pi*x/30)*(t>0.7&&t<1.9){across}",
                   f"gas.pressure=0.5*cos(2*pi*x/30-t){across}", "gas.file=gas.csv", chance=0.7)]
    if drive == "periodic" or draw.random() < 0.5:
        case += [f"initial.h=0.4+0.03*sin(4*pi*x/30){across}"]
    if drive == "inlet":
        case += ["inlet.frequency=0.2", "inlet.amplitude=0.1", f"inlet.shape=1{across}",
                 *some("inlet.perturb=both", "inlet.perturb=thickness"),
                 *some("inlet.file=inlet.csv", chance=0.3),
                 *some("inlet.noise=0.03", chance=0.5 * spanwise)]
    return case


def any_strip(draw):
    return ["grid.length_z=6", f"grid.cells_z={draw.randint(12, 20)}",
            f"boundary.z={draw.choice(['periodic', 'wall', 'open'])}"]


@pytest.fixture(autouse=True)
def input_files():
    Path("inlet.csv").write_text("time,signal\n0,0\n0.8,0.05\n2.1,-0.02\n3,0\n")
    Path("gas.csv").write_text("time,x,shear_x\n" + "".join(
        f"{t},{x},{0.1 * t * np.sin(2 * np.pi * x / 30)}\n"
        for t in (0, 1.4, 3) for x in range(31)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_same_bits_on_other_ranks_and_kernels_and_across_a_restart(seed):
    draw = random.Random(seed)
    spanwise = draw.random() < 0.75
    case = any_case(draw, spanwise) + (any_strip(draw) if spanwise else [])
    whole = run("whole.nc", *case, f"time.end={END}")
    assert whole["h"][-1].std() > 1e-4
    for end, resume in ((draw.randint(1, END - 1), []), (END, ["--resume"])):
        along, across = draw.randint(1, 3), draw.randint(1, 2) if spanwise else 1
        parts = run("parts.nc", *case, f"time.end={end}", f"grid.ranks_x={along}",
                    f"grid.ranks_z={across}", *resume, ranks=along * across,
                    env={**os.environ, "FILMWAVE_SIMD": draw.choice(["", "scalar"])})
    assert_same_bits(parts, whole)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_film_that_is_uniform_along_z_is_the_2d_one(seed):
    draw = random.Random(seed)
    case, strip = [*any_case(draw, False), f"time.end={END}"], any_strip(draw)
    step = report("check", *case, *strip, "time.max_step=", "--cell-rate", "1e7")["first_step"]
    case += ["time.max_step=", f"time.step={min(step / 3, 0.02)}"]
    flat, wide = run("flat.nc", *case), run("wide.nc", *case, *strip)
    rounding = 1e-6 if "output.precision=single" in case else 1e-11
    for name in ("h", "qx"):
        np.testing.assert_allclose(wide[name] - flat[name], 0, atol=rounding, err_msg=name)
    np.testing.assert_allclose(wide["qz"], 0, atol=rounding)
