import math

import numpy as np
import pytest
from driver import CASES, assert_same_bits, call, refusal, report, run, write_netcdf

ZINC = CASES / "wiping-steady.ini"
BOX = ["film.delta=10", "grid.length_x=80", "grid.cells_x=400"]
JET = ["jet.position=40", "jet.half_width=3", "jet.peak_pressure=30", "jet.peak_shear=1"]
WAVY = [*BOX, *JET, "grid.cells_x=200", "grid.cells_z=13", "grid.length_z=12", "time.end=4",
        "output.every=2", "jet.position=40+0.5*sin(pi*t/2+2*pi*z/12)"]


def coating(*words):
    run("a.nc", *words, "--overwrite")
    return report("analyze", "a.nc")["coating_mean"]


def test_flow_rates():
    assert report("wipe", *JET)["flow_rate"] == pytest.approx(-0.19955, rel=2e-3)
    assert coating(*BOX, *JET, "time.end=600") == pytest.approx(0.19409, rel=2e-3)
    zinc = report("wipe", ZINC)
    assert (zinc["flow_rate"], zinc["coating_thickness"]) == pytest.approx(
        (-0.05582, 12.09e-6), rel=2e-3)
    assert coating(ZINC, "film.model=integral") == pytest.approx(0.05434, rel=2e-3)
    assert report("wipe", "film.delta=10")["flow_rate"] == pytest.approx(-2 / 3, rel=1e-14)


def test_the_full_model_tends_to_the_knife_model():
    gaps = []
    for delta, scale in ((10, 1), (3, 2), (1, 4)):  # the pressure gradient stays the same
        case = [*JET, f"film.delta={delta}", f"jet.half_width={3 * scale}", "grid.cells_x=400",
                f"jet.peak_pressure={30 * scale}", f"jet.position={40 * scale}",
                f"grid.length_x={80 * scale}", f"time.end={200 * scale}"]
        gaps.append(abs(coating(*case) / report("wipe", *case)["flow_rate"] + 1))
    assert gaps[0] > 3 * gaps[1] > 9 * gaps[2], gaps


@pytest.mark.parametrize("standoff", ["15mm", "7mm"])
def test_the_inverse_round_trips(standoff):
    case = ["wipe", ZINC, f"jet.standoff={standoff}"]
    for wanted, name in (("9um", "coating_um"), ("90 g/m2", "coating_weight")):
        pressure = report(*case, "jet.nozzle_pressure=", "--coating", wanted)["nozzle_pressure_si"]
        found = report(*case, f"jet.nozzle_pressure={pressure} Pa")
        assert found[name] == pytest.approx(9 if name == "coating_um" else 90, rel=1e-9)
    assert "no pressure" in refusal(*case, "--coating", "1mm")


def test_the_near_field_fit_and_its_range():
    found = report("wipe", ZINC, "jet.standoff=6mm", "jet.profile=near")  # five slots
    assert found["profile"] == "near" and "warnings" not in found
    assert [found[f"{name}_si"] for name in ("peak_pressure", "half_width", "peak_shear")] == \
        pytest.approx([20096, 1.22232e-3, 60])
    assert "outside the range" in call("wipe", ZINC, "jet.standoff=6mm", "jet.profile=far").stderr


def test_jet_formulas_and_file_give_one_answer():
    run("start.nc", *WAVY, "time.end=0")
    case = [*WAVY, "initial.file=start.nc", "time.step=0.01", "time.end=6"]
    as_jet = run("jet.nc", *case)["h"][-1]
    case += ["film.h0=0.2", "boundary.x=open", *(word.split("=")[0] + "=" for word in JET)]
    s = "((x-40-0.5*sin(pi*t/2+2*pi*z/12))/3)"
    m = f"max(-5,min(5,{s}))"
    formulas = [f"gas.pressure=30*exp(-0.693*{s}^2)",
                f"gas.shear_x=(erf(0.833*{m})-0.2*{m}*exp(-0.693*{m}^2))*5/max(5,abs({s}))"]
    clear = np.s_[:, :170]  # only a jet's run-back is known past the lower end
    np.testing.assert_allclose(run("formulas.nc", *case, *formulas)["h"][-1][clear], as_jet[clear],
                               atol=1e-6)

    axes = {"time": np.arange(200) / 50, "z": np.linspace(0, 12, 37), "x": np.linspace(0, 80, 321)}
    t, z, x = np.meshgrid(*axes.values(), indexing="ij")
    s = (x - 40 - 0.5 * np.sin(np.pi * t / 2 + 2 * np.pi * z / 12)) / 3
    m = np.clip(s, -5, 5)
    shear = (np.vectorize(math.erf)(0.833 * m) - 0.2 * m * np.exp(-0.693 * m * m))
    write_netcdf("gas.nc", axes, {"pressure": (tuple(axes), 30 * np.exp(-0.693 * s * s)),
                                  "shear_x": (tuple(axes), shear * 5 / np.maximum(5, abs(s)))})
    assert "gas.period" in refusal("run", *case, "gas.file=gas.nc")
    case += ["gas.file=gas.nc", "gas.period=4"]
    as_file = run("file.nc", *case)
    np.testing.assert_allclose(as_file["h"][-1][clear], as_jet[clear], rtol=1e-3)
    run("split.nc", *case, "time.end=2", ranks=4)
    assert_same_bits(run("split.nc", *case, "--resume", ranks=3), as_file)


def test_a_gas_file_in_plant_units():
    x = np.linspace(0, 70, 500)
    write_netcdf("gas.nc", {"x": x}, {"p": (("x",), 0.5 * np.sin(x / 9)),
                                      "tau_x": (("x",), 0.1 * x)},
                 {"x": "mm", "p": "mbar", "tau_x": "Pa"})
    case = ["fluid.name=zinc", "film.speed=1 m/s", "film.h0=40um", "grid.length_x=70mm",
            "grid.cells_x=100", "time.end=5"]
    formulas = ["gas.pressure=50*sin(x*scale_x/0.009) Pa", "gas.shear_x=100*x*scale_x Pa"]
    np.testing.assert_allclose(run("a.nc", *case, "gas.file=gas.nc")["h"],
                               run("b.nc", *case, *formulas)["h"], rtol=1e-6)


def test_a_uniform_jet_in_3d_equals_2d():
    case = [*WAVY, "jet.position=40+0.5*sin(t)", "time.step=0.01"]
    flat = run("flat.nc", *case, "grid.cells_z=1")["h"]
    np.testing.assert_allclose(run("wide.nc", *case)["h"] - flat, 0, atol=1e-13)


def test_any_ranks_and_a_restart():
    run("a.nc", *WAVY, "time.end=2", ranks=3)
    assert_same_bits(run("a.nc", *WAVY, "--resume", "grid.ranks_z=2", ranks=4), run("b.nc", *WAVY))


def test_the_ripple_of_an_oscillating_jet():
    result = run("a.nc", CASES / "wiping-oscillating.ini")
    found = report("analyze", "a.nc")
    assert found["ripple_wavelength_si"] == pytest.approx(0.01, rel=0.1)  # 1 m/s over 100 Hz
    assert found["ripple_amplitude"] == pytest.approx(np.ptp(result["h"][-1, 0, 16:130]) / 2, 0.05)


def test_a_ripple_that_is_sharper_than_the_records_does_not_bias_the_coating():
    def coating(per_period, position):
        call("run", "film.delta=10", f"jet.position={position}", "jet.half_width=3",
             "jet.peak_shear=1", "jet.peak_pressure=60-45*exp(-200*sin(pi*t/140)^2)",
             "time.end=700", f"output.every=140/{per_period}", "output.file=a.nc", "--overwrite")
        found = report("analyze", "a.nc")
        return found["coating_mean"], "records miss" in str(found)

    fine, warned = coating(280, 70)
    assert not warned
    assert coating(7, 70) == (pytest.approx(fine, rel=2e-3), False)
    assert coating(7, 30)[1]
