"""What a user gets: built from a git URL with clang, installed, packaged, and the checkout gone."""
import os
import shutil
import subprocess
import sys
import tarfile

import pytest
from driver import PATIENCE, ROOT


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
