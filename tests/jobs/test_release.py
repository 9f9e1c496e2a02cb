"""What a user gets: built from a git URL with clang, installed, packaged, and the checkout gone."""
import importlib.util
import os
import shutil
import subprocess
import sys
import tarfile

import pytest
from driver import PATIENCE, ROOT, SMALL


def shell(script, folder):
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=folder, text=True,
                          capture_output=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    for tool in ("git", "clang", "dpkg-shlibdeps", "file"):
        if not shutil.which(tool):
            pytest.skip(f"the release test needs {tool}")
    for module in ("pip", "wheel"):
        if not importlib.util.find_spec(module):
            pytest.skip(f"the release test needs Python's {module}")
    if not (ROOT / ".git").exists():
        pytest.skip("the release test needs a git checkout")
    folder = tmp_path_factory.mktemp("release")
    shell(f"""git clone -q "{ROOT.as_uri()}" source
        CC=clang cmake -S source -B source/build -DFILMWAVE_TESTS=OFF -DFILMWAVE_WERROR=ON \\
            -DFILMWAVE_QUICK_BUILD=ON -DCMAKE_C_FLAGS_RELEASE=-O1
        cmake --build source/build --parallel {os.cpu_count()}
        cmake --install source/build --prefix "$PWD/built"
        (cd source/build && cpack && cpack --config CPackSourceConfig.cmake)
        mv source/build/*.deb source/build/*.tar.gz .
        dpkg-deb --extract *.deb packaged
        {sys.executable} -m pip wheel --no-deps --no-index --wheel-dir dist source/io/python \\
            --config-settings "build-dir=$PWD/source/build"
        (cd source/io/python && {sys.executable} -c "import wheel_backend
wheel_backend.build_sdist('../../../dist')")
        git -C source ls-files CMakeLists.txt src include decomposition io > needed
        rm -rf source""", folder)
    return folder


@pytest.mark.parametrize("prefix", ["built", "packaged/usr"])
def test_it_runs_plots_and_links(release, prefix, tmp_path):
    printed = shell(f"""prefix={release / prefix}; share=$prefix/share/filmwave
        export PATH=$prefix/bin:$PATH OMPI_MCA_ess_singleton_isolated=1
        filmwave run $share/cases/wiping-oscillating.ini time.end=20ms
        filmwave plot wiping-oscillating.nc
        filmwave scaling strong $share/campaigns/waviness.ini --ranks 1 --steps 1 --repeats 1
        test -s results/strong/scaling.png -a -f $share/slurm/scaling.sbatch
        cmake -S $share/example -B example -DCMAKE_PREFIX_PATH=$prefix && cmake --build example
        example/controller
        export PKG_CONFIG_PATH=$(dirname $(find $prefix -name filmwave.pc))
        cc $share/example/controller.c $(pkg-config --cflags --libs filmwave) -o controller
        clang++ -x c++ -Wall -Werror $share/example/controller.c -o from-c++ \\
            $(pkg-config --cflags --libs filmwave)
        LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./from-c++
        LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. mpirun --oversubscribe -n 2 ./controller
        PYTHONPATH=$prefix/lib/python3/dist-packages {sys.executable} -c "import filmwave
filmwave.Solver('$share/cases/moving-validation.ini').advance(1)"
        grep -c jet.standoff $prefix/share/man/man1/filmwave.1
        source $prefix/share/bash-completion/completions/filmwave
        COMP_WORDS=(filmwave run --res) COMP_CWORD=2; _filmwave || true; echo ${{COMPREPLY[@]}}
        """, tmp_path)
    assert (tmp_path / "wiping-oscillating.png").stat().st_size > 10000
    assert printed.count("mean thickness of 0.1800") == 4 and printed.endswith("--resume\n")


def test_the_package_names_its_dependencies_and_the_archive_is_clean(release):
    depends = shell("dpkg-deb --field *.deb Depends", release)
    for name in ("openmpi-bin", "petsc", "pnetcdf", "muparser", "udunits2-data"):
        assert name in depends
    with tarfile.open(next(release.glob("*.tar.gz"))) as archive:
        names = {name.split("/", 1)[-1] for name in archive.getnames()}
    assert {"CMakeLists.txt", "tests/data/format-1/old.nc"} <= names
    assert not any(name.startswith(("build/", ".git/")) for name in names)


def test_the_wheel_is_whole_and_works_by_itself(release, tmp_path):
    printed = shell(f"""{sys.executable} -m wheel unpack {release}/dist/*.whl
        {sys.executable} -m pip install --no-deps --no-index --target site {release}/dist/*.whl
        export PYTHONPATH=$PWD/site; unset FILMWAVE_PROGRAM
        site/bin/filmwave --version
        {sys.executable} -c "import filmwave
case = dict(word.split('=') for word in {SMALL})
print(filmwave.program.program(), filmwave.check(None, case)['cells_x'],
      filmwave.run(None, case).h.shape[-1])"
        """, tmp_path)
    assert printed.endswith(f"{tmp_path}/site/filmwave/native/filmwave 64 64\n")


def test_the_source_archive_for_pip_has_all_that_a_build_needs(release, tmp_path):
    path = next(release.glob("dist/*.tar.gz"))
    with tarfile.open(path) as archive:
        names = {name.split("/", 1)[-1] for name in archive.getnames()}
    assert {"PKG-INFO", "pyproject.toml", *(release / "needed").read_text().split()} <= names
    assert "Would install filmwave-3" in shell(
        f"{sys.executable} -m pip install --no-deps --no-index --dry-run --target site {path}",
        tmp_path)
