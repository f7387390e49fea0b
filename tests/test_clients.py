"""C and C++ programs under Valgrind, the examples, and the code in the manual."""

import csv
import math
import re
import sys

import pytest
from distributed import LocalCluster

from kit import PYTHON_ENVIRONMENT, ROOT, compiled, run

VALGRIND = ["valgrind", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"]
PAGES = [
    ROOT / "README.md",
    ROOT / "docs/c-and-cpp.md",
    *(ROOT / f"docs/{page}.md" for page in ("python", "deck-work", "cables")),
]
FENCE = re.compile(r"^```(c|cpp|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
BLOCKS = [
    pytest.param(language, code, id=f"{page.name}-{index}-{language}")
    for page in PAGES
    for index, (language, code) in enumerate(FENCE.findall(page.read_text()))
]


@pytest.mark.parametrize("name", ["client.c", "client.cpp"])
def test_a_client_runs_clean_under_valgrind(name, tmp_path):
    assert run(*VALGRIND, compiled(ROOT / "tests" / "c" / name, tmp_path), cwd=tmp_path) == "ok"


def test_hello_swings_as_a_pendulum_does(tmp_path):
    source = ROOT / "examples" / "c" / "hello.c"
    assert len(source.read_text().splitlines()) < 40
    pulls = [float(line.split()[2]) for line in run(*VALGRIND, compiled(source, tmp_path)).splitlines()]
    # T cos θ, with T = m g (3 cos θ − 2 cos θ₀), and θ from the equation of a rigid pendulum.
    angle, speed, expected = math.atan2(12, 16), 0.0, []
    for step in range(1, 50_001):
        speed -= 9.81 / 20 * math.sin(angle) * 1e-4
        angle += speed * 1e-4
        if step % 10_000 == 0:
            expected.append(5.032 * 9.81 * (3 * math.cos(angle) - 1.6) * math.cos(angle))
    assert pulls == pytest.approx(expected, rel=0.02)


def test_the_manual_s_code_is_found():
    assert {block.values[0] for block in BLOCKS} == {"c", "cpp", "python"}


@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_the_manual_s_code_runs(language, code, tmp_path):
    # It sees the examples as it would from the repository's root, and writes nothing there.
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    source = tmp_path / f"block.{language}"
    source.write_text(code)
    command = [sys.executable, source] if language == "python" else [compiled(source, tmp_path)]
    printed = run(*command, cwd=tmp_path, **PYTHON_ENVIRONMENT)
    assert not re.search(r"\b(nan|inf)\b", printed)


def test_the_sweep_gives_the_same_on_its_own_cluster_and_on_a_given_one():
    command = [sys.executable, "examples/python/sweep.py", "--heights", "0", "4", "--seeds", "2", "--duration", "20"]
    own = run(*command, "--workers", "2", **PYTHON_ENVIRONMENT)
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as cluster:
        assert run(*command, "--scheduler", cluster.scheduler_address, **PYTHON_ENVIRONMENT) == own
    calm, calm_again, rough, rough_again = (float(row["peak_pull"]) for row in csv.DictReader(own.splitlines()))
    assert calm == calm_again and rough != rough_again and min(rough, rough_again) > 1.1 * calm


def test_the_crane_example(tmp_path):
    printed = run(sys.executable, ROOT / "examples" / "python" / "crane.py", cwd=tmp_path, **PYTHON_ENVIRONMENT)
    assert printed.startswith("18.1 m of wire")
    assert (tmp_path / "crane.gif").read_bytes().startswith(b"GIF")
