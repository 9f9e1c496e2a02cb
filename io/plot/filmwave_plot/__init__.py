"""Release 1's name for `filmwave.plot`."""
import sys
from importlib import import_module
from pathlib import Path

# In a checkout, and in share/filmwave/plot of an installation.
_parents = Path(__file__).resolve().parents
sys.path += [str(parent / folder) for parent in _parents[2:5]
             for folder in ("python", "lib/python3/dist-packages")
             if (parent / folder / "filmwave").is_dir()]
for _name in ("campaign", "cli", "curves", "linear", "maps", "scaling", "source", "style"):
    globals()[_name] = sys.modules[f"{__name__}.{_name}"] = import_module(f"filmwave.plot.{_name}")
