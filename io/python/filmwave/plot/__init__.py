"""Pictures of what filmwave writes. `filmwave plot` is their command."""
import os
from typing import TYPE_CHECKING, Optional, Union

from ..errors import BadInput
from ..overrides import as_setting
from ..ranks import warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FilePath = Union[str, "os.PathLike[str]"]


def draw(path: FilePath, kind: Optional[str] = None, *, over: tuple[FilePath, ...] = (),
         **options: object) -> "Figure":
    """The picture that `filmwave plot` would draw of a file, with those in `over` drawn over it.

    The other keywords are that command's options, as in si=True or zoom=(100, 150). Nothing is
    saved unless `output` is given, which an animation needs."""
    from ..native import LOCK
    from ..program import as_options
    from .cli import parse_arguments, picture_for

    if not all(isinstance(each, (str, os.PathLike)) for each in (path, *over)):
        raise BadInput("draw takes the path of a file; to draw a run, set its output.file")
    members = options.pop("members", None) or ()
    arguments = parse_arguments([
        *(os.path.abspath(each) for each in (path, *over)),
        *as_options({"kind": kind, **options}), "--quiet",
        *(f"--members={as_setting(each)}" for each in (
            members if isinstance(members, (list, tuple)) else [members]))])
    with LOCK:
        picture = picture_for(arguments, saves=arguments.output is not None)
    for message in picture.warnings:
        warn(message)
    return picture.figure
