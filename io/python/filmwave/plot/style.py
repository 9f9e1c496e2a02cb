"""What the pictures have in common."""
import re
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
    name = source.label("x on the piece" if source.is_piece else "x", "length")
    if moves(source):
        return f"← substrate          {name}          gravity →"
    return f"{name}          flow and gravity →"


def setting(source: Source, section: str, name: str) -> str:
    """As the user wrote it; empty if it is not set."""
    text = str(getattr(source.file, "case", ""))
    found = re.search(rf"^\[{section}\]\n(?:[^[].*\n)*?{name} = (.*)", text, re.MULTILINE)
    return plain(found[1]) if found else ""


def own_settings(source: Source) -> list[str]:
    """Of a case with a fluid."""
    parts = [setting(source, "fluid", "name"), setting(source, "film", "speed")]
    pressure = re.sub(r"^([0-9.]+) *\*.*[ )]([A-Za-z]+)$", r"about \1 \2",
                      setting(source, "jet", "nozzle_pressure"))
    if pressure:
        parts.append(f"jet {pressure}" if len(pressure) < 20 else "varying jet")
    elif source.number("jet_position") is None:
        parts.append(f"{digits(1e6 * source.file.scale_h * (source.number('h0') or 1), 3)} µm")
    if source.number("inlet_frequency"):
        parts.append(f"{digits(source.file.inlet_frequency / source.file.scale_t, 3)} Hz")
    return [part for part in parts if part]


def describe(source: Source, record: Optional[int] = None, row: Optional[int] = None) -> str:
    parts = ["moving substrate" if moves(source) else "falling film"]
    if source.number("angle") not in (None, 90):
        parts[0] += f" at {source.number('angle'):.4g}°"
    fluid = source.number("scale_h") is not None
    if fluid:
        parts += own_settings(source)
    elif source.number("delta") is not None:
        parts.append(f"δ = {source.number('delta'):.4g}")
    if not fluid and source.number("h0") is not None and source.number("jet_position") is None:
        parts.append(f"h₀ = {source.number('h0'):.3g}")
    if getattr(source.file, "model", "") == "weighted":
        parts.append("weighted model")
    if source.number("capillarity") == 0:
        parts.append("no surface tension")
    if record is not None:
        time = float(source.read("time", None, record))
        if source.is_piece:
            way = f"{time * source.file.scale_x:.4g} m" if fluid else f"{time:.5g}"
            parts.append(f"{way} travelled")
        else:
            parts.append(f"t = {time * source.file.scale_t:.4g} s" if fluid else f"t = {time:.5g}")
    if row is not None and source.size("z") > 1:
        parts.append(f"z = {digits(float(source.read('z', 'length', row)), 3)} "
                     + source.unit("length"))
    return ", ".join(part.strip() for part in parts)
