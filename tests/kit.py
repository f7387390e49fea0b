"""What the tests share."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILT = ROOT / "target" / "release"
LIBRARY = BUILT / ("libropewalk.dylib" if sys.platform == "darwin" else "libropewalk.so")
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"]
PYTHON_ENVIRONMENT = {"PYTHONPATH": ROOT / "bindings" / "python", "ROPEWALK_LIBRARY": LIBRARY}

# A program for each language that hangs 5 t on 20 m of wire, which weighs 31.92 kg, and prints the pull.
PULL = str(round(5031.92 * 9.81))
SCENE = (
    "settle = true\n"
    "[[rope]]\nname = 'wire'\npath = [[0, 0, 0], [0, -20, 0]]\ndiameter = 0.02\nmaterial = 'steel-wire'\n"
    "[[pin]]\nrope = 'wire'\n[[load]]\nrope = 'wire'\nat = 'end'\nmass = 5000\n"
)
PYTHON_CLIENT = f"import ropewalk; print(round(-ropewalk.Scene({SCENE!r}).build().pins[0].force[1]))"
CPP_CLIENT = f"""#include <cstdio>
#include <ropewalk.hpp>
int main() {{
  const ropewalk::World world = ropewalk::Scene::parse(R"({SCENE})").build();
  std::printf("%.0f\\n", -world.get(ropewalk_pin_get_state, world.list(ROPEWALK_KIND_PIN)[0]).force.y);
}}
"""


def run(*command, cwd=ROOT, **environment):
    """Runs a command that must succeed, and returns what it printed. It inherits no way to the built library."""
    inherited = {key: value for key, value in os.environ.items() if key not in PYTHON_ENVIRONMENT}
    env = inherited | {key: str(value) for key, value in environment.items()}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=env, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{command} gave {done.returncode}:\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    return done.stdout.strip()


def compiled(source, folder):
    """Builds a C99 or C++11 program against the shared library."""
    compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++11"]
    linking = [f"-L{BUILT}", f"-Wl,-rpath,{BUILT}", "-lropewalk", "-lm", "-pthread"]
    run(*compiler, *STRICT, "-g", "-Iinclude", source, "-o", folder / source.stem, *linking)
    return folder / source.stem


def cmake_client(folder, finding, *options):
    """Builds a project that gets Ropewalk by the lines `finding`, and runs its shared and static programs."""
    (folder / "main.cpp").write_text(CPP_CLIENT)
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.20)\nproject(client CXX)\n{finding}\n"
        "add_executable(shared main.cpp)\ntarget_link_libraries(shared ropewalk::ropewalk)\n"
        "add_executable(static main.cpp)\ntarget_link_libraries(static ropewalk::static)\n"
    )
    run("cmake", "-B", "build", *options, cwd=folder)
    run("cmake", "--build", "build", "--parallel", "2", cwd=folder)
    return [run(folder / "build" / program, cwd=folder) for program in ("shared", "static")]
