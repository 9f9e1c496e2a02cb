"""The hooks of PEP 517. A wheel has the package, and the library and program that CMake builds."""
import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Mapping, Optional

ROOT = (Path(__file__).resolve().parent / "../..").resolve()
if not (ROOT / "include/filmwave/library.h").is_file():
    raise SystemExit("filmwave's C source is not beside io/python, which a pip before 21.3 copies "
                     "alone. Upgrade pip, or add --use-feature=in-tree-build, or install what "
                     "`python -m build --sdist io/python` makes.")
VERSION = re.findall(r'FW_VERSION "(.*)"', (ROOT / "include/filmwave/library.h").read_text())[0]
NAME = f"filmwave-{VERSION}"
TAG = "py3-none-" + re.sub("[-.]", "_", sysconfig.get_platform())
METADATA = (f"Metadata-Version: 2.2\nName: filmwave\nVersion: {VERSION}\n"
            "Summary: Waves on liquid films\nRequires-Python: >=3.9\n"
            + "".join(f"Requires-Dist: {name}\n"
                      for name in ("numpy", "xarray", "netCDF4", "matplotlib")))
DESCRIPTION = {
    "METADATA": METADATA,
    "WHEEL": f"Wheel-Version: 1.0\nGenerator: filmwave\nRoot-Is-Purelib: false\nTag: {TAG}\n",
    "entry_points.txt": "[console_scripts]\nfilmwave = filmwave.paths:become_program\n",
}
SOURCES = ("CMakeLists.txt", "README.md", "benchmarks", "decomposition", "docs", "include", "io",
           "jobs", "src")
Settings = Optional[Mapping[str, str]]


def files_in(path: Path) -> list[Path]:
    return sorted(each for each in (path, *path.rglob("*"))
                  if each.is_file() and "__pycache__" not in each.parts)


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    about = Path(metadata_directory, f"{NAME}.dist-info")
    about.mkdir(parents=True, exist_ok=True)
    for file, text in DESCRIPTION.items():
        (about / file).write_text(text)
    return about.name


def record_line(tree: Path, path: Path) -> str:
    content = path.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path.relative_to(tree).as_posix()},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: Optional[str] = None) -> str:
    """The setting build-dir keeps CMake's folder, so that the next build is short."""
    wheel = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    with tempfile.TemporaryDirectory() as scratch:
        build = (config_settings or {}).get("build-dir", f"{scratch}/build")
        tree = Path(scratch, "tree")
        for package in ("io/python/filmwave", "io/plot/filmwave_plot"):
            shutil.copytree(ROOT / package, tree / Path(package).name,
                            ignore=shutil.ignore_patterns("__pycache__"))
        for words in (["-S", str(ROOT), "-B", build, "-DFILMWAVE_TESTS=OFF", "-DFILMWAVE_WHEEL=ON",
                       *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                      ["--build", build, "--parallel", str(min(os.cpu_count() or 1, 8))],
                      ["--install", build, "--prefix", str(tree)]):
            subprocess.run(["cmake", *words], check=True)
        about = tree / prepare_metadata_for_build_wheel(str(tree))
        files = sorted(files_in(tree), key=lambda path: path.parent == about)
        record = f"{about.name}/RECORD"
        with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in files:
                archive.write(path, path.relative_to(tree))
            archive.writestr(record, "".join(record_line(tree, path) for path in files)
                             + f"{record},,\n")
    return wheel.name


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """It has the checkout's layout, so its pyproject.toml points down to this folder."""
    project = (ROOT / "io/python/pyproject.toml").read_text().replace('["."]', '["io/python"]')
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz", format=tarfile.PAX_FORMAT,
                      dereference=True) as archive:
        for path in (path for source in SOURCES for path in files_in(ROOT / source)):
            if "dist" not in path.relative_to(ROOT).parts:
                archive.add(path, f"{NAME}/{path.relative_to(ROOT)}", filter=without_owner)
        for file, text in (("PKG-INFO", METADATA), ("pyproject.toml", project)):
            member = tarfile.TarInfo(f"{NAME}/{file}")
            member.size, member.mtime = len(text.encode()), int(Path(__file__).stat().st_mtime)
            archive.addfile(member, io.BytesIO(text.encode()))
    return f"{NAME}.tar.gz"
