"""Runs the capstan and the knot in Ropewalk and in MuJoCo, and prints each one's speed and outcome.

    python benchmarks/peers.py [--program target/release/ropewalk] [--substeps 1 4 16] [capstan] [knot]

Needs the packages of benchmarks/requirements.txt. Both engines run on one thread, only their stepping is timed, and
the same code judges both from their nodes' positions.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import mujoco  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
GRAVITY = 9.81
RATE = 60
POST_RADIUS = 0.15  # m
IMPEDANCE = 0.9  # of MuJoCo's constraints


@dataclass(frozen=True)
class Case:
    """A rope with a mass on its end. Its start is pinned, or has a mass too and hangs over a post."""

    nodes: Array
    seconds: float
    diameter: float
    mass_per_length: float
    axial_stiffness: float
    axial_damping: float
    friction: float
    end_mass: float
    start_mass: float | None = None
    bending_stiffness: float = 0.0
    air_drag: float = 0.0

    @property
    def is_pinned(self) -> bool:
        return self.start_mass is None

    @property
    def segment(self) -> float:
        return float(lengths(self.nodes).mean())


@dataclass(frozen=True)
class Run:
    """The nodes in each frame, and the mean cost of a frame, s."""

    frames: Array
    cost: float


Engine = Callable[[Case], Run]


def lengths(line: Array) -> Array:
    return np.asarray(np.linalg.norm(np.diff(line, axis=0), axis=1))


def resample(line: Array, count: int) -> Array:
    """`count` points evenly spaced along a polyline."""
    along = np.append(0.0, np.cumsum(lengths(line)))
    return np.stack([np.interp(np.linspace(0, along[-1], count), along, axis) for axis in line.T], axis=1)


def has_blown_up(start: Array, now: Array) -> bool:
    """Whether a rope is half as long again as it was. Its load should stretch it by under 0.1 %."""
    return not lengths(now).sum() < 1.5 * lengths(start).sum()


def run_ropewalk(program: Path, case: Case) -> Run:
    rope = {
        "name": "rope",
        "path": case.nodes.tolist(),
        "segments": len(case.nodes) - 1,
        "diameter": case.diameter,
        "mass_per_length": case.mass_per_length,
        "axial_stiffness": case.axial_stiffness,
        "axial_damping": case.axial_damping,
        "bending_stiffness": case.bending_stiffness,
        "friction": case.friction,
        "self_collision": case.is_pinned,
    }
    tables: list[tuple[str, dict[str, object]]] = [
        ("[air]", {"linear_drag": case.air_drag}),
        ("[[rope]]", rope),
        ("[[load]]", {"rope": "rope", "at": "end", "mass": case.end_mass}),
    ]
    if case.is_pinned:
        tables.append(("[[pin]]", {"rope": "rope", "at": "start"}))
    else:
        post = {"shape": "cylinder", "from": [0, 0, -1], "to": [0, 0, 1], "radius": POST_RADIUS}
        tables.append(("[[load]]", {"rope": "rope", "at": "start", "mass": case.start_mass}))
        tables.append(("[[obstacle]]", post | {"friction": case.friction}))
    lines = [f"duration = {case.seconds}"]
    for header, keys in tables:
        lines += [header, *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    with tempfile.TemporaryDirectory() as folder:
        scene, out = Path(folder, "scene.toml"), Path(folder, "out")
        scene.write_text("\n".join(lines))
        command = [str(program), "run", str(scene), "--threads", "1", "--json"]
        subprocess.run([*command, "--out", str(out)], check=True, capture_output=True)
        places = np.loadtxt(out / "ropes.csv", delimiter=",", skiprows=1, usecols=(3, 4, 5))
        summaries = [json.loads(subprocess.check_output(command)) for _ in range(5)]
    cost = min(summary["step_seconds"] / summary["frames"] for summary in summaries)
    return Run(places.reshape(-1, len(case.nodes), 3), cost)


def numbers(values: NDArray[np.generic]) -> str:
    return " ".join(str(value) for value in values.ravel())


def mujoco_model(case: Case, step: float) -> str:
    """The rope as a one-dimensional flex, whose edges are equality constraints.

    MuJoCo gives a constraint's stiffness and damping per unit of the inertia that it acts on, times 1 - impedance.
    Edges get the rope's own, and contacts the stiffness at which the load would sink a twentieth of the radius.
    """
    count, radius, mass = len(case.nodes), case.diameter / 2, case.mass_per_length * case.segment

    def spring(stiffness: float, damping: float, inertia: float) -> str:
        scale = -(1 - IMPEDANCE) / inertia
        return f'solref="{stiffness * scale} {damping * scale}" solimp="{IMPEDANCE} {IMPEDANCE} 0.001"'

    hard = spring(case.axial_stiffness / case.segment, case.axial_damping / case.segment, mass / 2)
    pressing = 20 * case.end_mass * GRAVITY / radius
    surface = f'friction="{case.friction}" {spring(pressing, pressing * 0.01, mass)}'
    young = case.bending_stiffness / (np.pi * radius**4 / 4)
    edges = np.stack([np.arange(count - 1), np.arange(1, count)], axis=1)
    post = f'<geom type="capsule" size="{POST_RADIUS} 1" {surface}/>'
    return f"""
    <mujoco>
      <size memory="256M"/>
      <option timestep="{step}" gravity="0 {-GRAVITY} 0" integrator="discrete" cone="elliptic" impratio="10">
        <flag autoreset="disable" refsafe="disable"/>
      </option>
      <worldbody>
        {"" if case.is_pinned else post}
        <flexcomp name="rope" type="direct" dim="1" radius="{radius}" point="{numbers(case.nodes)}"
                  element="{numbers(edges)}" mass="{mass * count}">
          <edge equality="true" {hard}/>
          {f'<elasticity young="{young}"/>' if young else ""}
          <contact selfcollide="{"auto" if case.is_pinned else "none"}" {surface}/>
          {'<pin id="0"/>' if case.is_pinned else ""}
        </flexcomp>
      </worldbody>
    </mujoco>"""


def run_mujoco(substeps: int, case: Case) -> Run:
    if case.segment < case.diameter:
        # MuJoCo would press each segment against the next but one, so it gets fewer and longer ones.
        case = replace(case, nodes=resample(case.nodes, int(0.98 * lengths(case.nodes).sum() / case.diameter)))
    spec = mujoco.MjSpec.from_string(mujoco_model(case, 1 / RATE / substeps))
    spec.body(f"rope_{len(case.nodes) - 1}").mass += case.end_mass
    if case.start_mass is not None:
        spec.body("rope_0").mass += case.start_mass
    model = spec.compile()
    model.dof_damping[:] = case.air_drag * case.segment
    data = mujoco.MjData(model)
    frames, cost = [case.nodes], 0.0
    for _ in range(round(case.seconds * RATE)):
        start = time.process_time()
        mujoco.mj_step(model, data, substeps)
        cost += time.process_time() - start
        mujoco.mj_kinematics(model, data)
        mujoco.mj_flex(model, data)
        frames.append(data.flexvert_xpos.copy())
        if has_blown_up(frames[0], frames[-1]):
            break
    return Run(np.array(frames), cost / (len(frames) - 1))


def mishap(run: Run) -> str | None:
    """Why a run cannot be judged, if it cannot."""
    seconds = (len(run.frames) - 1) / RATE
    return f"blew up after {seconds:.2f} s" if has_blown_up(run.frames[0], run.frames[-1]) else None


def capstan(engine: Engine) -> tuple[float, str]:
    """Half a turn over a post with 10 kg on one end. The other has 0.9 or 1.3 times what friction can hold."""
    friction, diameter, light = 0.3, 0.012, 10.0
    radius = POST_RADIUS + diameter / 2
    turn = np.linspace(np.pi, 0, 200)
    arc = radius * np.stack([np.cos(turn), np.sin(turn), 0 * turn], axis=1)
    nodes = resample(np.vstack([[-radius, -1.2, 0], arc, [radius, -1.2, 0]]), 151)
    costs, outcomes = [], []
    for share, seconds in [(0.9, 2.0), (1.3, 1.0)]:
        case = Case(
            nodes,
            seconds,
            diameter=diameter,
            mass_per_length=0.02,
            axial_stiffness=1e6,
            axial_damping=500.0,
            friction=friction,
            end_mass=share * light * np.exp(friction * np.pi),
            start_mass=light,
        )
        run = engine(case)
        costs.append(run.cost)
        heights = run.frames[:, -1, 1]
        if reason := mishap(run):
            outcomes.append(reason)
        elif run.frames[-1, :, 1].max() < POST_RADIUS:
            outcomes.append("left the post")
        elif share < 1:
            outcomes.append(f"creeps {(heights[RATE] - heights[-1]) / (seconds - 1) * 1e3:.3g} mm/s")
        else:
            fall = -2 * np.polyfit(np.arange(len(heights) - 12) / RATE, heights[12:], 2)[0]
            outcomes.append(f"slips at {fall / (GRAVITY * (share - 1) / (share + 1)):.3f} of the true acceleration")
    return float(np.mean(costs)), "; ".join(outcomes)


def closest_approach(nodes: Array, apart: float) -> float:
    """The least distance between points of the centre line that are more than `apart` along it."""
    points = resample(nodes, 4 * len(nodes))
    first, second = np.triu_indices(len(points), int(apart / lengths(points).mean()) + 1)
    return float(np.linalg.norm(points[first] - points[second], axis=1).min())


def knot(engine: Engine) -> tuple[float, str]:
    """2 kg pull an overhand knot tight. An ideal one takes up 10.1 diameters of rope."""
    t, diameter = np.linspace(np.pi, -np.pi, 2000), 0.02
    trefoil = [2 * np.cos(2 * t) - np.cos(t), 8 * (t / np.pi) ** 9 - np.sin(t) - 2 * np.sin(2 * t), np.sin(3 * t)]
    nodes = resample(0.05 * np.stack(trefoil, axis=1), 201)
    case = Case(
        nodes,
        seconds=3.0,
        diameter=diameter,
        mass_per_length=0.1,
        axial_stiffness=1e5,
        axial_damping=20.0,
        friction=0.1,
        end_mass=2.0,
        bending_stiffness=1e-3,
        air_drag=1.0,
    )
    run = engine(case)
    if reason := mishap(run):
        return run.cost, reason
    last = run.frames[-1]
    taken = (lengths(last).sum() - np.linalg.norm(last[-1] - last[0])) / diameter
    closest = min(closest_approach(frame, 2 * diameter) for frame in run.frames[::3]) / diameter
    state = "holds" if taken > 5 else "came undone"
    return run.cost, f"{state}: takes up {taken:.1f} diameters; strands come within {closest:.2f}"


def main() -> None:
    benchmarks = {"capstan": capstan, "knot": knot}
    parser = argparse.ArgumentParser(description="Times the capstan and the knot beside MuJoCo.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=" or ".join(benchmarks) + "; default: both")
    parser.add_argument("--program", type=Path, default=Path("target/release/ropewalk"))
    parser.add_argument("--substeps", type=int, nargs="+", default=[1, 16, 32, 128, 256], help="MuJoCo's steps a frame")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(benchmarks):
        parser.error(f"unknown benchmark: {', '.join(sorted(unknown))}")
    mujoco.set_mju_user_warning(lambda _: None)
    engines: dict[str, Engine] = {"Ropewalk": partial(run_ropewalk, arguments.program)}
    for substeps in arguments.substeps:
        engines[f"MuJoCo {mujoco.__version__}, {substeps} a frame"] = partial(run_mujoco, substeps)
    for name in arguments.names or benchmarks:
        for label, engine in engines.items():
            cost, outcome = benchmarks[name](engine)
            print(f"{name:8} {label:26} {cost * 1e3:8.2f} ms a frame  {outcome}", flush=True)


if __name__ == "__main__":
    main()
