"""Installs that compile the Rust source. tests/install runs these."""

import sys
import tomllib

import pytest

from kit import PULL, PYTHON_CLIENT, ROOT, SCENE, cmake_client, run

URL = ROOT.as_uri()
COMMIT = run("git", "rev-parse", "HEAD")


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """One folder for every build, so that dependencies are compiled once."""
    return tmp_path_factory.mktemp("cargo")


def test_fetch_content_from_a_git_url(tmp_path, shared):
    finding = (
        f"include(FetchContent)\nFetchContent_Declare(ropewalk GIT_REPOSITORY {URL} GIT_TAG {COMMIT})\n"
        "FetchContent_MakeAvailable(ropewalk)"
    )
    assert cmake_client(tmp_path, finding, f"-DROPEWALK_TARGET_DIR={shared}") == [PULL, PULL]


def test_cmake_install_from_a_clone(tmp_path, shared):
    run("git", "clone", URL, "source", cwd=tmp_path)
    run("cmake", "-S", "source", "-B", "made", f"-DROPEWALK_TARGET_DIR={shared}", cwd=tmp_path)
    run("cmake", "--build", "made", cwd=tmp_path)
    run("cmake", "--install", "made", "--prefix", tmp_path / "prefix", cwd=tmp_path)
    found = cmake_client(tmp_path, "find_package(ropewalk REQUIRED)", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    assert found == [PULL, PULL]


@pytest.mark.parametrize("source", ["git", "sdist"])
def test_pip_install(tmp_path, shared, source):
    requirement = f"git+{URL}@{COMMIT}"
    if source == "sdist":
        run(sys.executable, "-m", "build", "--sdist", "--outdir", tmp_path)
        (requirement,) = tmp_path.glob("*.tar.gz")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    python = tmp_path / "venv" / "bin" / "python"
    run(python, "-m", "pip", "install", requirement, cwd=tmp_path, CARGO_TARGET_DIR=shared)
    assert run(python, "-c", PYTHON_CLIENT, cwd=tmp_path) == PULL


def test_cargo_install(tmp_path, shared):
    where = ["--root", tmp_path, "--target-dir", shared]
    run("cargo", "install", "--locked", "--git", URL, "--rev", COMMIT, "ropewalk-cli", *where, cwd=tmp_path)
    (tmp_path / "crane.toml").write_text(SCENE)
    assert '"frames":600' in run(tmp_path / "bin" / "ropewalk", "run", "crane.toml", "--json", cwd=tmp_path)


def test_a_crate_depends_on_the_git_url(tmp_path, shared):
    run("cargo", "init", "--name", "client", "--vcs", "none", cwd=tmp_path)
    run("cargo", "add", "ropewalk", "--git", URL, "--rev", COMMIT, cwd=tmp_path)
    (tmp_path / "src" / "main.rs").write_text(
        f'fn main() {{ let world = ropewalk::Scene::parse("{SCENE}").unwrap().build().unwrap();\n'
        'println!("{} {:.0}", ropewalk::VERSION, -world.pins().next().unwrap().force().y); }'
    )
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
    assert run("cargo", "run", "--release", "--target-dir", shared, cwd=tmp_path) == f"{version} {PULL}"
