"""Holds Ropewalk against theory and MoorDyn, prints the errors, and draws docs/images/validation.png."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import oc3
from matplotlib.axes import Axes
from numpy.typing import NDArray

import ropewalk

Array = NDArray[np.float64]
G, DT = 9.81, 1 / 60


def runge_kutta(state: Array, span: float, steps: int, slope: Callable[[Array], Array]) -> Array:
    h = span / steps
    for _ in range(steps):
        a = slope(state)
        b = slope(state + h / 2 * a)
        c = slope(state + h / 2 * b)
        state = state + h / 6 * (a + 2 * b + 2 * c + slope(state + h * c))
    return state


def crane(axes: Axes) -> str:
    """5 t on 20 m of wire, from 45 degrees, beside the elastic pendulum."""
    mass, length, mass_per_length, stiffness, frames = 5000, 20, 1.7, 2e7, 600
    # A third of the wire's mass moves with the load, and half its weight acts there.
    inertia, weight = mass + mass_per_length * length / 3, (mass + mass_per_length * length / 2) * G

    def slope(state: Array) -> Array:
        r, angle, outwards, spin = state
        pull = (weight * np.cos(angle) - stiffness * (r / length - 1)) / inertia
        turning = -(weight * np.sin(angle) / inertia + 2 * outwards * spin) / r
        return np.array([outwards, spin, r * spin**2 + pull, turning])

    def place(state: Array) -> Array:
        return np.array([state[0] * np.sin(state[1]), -state[0] * np.cos(state[1]), 0])

    state, world = np.array([length * (1 + weight * 0.5**0.5 / stiffness), np.pi / 4, 0, 0]), ropewalk.World()
    path = np.array([np.zeros(3), place(state)])
    wire = world.add_rope(
        path=path,
        length=length,
        segments=100,
        diameter=0.02,
        mass_per_length=mass_per_length,
        axial_stiffness=stiffness,
    )
    world.add_pin(wire)
    load, misses = world.add_load(wire, "end", mass=mass), []
    for _ in range(frames):
        world.step(DT)
        state = runge_kutta(state, DT, 10, slope)
        misses.append(1000 * float(np.linalg.norm(load.position - place(state))))
    axes.plot(np.arange(1, frames + 1) * DT, misses)
    axes.set(title="5 t swinging 28 m on wire", xlabel="s", ylabel="mm from the elastic pendulum")
    return f"crane: at most {max(misses):.1f} mm off"


def mooring(axes: Axes) -> str:
    """The OC3 mooring under 5 m of surge, from one input file in both programs."""
    with tempfile.TemporaryDirectory() as folder:
        world = ropewalk.World.load(oc3.write(Path(folder), "RK2", 16))
    times, theirs, ours = oc3.TIMES, oc3.run_moordyn("RK2", 16)[0] / 1000, []
    for places in oc3.FAIRLEADS[1:]:
        for number, place in enumerate(places, 4):
            world.pins[f"point{number}"].move(place)
        world.step(DT)
        ours.append(np.linalg.norm(world.pins["point4"].force) / 1000)
    axes.plot(times[1:], theirs, color="0.75", linewidth=4, label="MoorDyn")
    axes.plot(times[1:], ours, linewidth=1, label="Ropewalk")
    axes.set(title="OC3-Hywind fairlead", xlabel="s", ylabel="kN")
    axes.legend(loc="upper left")
    errors = 100 * np.abs(np.subtract(ours, theirs)) / max(theirs)
    return f"mooring: {errors.mean():.2f} % of the peak off on average, {errors.max():.2f} % at worst"


def cantilever(axes: Axes) -> str:
    """A heavy clamped cable beside the elastica, by segment count."""
    mass, bending = 0.15, 0.25  # kg/m, N m^2

    def slope(state: Array) -> Array:
        along, angle, curvature, _x, _y = state
        shear = mass * G * (1 - along) * np.cos(angle)
        return np.array([1, curvature, shear / bending, np.cos(angle), np.sin(angle)])

    def at_tip(root_curvature: float) -> Array:
        return runge_kutta(np.array([0, 0, root_curvature, 0, 0]), 1, 100, slope)

    # Bisects for the curvature at the clamp that leaves none at the tip.
    low, high = -3.0, 0.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if at_tip(middle)[2] < 0 else (low, middle)
    tip = at_tip(low)[3:]
    counts, misses = [5, 10, 20, 40, 80], []
    for count in counts:
        world, path = ropewalk.World(), [(0, 0, 0), (1, 0, 0)]
        cable = world.add_rope(
            path=path,
            segments=count,
            diameter=0.01,
            mass_per_length=mass,
            axial_stiffness=1e7,
            bending_stiffness=bending,
        )
        world.add_pin(cable, clamp=True)
        world.settle()
        misses.append(1000 * float(np.linalg.norm(cable.positions[-1, :2] - tip)))
    axes.loglog(counts, misses, "o-")
    axes.minorticks_off()
    axes.set_xticks(counts, [str(count) for count in counts])
    axes.set(title="1 m cantilever", xlabel="segments", ylabel="mm from the elastica")
    return "cantilever: " + ", ".join(f"{miss:.2f} mm with {count}" for count, miss in zip(counts, misses, strict=True))


def capstan(axes: Axes) -> str:
    """The ratio of tensions in a rope that slips half a turn round a post, beside Euler's formula."""
    frictions, ratios = np.linspace(0, 0.6, 7), []
    arc = [(-0.156 * np.cos(angle), 0.156 * np.sin(angle), 0) for angle in np.linspace(0, np.pi, 60)]
    for friction in frictions:
        world, heavy = ropewalk.World(), 13 * float(np.exp(friction * np.pi))
        world.add_obstacle("cylinder", from_=(0, 0, -1), to=(0, 0, 1), radius=0.15, friction=float(friction))
        path = [(-0.156, -1.2, 0), *arc, (0.156, -1.2, 0)]
        rope = world.add_rope(
            path=path, segments=150, diameter=0.012, mass_per_length=0.002, axial_stiffness=1e6, axial_damping=5e3
        )
        world.add_load(rope, "start", mass=10)
        load, heights = world.add_load(rope, "end", mass=heavy), []
        for _ in range(60):
            world.step(DT)
            heights.append(load.position[1])
        fall = -2 * np.polyfit(np.arange(48) * DT, heights[12:], 2)[0]
        ratios.append(heavy * (G - fall) / (10 * (G + fall)))
    smooth = np.linspace(0, 0.6)
    axes.plot(smooth, np.exp(smooth * np.pi), color="0.75", linewidth=4, label="Euler")
    axes.plot(frictions, ratios, "o", label="Ropewalk")
    axes.set(title="Half a turn on a capstan", xlabel="coefficient of friction", ylabel="ratio of tensions")
    axes.legend()
    return f"capstan: at most {100 * np.abs(ratios / np.exp(frictions * np.pi) - 1).max():.2f} % off"


def main() -> None:
    figure, grid = plt.subplots(2, 2, figsize=(9, 6), layout="constrained")
    for case, axes in zip((crane, mooring, cantilever, capstan), grid.flat, strict=True):
        print(case(axes))
    figure.savefig(Path(__file__).parent.parent / "docs/images/validation.png", dpi=100)


if __name__ == "__main__":
    main()
