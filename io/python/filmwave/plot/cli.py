"""Chooses a picture, draws it and saves it. `filmwave plot --help` describes the options."""
import argparse
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, NoReturn, Optional

from matplotlib.figure import Figure

from ..errors import BY_STATUS, Error
from . import chart, curves, inside, linear, maps, stations
from .campaign import campaign
from .response import response
from .scaling import scaling
from .source import Refusal, Request, Source
from .style import plain
from .table import Table
from .view import View, parse_log, parse_size, parse_zoom

OF_ANALYSIS = {
    "spectra": curves.spectra, "width": curves.width, "track": curves.track,
    "passage": curves.passage, "waviness": stations.waviness,
    "distribution": stations.distribution, "wavenumbers": stations.wavenumbers,
}
OF_VELOCITY = {"streamlines": inside.streamlines, "velocity": inside.velocity}
# Per content of a file, the kinds that it can give; the first is the usual one.
KINDS: dict[str, dict[str, Optional[Callable[[Source, Request], Figure]]]] = {
    "result": {
        "profile": curves.profile, "space-time": maps.space_time, "surface": maps.surface,
        "contour": maps.contour, "coating": maps.coating, "photo": maps.photo,
        "probes": curves.probes, "crests": curves.crests, "stations": stations.stations,
        **OF_ANALYSIS, **OF_VELOCITY, "animation": None,
    },
    "analysis": {**OF_ANALYSIS},
    "velocity": {**OF_VELOCITY},
    "stability": {
        "stability": linear.stability, "dispersion": linear.dispersion, "oblique": linear.oblique,
        "spatial": linear.spatial, "absolute": linear.absolute,
    },
    "comparison": {"comparison": curves.comparison},
    "knife": {"knife": curves.knife},
    "campaign": {"campaign": campaign},
    "ensemble": {"campaign": campaign},
}
# The kinds of a table, each with the heading that it needs. The first that fits is the usual one.
OF_TABLES: dict[str, tuple[str, Callable[[Table, Request], Figure]]] = {
    "response": ("ripple_amplitude", response),
    "across": ("coating_weight_back coating_thickness_back", chart.across),
    "residuals": ("held_out", chart.residuals),
    "chart": ("coating_weight", chart.chart),
}
OVERLAID = ("profile", "stability", "dispersion", "spatial", "oblique", "absolute")
OF_RECORDS = ("profile", "space-time", "surface", "contour", "coating", "photo", "animation")
FILMS = (".gif", ".mp4")
FORMATS = (".png", ".pdf", ".svg", ".jpg", ".eps")


@dataclass(frozen=True)
class Picture:
    kind: str
    figure: Figure
    warnings: list[str]
    file: Optional[Path]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message}; `filmwave plot --help` lists the options")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = Parser(prog="filmwave plot")
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--output", type=Path)
    for name in ("kind", "figure", "against", "title", "zoom", "log", "size", "band", "frame"):
        parser.add_argument(f"--{name}")
    parser.add_argument("--members", action="append", default=[])
    for name in ("time", "z"):
        parser.add_argument(f"--{name}", type=float)
    for name in ("si", "json", "quiet"):
        parser.add_argument(f"--{name}", action="store_true")
    words = list(words)
    while "--zoom" in words[:-1]:  # its value may start with a minus sign
        k = words.index("--zoom")
        words[k:k + 2] = [f"--zoom={words[k + 1]}"]
    return parser.parse_intermixed_args(words)


def usual_kind(source: Source, request: Request, output: Optional[Path]) -> str:
    if source.content == "result" and output and output.suffix.lower() in FILMS:
        return "animation"
    if source.has("station_h") and source.size("x") < 8:
        return "stations"
    if source.content == "result" and source.size("z") > 1 and len(request.paths) == 1:
        return "contour" if source.number("jet_position") is None else "coating"
    return next(iter(KINDS[source.content]))


def output_path(given: Optional[Path], path: Path, kind: str, chosen: bool) -> Path:
    formats = FILMS if kind == "animation" else FORMATS
    output = given or Path(path.stem + (f"-{kind}" if chosen else "") + formats[0])
    if output.suffix.lower() not in formats:
        raise Refusal(f"{output}: this picture can be saved as {', '.join(formats)}")
    return output


def warnings_for(source: Source, kind: str) -> list[str]:
    strides = [f"{source.number(f'stride_{axis}'):g} along {axis}" for axis in "xz"
               if (source.number(f"stride_{axis}") or 1) > 1 and kind in OF_RECORDS]
    kept = f"the records keep one cell in {' and in '.join(strides)}, which aliases short waves"
    return source.warnings + [kept] * bool(strides)


def draw_table(request: Request, kind: Optional[str]) -> tuple[str, Figure]:
    table = Table(request.paths[0])
    kinds = [name for name, (headings, _) in OF_TABLES.items()
             if table.rows and any(map(table.heading, headings.split()))]
    if table.heading("stream_function"):
        raise Refusal(f"{table.path}: to draw velocities, plot the result itself, or write F.nc")
    if not kinds:
        return "scaling", scaling(table.path)
    if kind in OF_TABLES and kind not in kinds:
        raise Refusal(f"{table.path}: no picture of the kind '{kind}' comes from this table; "
                      f"choose from {', '.join(kinds)}. Residuals need one from `wipe --fit`")
    kind = kind if kind in kinds else kinds[-1 if request.against else 0]
    return kind, OF_TABLES[kind][1](table, request)


def picture_for(arguments: argparse.Namespace, saves: bool) -> Picture:
    paths = [path / "summary.nc" if path.is_dir() else path for path in arguments.paths]
    if paths[0].name in ("summary.csv", "ensemble.csv"):
        paths[0] = paths[0].with_suffix(".nc")
    view = View(parse_zoom(arguments.zoom), parse_log(arguments.log), parse_size(arguments.size),
                plain(arguments.title or ""))
    request = Request(paths, arguments.si, arguments.time, arguments.z, arguments.figure,
                      arguments.against, tuple(arguments.members), view.zoom, arguments.band,
                      arguments.frame)
    if request.frame and arguments.kind not in OF_VELOCITY:
        raise Refusal("--frame is for --kind streamlines or velocity; add one, or leave it out")
    warnings: list[str] = []
    if paths[0].suffix.lower() == ".csv":
        kind, figure = draw_table(request, arguments.kind)
    else:
        source = Source(paths[0], request.si, request.band)
        kinds = KINDS.get(source.content, {})
        kind = arguments.kind or (usual_kind(source, request, arguments.output) if kinds else "")
        if kind not in kinds:
            raise Refusal(f"{paths[0]}: no picture of the kind '{kind}' comes from this file; "
                          f"choose from {', '.join(kinds)}, or plot what `stability`, `compare` "
                          "or `wipe` writes with --output")
        if len(paths) > 1 and kind not in OVERLAID:
            raise Refusal(f"only {', '.join(OVERLAID)} can be drawn from several files; give one")
        if request.band and (source.content, kind) != ("result", "waviness"):
            raise Refusal("--band is for --kind waviness of a result. A campaign has that of its "
                          "analysis.band; for another, set that and run it with --resume")
        if request.members and kind != "campaign":
            raise Refusal("--members chooses from a campaign; give its folder, or leave it out")
        picture = kinds[kind]
        if picture is None:
            if not saves:
                raise Refusal("an animation is a file; give output=, as a .gif or an .mp4")
            output = output_path(arguments.output, paths[0], kind, False)
            figure = maps.animate(source, request, output,
                                  lambda frame: view.finish(frame, warnings_for(source, kind)),
                                  arguments.quiet)
            return Picture(kind, figure, [], output)
        figure = picture(source, request)
        warnings = warnings_for(source, kind)
    view.finish(figure, warnings)
    if not saves:
        return Picture(kind, figure, warnings, None)
    output = output_path(arguments.output, paths[0], kind, arguments.kind is not None)
    figure.savefig(output)
    return Picture(kind, figure, warnings, output)


def main(words: Optional[list[str]] = None) -> int:
    """Does what `filmwave plot` does with these arguments, and gives its exit code."""
    words = sys.argv[1:] if words is None else words
    try:
        picture = picture_for(parse_arguments(words), saves=True)
    except (Error, OSError) as cause:
        print(f"filmwave: error: {cause}", file=sys.stderr)
        if "--json" in words:
            print(json.dumps({"error": str(cause)}))
        return next((code for code, kind in BY_STATUS.items() if isinstance(cause, kind)), 4)
    for warning in picture.warnings:
        print(f"filmwave: note: {warning}", file=sys.stderr)
    print(json.dumps({"kind": picture.kind, "file": str(picture.file)}) if "--json" in words
          else picture.file)
    return 0
