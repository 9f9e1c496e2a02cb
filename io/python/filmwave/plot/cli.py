"""Chooses a picture, draws it and saves it. `filmwave plot --help` describes the options."""
import argparse
import json
import sys
from pathlib import Path
from typing import Callable, Optional

from matplotlib.figure import Figure

from . import curves, linear, maps
from .campaign import campaign
from .chart import chart, is_chart
from .scaling import scaling
from .source import Refusal, Request, Source
from .style import plain

# Per content of a file, the kinds that it can give; the first is the usual one.
KINDS: dict[str, dict[str, Optional[Callable[[Source, Request], Figure]]]] = {
    "result": {
        "profile": curves.profile, "space-time": maps.space_time, "spectra": curves.spectra,
        "surface": maps.surface, "contour": maps.contour, "width": curves.width,
        "coating": maps.coating, "photo": maps.photo, "probes": curves.probes,
        "crests": curves.crests, "track": curves.track, "animation": None,
    },
    "analysis": {"spectra": curves.spectra, "width": curves.width, "track": curves.track},
    "stability": {
        "stability": linear.stability, "dispersion": linear.dispersion, "oblique": linear.oblique,
        "spatial": linear.spatial,
    },
    "comparison": {"comparison": curves.comparison},
    "knife": {"knife": curves.knife},
    "campaign": {"campaign": campaign},
}
OVERLAID = ("profile", "stability", "dispersion", "spatial", "oblique")
FILMS = (".gif", ".mp4")
FORMATS = (".png", ".pdf", ".svg", ".jpg", ".eps")


def parse_arguments(words: Optional[list[str]]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="filmwave plot")
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--output", type=Path)
    for name in ("kind", "figure", "against", "title"):
        parser.add_argument(f"--{name}")
    for name in ("time", "z"):
        parser.add_argument(f"--{name}", type=float)
    for name in ("si", "json", "quiet"):
        parser.add_argument(f"--{name}", action="store_true")
    return parser.parse_intermixed_args(words)


def usual_kind(source: Source, request: Request, output: Optional[Path]) -> str:
    if source.content == "result" and output and output.suffix.lower() in FILMS:
        return "animation"
    if source.content == "result" and source.size("z") > 1 and len(request.paths) == 1:
        return "contour" if source.number("jet_position") is None else "coating"
    return next(iter(KINDS[source.content]))


def output_path(given: Optional[Path], path: Path, kind: str, chosen: bool) -> Path:
    formats = FILMS if kind == "animation" else FORMATS
    output = given or Path(path.stem + (f"-{kind}" if chosen else "") + formats[0])
    if output.suffix.lower() not in formats:
        raise Refusal(f"{output}: this picture can be saved as {', '.join(formats)}")
    return output


def draw(arguments: argparse.Namespace) -> tuple[str, Path]:
    paths = [path / "summary.nc" if path.is_dir() else path for path in arguments.paths]
    if paths[0].name == "summary.csv":
        paths[0] = paths[0].with_suffix(".nc")
    request = Request(paths, arguments.si, arguments.time, arguments.z, arguments.figure,
                      arguments.against)
    title = plain(arguments.title or "")
    if paths[0].suffix.lower() == ".csv":
        kind = "chart" if is_chart(paths[0]) else "scaling"
        figure = chart(request) if kind == "chart" else scaling(paths[0])
    else:
        source = Source(paths[0], request.si)
        kinds = KINDS.get(source.content, {})
        kind = arguments.kind or (usual_kind(source, request, arguments.output) if kinds else "")
        if kind not in kinds:
            raise Refusal(f"{paths[0]}: no picture of the kind '{kind}' comes from this file; "
                          f"choose from {', '.join(kinds)}, or plot what `stability`, `compare` "
                          "or `wipe` writes with --output")
        if len(paths) > 1 and kind not in OVERLAID:
            raise Refusal(f"only {', '.join(OVERLAID)} can be drawn from several files; give one")
        picture = kinds[kind]
        if picture is None:
            output = output_path(arguments.output, paths[0], kind, False)
            maps.animate(source, output, title, arguments.quiet)
            return kind, output
        figure = picture(source, request)
    if title:  # a warning below the usual one stays
        warnings = [line for text in figure.texts for line in text.get_text().splitlines()[1:]]
        figure.suptitle("\n".join([title, *warnings]))
    output = output_path(arguments.output, paths[0], kind, arguments.kind is not None)
    figure.savefig(output)
    return kind, output


def main(words: Optional[list[str]] = None) -> int:
    arguments = parse_arguments(words)
    try:
        kind, output = draw(arguments)
    except (Refusal, OSError) as cause:
        print(f"filmwave: error: {cause}", file=sys.stderr)
        if arguments.json:
            print(json.dumps({"error": str(cause)}))
        return cause.code if isinstance(cause, Refusal) else 4
    print(json.dumps({"kind": kind, "file": str(output)}) if arguments.json else output)
    return 0
