"""For pip: builds the library and the program with CMake, and zips them with the package."""
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r'FW_VERSION "(.*)"', (ROOT / "include/filmwave/library.h").read_text())[0]
TAG = "py3-none-" + re.sub("[-.]", "_", sysconfig.get_platform())
DESCRIPTION = {
    "METADATA": f"Metadata-Version: 2.1\nName: filmwave\nVersion: {VERSION}\n"
                "Summary: Waves on liquid films\nRequires-Python: >=3.9\n"
                + "".join(f"Requires-Dist: {name}\n"
                          for name in ("numpy", "xarray", "netCDF4", "matplotlib")),
    "WHEEL": f"Wheel-Version: 1.0\nGenerator: filmwave\nRoot-Is-Purelib: false\nTag: {TAG}\n",
    "entry_points.txt": "[console_scripts]\nfilmwave = filmwave.paths:become_program\n",
    "RECORD": "",
}


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    name = f"filmwave-{VERSION}-{TAG}.whl"
    with tempfile.TemporaryDirectory() as scratch:
        build, tree = f"{scratch}/build", Path(scratch, "tree")
        for package in ("io/python/filmwave", "io/plot/filmwave_plot"):
            shutil.copytree(ROOT / package, tree / Path(package).name,
                            ignore=shutil.ignore_patterns("__pycache__"))
        for words in (["-S", str(ROOT), "-B", build, "-DFILMWAVE_TESTS=OFF", "-DFILMWAVE_WHEEL=ON",
                       *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                      ["--build", build, "--parallel", str(min(os.cpu_count() or 1, 8))],
                      ["--install", build, "--prefix", str(tree)]):
            subprocess.run(["cmake", *words], check=True)
        about = tree / f"filmwave-{VERSION}.dist-info"
        about.mkdir()
        for file, text in DESCRIPTION.items():
            (about / file).write_text(text)
        (about / "RECORD").write_text("".join(f"{path.relative_to(tree)},,\n"
                                              for path in tree.rglob("*") if path.is_file()))
        shutil.move(shutil.make_archive(f"{scratch}/wheel", "zip", tree),
                    Path(wheel_directory, name))
    return name
