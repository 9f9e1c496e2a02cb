"""Tables as loggers, oscilloscopes and CFD programs write them."""
import csv
from pathlib import Path

import numpy as np
import pytest
from driver import call, read, refusal, report

X = np.linspace(0, 70, 281)  # mm
P = 19500 * np.exp(-0.693 * ((X - 30) / 1.25)**2)  # Pa
TAU = 180 * np.tanh((X - 30) / 1.5)
T = np.arange(51) * 0.004  # s
SIGNAL = 4 * np.sin(np.pi * T / 0.1)**2  # per cent
ONE, NOISE = np.ones_like(X), np.random.default_rng(1).uniform(-1, 1, len(X))
WIPE = ["wipe", "fluid.name=zinc", "film.speed=2m/s", "gas.file=gas.txt"]
RIG = ("run film.configuration=falling fluid.name=water film.flow_rate=10e-6m2/s time.end=0.1s "
       "grid.length_x=0.1m grid.cells_x=200 output.units=si inlet.file=log.txt output.file=a.nc "
       "--overwrite").split()


def rows(form, *columns):
    return "".join(form % row + "\n" for row in zip(*columns))


def knife_weight(sheared):
    """In g/m2, from the least flow rate that any x lets pass."""
    x = np.linspace(30, 36, 6001)
    drive = 6500 * 9.81 - 1e3 * np.gradient(19500 * np.exp(-0.693 * ((x - 30) / 1.25)**2), x)
    shear, viscosity = sheared * 180 * np.tanh((x - 30) / 1.5), 6500 * 0.46e-6
    h = (np.sqrt(shear**2 + 8 * viscosity * drive) - shear) / (2 * drive)
    return 6500e3 * (2 * h - (drive * h**3 / 3 + shear * h**2 / 2) / viscosity).min() / 2


SPACED, COMMAS = rows("%g %g %g", X, P / 1e3, TAU), rows("%g,%g,%g", X, P / 1e3, TAU)
HEADINGS = "x [mm],p [kPa],shear_x [Pa]\n"
TWICE = np.repeat(np.arange(len(X)), 2)[1:-1]
GASES = {
    "star": '"Pressure (Pa)","Wall Shear Stress[i] (Pa)","Wall Shear Stress[j] (Pa)","X (m)",'
            '"Y (m)","Z (m)"\n' + rows("%g,%g,0,%g,0.001,%g", P, TAU, X / 1e3, 1e-19 * NOISE),
    "star plot": '"Probe: Position[X] (mm)","Probe: Pressure (kPa)",'
                 '"Probe: Wall Shear Stress[i] (Pa)"\n' + COMMAS,
    "tecplot": 'TITLE = "jet"\nVARIABLES = "X [mm]", "P [kPa]", "tau_x [Pa]"\n'
               'ZONE T="wall", I=281, F=POINT\n' + SPACED,
    "tecplot list": 'TITLE = "jet"\nVARIABLES = "X [mm]"\n"P [kPa]"\n"tau_x [Pa]"\nZONE T="a"\n'
                    " I=281, J=1, K=1, ZONETYPE=Ordered\n DT=(SINGLE SINGLE SINGLE )\n" + SPACED,
    "comsol": "% Model:  jet.mph\n% Date:   Mar 1 2024, 10:00\n% Dimension:  1\n% Nodes:  281\n"
              "% Length unit:  mm\n% x        p (kPa) @ t=0.1     tau_x (N/m^2) @ t=0.1\n" + SPACED,
    "comsol csv": "% Model,jet.mph\n% Nodes,281\n% Length unit,mm\n% x,p (kPa),tau_x (Pa)\n"
                  + COMMAS,
    "cfx": "\n[Name]\nLine 1\n\n[Data]\nX [ mm ], Pressure [ kPa ], Wall Shear X [ Pa ]\n" + COMMAS,
    "fluent": "nodenumber, x-coordinate, y-coordinate, pressure, x-wall-shear\n"
              + rows("%d, %g, 0, %g, %g", 1 + np.arange(len(X)), X / 1e3, P, TAU),
    "fluent plot": '(title "Jet")\n(labels "Position" "Static Pressure")\n\n'
                   '((xy/key/label "strip")\n' + rows("%g\t%g", X / 1e3, P) + ")\n",
    "fluent settings": "# Nozzle pressure [kPa]: 25\n# Slot length (mm): 1500\n# pressure,kPa,25\n"
                       "x-coordinate,pressure,x-wall-shear\n" + rows("%g,%g,%g", X / 1e3, P, TAU),
    "openfoam": "# all in SI units\n# x y z p tau_x\n" + rows("%g 0 0.001 %g %g", X / 1e3, P, TAU),
    "grace": '@    title "jet"\n@    xaxis  label "x (mm)"\n@    yaxis  label "Pressure (kPa)"\n'
             "@TYPE xy\n" + rows("%g %g", X, P / 1e3) + "&\n",
    "numbered": "# Column 1: x [mm]\n# Column 2: pressure [kPa]\n# Column 3: shear_x [Pa]\n"
                + SPACED,
    "labelled": "# Units: mm, kPa, Pa\n# Nozzle: 25 kPa\n# Columns: x p tau_x\n" + SPACED,
    "prose": "# nozzle pressure 250 mbar, x = 30 mm\n# x is in mm, p in kPa and tau in Pa.\n"
             "x,p,tau\n" + COMMAS,
    "definitions": "x: position along the strip (mm)\np unit = kPa\ntau_x units: Pa\n\n"
                   "x,p,tau_x\n" + COMMAS,
    "empty units": HEADINGS + "mm,-,-\n" + COMMAS,
    "stacked": "Position,Static,Wall shear\nx,pressure,x\nmm,kPa,Pa\n" + COMMAS,
    "row names": '"x_mm" "p_kPa" "tau_Pa"\n'
                 + rows('"%d" %g %g %g', 1 + np.arange(len(X)), X, P / 1e3, TAU),
    "wide": ",".join(f"T{k} [K]" for k in range(700)) + "," + HEADINGS
            + rows("%g," + "300.5," * 699 + "%g,%g,%g", 300 + NOISE, X, P / 1e3, TAU),
    "repeated": HEADINGS + rows("%.9g,%g,%g", X[TWICE] + 1e-6 * np.resize(NOISE, len(TWICE)),
                                P[TWICE] / 1e3, TAU[TWICE]),
    "joined": HEADINGS + COMMAS + HEADINGS + COMMAS,
    "rounded grid": "z [mm]," + HEADINGS + "".join(
        rows("%.7g,%.7g,%g,%g", z + 1e-5 * NOISE, X * (1 + 1e-6 * z * NOISE), P / 1e3, TAU)
        for z in (0, 1, 2, 3)),
}


@pytest.mark.parametrize("name", GASES)
def test_a_gas_table_gives_the_right_coating_without_a_word(name):
    Path("gas.txt").write_text(GASES[name])
    found = report(*WIPE)
    assert "warnings" not in found
    assert found["coating_weight"] == pytest.approx(
        knife_weight(name not in ("fluent plot", "grace")), rel=0.003)


@pytest.mark.parametrize("text, said", [
    ("x [mm],p [kPa],Wall Shear Stress: Magnitude (Pa)\n" + COMMAS, "not used: column 3 (Wall"),
    ("x [mm],p (kPa) @ t=1,p (kPa) @ t=2\n" + COMMAS, "not used: column 3"),
    ("# x p tau\n" + SPACED, "without units"),
    ("# Bath: AL-SI\nx,p [kPa],tau [Pa]\n" + COMMAS, "without units"),
    (HEADINGS + rows("%g,%g,%g", X, P / 1e3, -TAU), "points towards the jet"),
    (HEADINGS + rows("%g,%g,%g", X, P / 1e3 + 0.2 * NOISE, TAU), "is noisy"),
    ("# x in mm\n# x in m\nx,p [kPa],tau [Pa]\n" + COMMAS, "without units"),
    (HEADINGS + COMMAS + "Mean,0.7,26\nEnd of data\n", "line 283 ('Mean'), line 284 ('End of"),
], ids=range(8))
def test_what_is_not_read_is_named(text, said):
    Path("gas.txt").write_text(text)
    assert said in str(report(*WIPE)["warnings"])


@pytest.mark.parametrize("text, said", [
    ("x [mm],y [mm],p [Pa]\n" + rows("%g,%g,%g", ONE, X, P), "and in column 2 (y [mm])"),
    ("x [mm],z [mm],p [Pa]\n" + rows("%g,%g,%g", X, NOISE, P), "do not fill a grid"),
    ("x [mm],Cp,Cf\n" + COMMAS, "gas.txt:1: no column is headed pressure, among 'x [mm]', 'Cp'"),
    (HEADINGS + "mm,Pa,Pa\n" + COMMAS, "kPa or Pa"),
    (SPACED, "no line above the numbers"),
    ("x [mm]\tp [Pa]\n" + "".join(f"{4 * x:.0f}\t{p:,.0f}\n" for x, p in zip(X, P)), "thousands"),
    ("# x [mm] p [Pa]\n0 0\n1 5\n# x [mm] p [kPa]\n2 0.5\n", "gas.txt:4: these headings differ"),
    (HEADINGS + COMMAS + "second zone\n" + COMMAS, "gas.txt:283:"),
    (rows("%g" + ",1.5" * 2100, X[:3]), "more than 2000 columns"),
], ids=range(9))
def test_a_refusal_names_the_cause(text, said):
    Path("gas.txt").write_text(text)
    assert said in refusal(*WIPE)


END = "***End_of_Header***\t\n"
LABVIEW = ("LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDate\t2024/03/01\n"
           f"Time\t10:00:00.5\n{END}\t\nChannels\t1\t\nSamples\t51\t\nDate\t2024/03/01\t\n"
           f"Y_Unit_Label\t%\t\nX_Dimension\tTime\t\nX0\t0.0E+0\t\nDelta_X\t0.004000\t\n{END}"
           "X_Value\tPump\tComment\n")
LATE = 59.95 + T
LOGS = {
    "labview": LABVIEW + rows("%.6f\t%.6f", T, SIGNAL),
    "labview with commas": (LABVIEW + rows("%.6f\t%.6f", T, SIGNAL)).replace(".", ","),
    "probes": "# Probe 0 (0.1 0.2 0)\n# Time unit: s\n#   Probe   0\n#    Time\n"
              + rows("%9g %12g", T, SIGNAL / 100),
    "numbered probes": "# Probe 0 (0.1 0.2 0)\n# Time [s]   0\n" + rows("%g %g", T, SIGNAL / 100),
    "scope": "Model,DPO\nHorizontal Units,ms\nSample Interval,4\nRecord Length,51\n"
             "Vertical Units,%\nVertical Offset,0\n,\nTIME,CH1\n" + rows("%g,%g", 1e3 * T, SIGNAL),
    "scope with units": "x-axis,1\nsecond,%\n" + rows("%+.3E,%+.3E", T, SIGNAL),
    "sampled": "Sample rate: 0.25 kHz\nsignal [%]\n" + rows("%g", SIGNAL),
    **{stated: f"{stated}\nPump (percent)\n" + rows("%g", SIGNAL) for stated in (
        "dt = .004 s", "Sample interval,4,ms", "Horizontal Units,ms\nSample Interval,4",
        "Sample rate (CH1): 250 Hz", "Sample rate: 0,25 kHz")},
    "setting": "Signal noise (%): 0.1\ntime [s],signal\n" + rows("%g,%g", T, SIGNAL / 100),
    "hour": "Time,pump [%]\n" + "".join(f"{59 * (t < 60):02}:{t % 60:06.3f},{s:.4f}\n"
                                        for t, s in zip(LATE, SIGNAL)),
    "dense start": "time [s],signal\n" + rows("%g,0", np.arange(61) / 1e3) + "0.09,0.08\n2,0.08\n",
    "station":  '"TOA5","rig","CR1000","1234"\n"TIMESTAMP","RECORD","Pump"\n"TS","RN","%"\n'
               '"","","Avg"\n'
               + rows('"2024-03-01 10:00:%06.3f",%d,%g', T, 7 + np.arange(51), SIGNAL),
    "iso": "Timestamp,pump [%]\n" + rows("2024-03-01T10:00:%06.3f+01:00,%g", T, SIGNAL),
    "spaced": "Date Time pump[%]\n" + rows("03/01/2024 1:00:%06.3f PM %g", T, SIGNAL),
    "midnight": "Datum;Zeit;Pumpe [%]\n" + "".join(
        ("02.03.2024;00:00" if t >= 60 else "01.03.2024;23:59")
        + f":{t % 60:06.3f};{s:.4f}\n".replace(".", ",") for t, s in zip(LATE, SIGNAL)),
    "clock": "Time\tpump\n" + "".join(
        ("00:00" if t >= 60 else "23:59") + f":{t % 60:06.3f}\t{s:.4f}%\n"
        for t, s in zip(LATE, SIGNAL)),
    "unix": ",timestamp,pump (%)\n"
            + rows("%d,%d,%g", np.arange(51), 1709287200000 + 4 * np.arange(51), SIGNAL),
}


@pytest.mark.parametrize("name", LOGS)
def test_a_log_adds_the_right_volume(name):
    Path("log.txt").write_text(LOGS[name])
    assert "inlet.file" not in str(report(*RIG).get("warnings"))
    assert np.diff(read("a.nc")["volume"])[0] == pytest.approx(10e-6 * 0.02 * 0.1, rel=0.01)


@pytest.mark.parametrize("headings", ["Time (s),CH1 (V)", "Time,CH1\n(s),(V)", "time [s],q [L/min]",
                                      "Vertical Units,V\ntime [s],CH1", "time [s],Flow (kg/min)",
                                      "time [s],Current (A)", "time [s],CH1_V"])
def test_a_signal_in_an_instruments_unit_is_refused(headings):
    Path("log.txt").write_text(f"{headings}\n" + rows("%g,%g", T, SIGNAL))
    assert "relative change" in refusal(*RIG)


def test_a_signal_that_cannot_be_a_change_is_named():
    Path("log.txt").write_text("time [s],Pump [%]\n" + rows("%g,%g", T, 100 + SIGNAL))
    assert "never falls below 1," in str(report(*RIG)["warnings"])
    Path("log.txt").write_text("time [s],signal\n0,0\n0.1,0.05\n0.2,5%\n")
    assert "log.txt:3:" in refusal(*RIG)


COILS = ("coil,film.speed [m/min],jet.nozzle_pressure [mbar],measured [g/m2]\n"
         "A,120,250,124.8\nB,100,1250,45.5\nC,80,300,61.2\n")
TABLE = ["wipe", "fluid.name=zinc", "jet.slot=1.2mm", "jet.standoff=15mm", "--table", "in.csv"]


@pytest.mark.parametrize("last", ["Total,300,1800,231.5", "Average:,100,600,77.2",
                                  ",300,1800,231.5", "Exported by the line's computer"])
def test_a_closing_row_is_no_coil(last):
    Path("in.csv").write_text(COILS)
    plain = report(*TABLE)
    Path("in.csv").write_text(COILS + last)
    found = report(*TABLE)
    assert found["bias"] == plain["bias"] and "line 5" in str(found["warnings"])


@pytest.mark.parametrize("text", [
    "film.speed [m/min],jet.nozzle_pressure [kPa]\n50,10\n100,20\n150,30\n",
    COILS.replace("B,", "STD,"),
    "Timestamp," + COILS.replace("\n", "\n2024-05-02 01:00:00,", 3)], ids=range(3))
def test_every_coil_counts(text):
    Path("in.csv").write_text(text)
    assert len(report(*TABLE)["csv"].splitlines()) == 4


def test_a_wanted_coating_has_no_bias():
    Path("in.csv").write_text(COILS)
    found = report(*TABLE, "--coating", "70g/m2")
    assert "bias" not in found and len(list(csv.DictReader(found["csv"].splitlines()))) == 3


def test_wipe_says_when_there_is_no_jet():
    assert "no jet" in call("wipe", "fluid.name=zinc", "film.speed=2m/s").stderr
