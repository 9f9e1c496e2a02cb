"""What the pictures have in common."""
from typing import Any, Optional

from matplotlib.figure import Figure

from .source import Source


def new_figure(width: float = 9, height: float = 4.2) -> Figure:
    return Figure(figsize=(width, height), dpi=110, constrained_layout=True)


def plain(text: str) -> str:
    """Keeps a user's text from being read as mathematics."""
    return text.replace("$", r"\$")


def digits(value: float, count: int) -> str:
    """Rounded, with no exponent below a million."""
    return f"{float(f'{value:.{count}g}'):g}"


def legend_below(axes: Any, columns: int = 3) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncol=columns, frameon=False)


def moves(source: Source) -> bool:
    return (source.number("alpha") or 0) < 0


def x_label(source: Source) -> str:
    name = source.label("x", "length")
    if moves(source):
        return f"← substrate          {name}          gravity →"
    return f"{name}          flow and gravity →"


def describe(source: Source, record: Optional[int] = None, row: Optional[int] = None) -> str:
    parts = ["moving substrate" if moves(source) else "falling film"]
    if source.number("angle") not in (None, 90):
        parts[0] += f" at {source.number('angle'):.4g}°"
    if getattr(source.file, "model", "") == "weighted":
        parts.append("weighted model")
    delta, h0 = source.number("delta"), source.number("h0")
    if delta is not None:
        parts.append(f"δ = {delta:.4g}")
    if h0 is not None and source.number("jet_position") is None:
        parts.append(f"h₀ = {digits(h0 * source.factor('thickness'), 3)} {source.unit('thickness')}")
    if source.number("capillarity") == 0:
        parts.append("no surface tension")
    if record is not None:
        parts.append(f"t = {source.read('time', 'time', record):.5g} {source.unit('time')}")
    if row is not None and source.size("z") > 1:
        parts.append(f"z = {source.read('z', 'length', row):.3g} {source.unit('length')}")
    return ", ".join(part.strip() for part in parts)
