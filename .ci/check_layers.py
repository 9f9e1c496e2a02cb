"""Checks the #include lines of the files that it is given against the table in .ci/layers."""
import re
import sys
from pathlib import Path

TABLE = Path(__file__).with_name("layers")
ROWS = [line.split() for line in TABLE.read_text().splitlines() if line and line[0] != "#"]
RESERVED = {header for row in ROWS for header in row[1:]}


def layer_of(path: str) -> int | None:
    return next((k for k, row in enumerate(ROWS) if path.startswith(row[0] + "/")), None)


def faults_of(path: str) -> list[str]:
    own = layer_of(path)
    if own is None:
        return [f"{path}: its folder is not in {TABLE}"]
    faults = []
    for number, line in enumerate(Path(path).read_text().splitlines(), 1):
        match = re.match(r'#include (["<])(.*)[">]', line)
        if not match:
            continue
        quote, header = match.groups()
        layers = [layer_of(root + header) for root in ("", "src/", "include/")]
        if quote == "<" and header in RESERVED and header not in ROWS[own][1:]:
            faults.append(f"{path}:{number}: {ROWS[own][0]} may not use <{header}>")
        if quote == '"' and not any(layer is not None and layer <= own for layer in layers):
            faults.append(f"{path}:{number}: {header} is not of a layer below {ROWS[own][0]}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for path in sys.argv[1:] for fault in faults_of(path)) or None)
