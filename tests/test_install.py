"""Packages made from the library that is built already, used from outside the checkout."""

import os
import sys
import tarfile

import pytest

from header import read
from kit import BUILT, CPP_CLIENT, LIBRARY, PULL, PYTHON_CLIENT, ROOT, cmake_client, run
from ropewalk import __version__

ARCHIVE = f"-DROPEWALK_ARCHIVE={BUILT / 'libropewalk.a'}"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installed tree that has since been moved."""
    folder = tmp_path_factory.mktemp("cmake")
    run("cmake", "-S", ROOT, "-B", folder / "build", ARCHIVE, "-DCMAKE_INSTALL_LIBDIR=lib")
    run("cmake", "--build", folder / "build")
    run("cmake", "--install", folder / "build", "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_the_library_has_a_soname(prefix):
    soname = f"libropewalk.so.{__version__.split('.')[0]}"
    assert f"[{soname}]" in run("readelf", "--dynamic", prefix / "lib" / soname)


def test_both_shared_libraries_export_what_the_header_declares_and_no_more(prefix):
    for library in (LIBRARY, prefix / "lib" / "libropewalk.so"):
        symbols = run("nm", "--dynamic", "--defined-only", library).splitlines()
        assert {line.split()[-1] for line in symbols} == set(read().functions)


def test_find_package(prefix, tmp_path):
    finding = f"find_package(ropewalk {__version__} REQUIRED)"
    assert cmake_client(tmp_path, finding, f"-DCMAKE_PREFIX_PATH={prefix}") == [PULL, PULL]


def test_fetch_content(tmp_path):
    finding = f'include(FetchContent)\nFetchContent_Declare(rw SOURCE_DIR "{ROOT}")\nFetchContent_MakeAvailable(rw)'
    assert cmake_client(tmp_path, finding, ARCHIVE) == [PULL, PULL]


def test_pkg_config(prefix, tmp_path):
    (tmp_path / "main.cpp").write_text(CPP_CLIENT)
    search = {"PKG_CONFIG_PATH": prefix / "lib" / "pkgconfig"}
    assert run("pkg-config", "--modversion", "ropewalk", **search) == __version__
    run("c++", "main.cpp", *run("pkg-config", "--cflags", "--libs", "ropewalk", **search).split(), cwd=tmp_path)
    assert run(tmp_path / "a.out", LD_LIBRARY_PATH=prefix / "lib") == PULL


def test_a_wheel_made_from_the_sdist_carries_the_library(tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROPEWALK_LIBRARY=LIBRARY)
    with tarfile.open(tmp_path / f"ropewalk-{__version__}.tar.gz") as sdist:
        names = {name.split("/", 1)[1] for name in sdist.getnames()}
    assert {"Cargo.toml", "Cargo.lock", "crates/rope-ffi/src/lib.rs"} <= names
    assert not [name for name in names if "target" in name.split("/")]

    (wheel,) = tmp_path.glob("*.whl")
    assert "-py3-none-" in wheel.name and not wheel.name.endswith("any.whl")
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    assert {"py.typed", LIBRARY.name} <= set(os.listdir(site / "ropewalk"))
    assert run(sys.executable, "-c", PYTHON_CLIENT, cwd=tmp_path, PYTHONPATH=site) == PULL
