"""Pictures and animations with matplotlib, which the `plot` extra installs."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np

try:
    from matplotlib import pyplot as plt
    from matplotlib.animation import FuncAnimation
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
    from matplotlib.colors import ListedColormap, Normalize
except ImportError as error:
    raise ImportError("ropewalk.plot needs matplotlib: pip install matplotlib") from error

from . import Body, InvalidValueError, Obstacle, World
from ._values import Array

__all__ = ["View", "animate", "draw"]

View = Literal["xy", "xz", "yx", "yz", "zx", "zy", "floor"]

_AROUND = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_AROUND), np.sin(_AROUND)])
_CORNERS = np.array(list(itertools.product([-0.5, 0.5], repeat=3)))
_TEAM_COLOURS = plt.get_cmap("tab10")
# A direction lies along an axis, or in the picture's plane, if the cosine between them is at least this.
_ALIGNED = 0.999


@dataclass
class _Frame:
    """What a world looks like at one time, in the two coordinates of a view."""

    time: float
    segments: Array = field(default_factory=lambda: np.empty((0, 2, 2)))
    tensions: Array = field(default_factory=lambda: np.empty(0))
    pins: list[Array] = field(default_factory=list)
    loads: list[Array] = field(default_factory=list)
    obstacles: list[Array] = field(default_factory=list)
    bodies: list[Array] = field(default_factory=list)
    # A point and the normal of each plane that is seen edge on.
    planes: list[tuple[Array, Array]] = field(default_factory=list)
    surface: Array | None = None
    cells: Any = None
    walkers: Any = None

    def points(self) -> Array:
        solids = [*self.obstacles, *self.bodies, *(point for point, _ in self.planes)]
        return np.concatenate([part.reshape(-1, 2) for part in [self.segments, *solids]])


def _turned(points: Array, rotation: Array) -> Array:
    """Applies a quaternion."""
    return np.asarray(points + 2 * np.cross(rotation[:3], np.cross(rotation[:3], points) + rotation[3] * points))


def _outline(points: Array, radius: float) -> Array:
    """The convex hull of points, grown by a radius: its farthest point in each of many directions."""
    return np.asarray(points[np.argmax(points @ _CIRCLE.T, axis=0)] + radius * _CIRCLE)


def _polygons(solid: Obstacle | Body, axes: list[int]) -> list[Array]:
    """The silhouette of any shape but a plane."""
    keys, radius = solid.description, 0.0
    if keys["shape"] in {"mesh", "compound"}:
        return list((solid.position + _turned(solid.vertices, solid.rotation))[:, axes][solid.triangles])
    if keys["shape"] == "box":
        core = _CORNERS * keys["size"]
    elif keys["shape"] in {"cylinder", "capsule"}:
        core = np.outer([-0.5, 0.5], keys["to"] - keys["from_"])
    else:
        core = np.zeros((1, 3))
    if keys["shape"] == "cylinder":
        across = np.linalg.svd(core)[2][1:]
        core = (core[:, None] + keys["radius"] * _CIRCLE @ across).reshape(-1, 3)
    else:
        radius = keys["radius"] or 0.0
    return [_outline((solid.position + _turned(core, solid.rotation))[:, axes], radius)]


def _up(world: World) -> Array:
    """The unit vector along which heights run."""
    up = -world.gravity if world.gravity.any() else world.up
    return np.asarray(up / np.linalg.norm(up))


def _default_view(world: World) -> View:
    if world.has_crowd and not world.ropes:
        return "floor"
    up = int(np.argmax(np.abs(_up(world))))
    nodes = np.concatenate([rope.positions for rope in world.ropes] or [np.zeros((1, 3))])
    across = max((axis for axis in range(3) if axis != up), key=lambda axis: np.ptp(nodes[:, axis]))
    views: dict[str, View] = {view: view for view in get_args(View)}
    return views["xyz"[across] + "xyz"[up]]


class _Picture:
    """Captures frames of a world, and draws any of them on axes that suit them all."""

    def __init__(self, world: World, view: View | None) -> None:
        self.world, self.view = world, view or _default_view(world)
        if self.view not in get_args(View):
            raise InvalidValueError(f"`view` must be one of {', '.join(get_args(View))}, not {view!r}")
        self.axes = [0, 1] if self.view == "floor" else ["xyz".index(letter) for letter in self.view]
        # Levels can be drawn only if heights run up the picture.
        self.upright = _up(world)[self.axes[1]] >= _ALIGNED
        self.frames: list[_Frame] = []
        self.drawn: list[Artist] = []

    def capture(self) -> None:
        world, axes, frame = self.world, self.axes, _Frame(self.world.time)
        self.frames.append(frame)
        if self.view == "floor":
            states, decks = world.crowd.states, np.array([deck.id for deck in world.crowd.decks], np.uint64)
            frame.cells, frame.walkers = world.crowd.cells, states[~np.isin(states["level"], decks[1:])]
            if len(self.frames) > 1 and np.array_equal(frame.cells, self.frames[-2].cells):
                frame.cells = self.frames[-2].cells
            return
        lines = [rope.center_line[:, axes] for rope in world.ropes]
        frame.segments = np.concatenate([frame.segments, *(np.stack([line[:-1], line[1:]], 1) for line in lines)])
        frame.tensions = np.concatenate([frame.tensions, *(rope.center_line_tensions[:-1] for rope in world.ropes)])
        frame.pins = [pin.position[axes] for pin in world.pins if pin.holding]
        frame.loads = [load.position[axes] for load in world.loads]
        frame.bodies = [polygon for body in world.bodies for polygon in _polygons(body, axes)]
        for obstacle in world.obstacles:
            keys = obstacle.description
            if keys["shape"] != "plane":
                frame.obstacles += _polygons(obstacle, axes)
                continue
            normal = _turned(np.array([0.0, 1, 0]) if keys["normal"] is None else keys["normal"], obstacle.rotation)
            if np.linalg.norm(normal[axes]) > _ALIGNED * np.linalg.norm(normal):
                frame.planes.append((obstacle.position[axes], normal[axes] / np.linalg.norm(normal)))
        if world.water and self.upright and lines:
            low, high = frame.points()[:, 0].min(), frame.points()[:, 0].max()
            points = np.zeros((400, 3))
            points[:, axes[0]] = np.linspace(low - (high - low) / 2 - 1, high + (high - low) / 2 + 1, len(points))
            frame.surface = np.column_stack([points[:, axes[0]], world.water_surface(points)])

    def prepare(self, ax: Axes | None) -> Axes:
        """Draws what does not change."""
        self.ax = ax = ax or plt.subplots(layout="constrained")[1]
        ax.set(xlabel="xyz"[self.axes[0]] + " (m)", ylabel="xyz"[self.axes[1]] + " (m)", aspect="equal")
        if self.view == "floor":
            x0, y0, x1, y1 = self.world.crowd.bounds
            self.cell, self.teams = self.world.crowd.cell, {team.id: n for n, team in enumerate(self.world.crowd.teams)}
            colours = ListedColormap(["0.25", "0.97", "tan"])
            self.floor = ax.imshow(
                self.frames[0].cells, colours, vmin=0, vmax=2, origin="lower", extent=(x0, x1, y0, y1)
            )
            return ax
        points = np.concatenate([frame.points() for frame in self.frames])
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))
        self.reach = float(np.max(high - low)) or 1.0
        half = np.maximum((high - low) / 2 + 0.06 * self.reach, 0.2 * self.reach)
        low, high = (low + high) / 2 - half, (low + high) / 2 + half
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        tensions = np.concatenate([frame.tensions for frame in self.frames])
        self.scale = Normalize(0, tensions.max(initial=0) or 1)
        ax.figure.colorbar(
            ScalarMappable(self.scale, "plasma"), cax=ax.inset_axes((1.03, 0, 0.03, 1)), label="tension (N)"
        )
        water, ground = self.world.water, self.world.ground
        beds = [water.level - water.depth] if water and water.depth else []
        beds += [ground.height] if ground else []
        for bed in beds if self.upright else []:
            ax.axhspan(min(bed, low[1]), bed, color="tan", linewidth=0, zorder=0.5)
        return ax

    def show(self, index: int) -> list[Artist]:
        frame, ax = self.frames[index], self.ax
        for artist in self.drawn:
            artist.remove()
        ax.set_title(f"{frame.time:.2f} s")
        self.drawn = self._show_floor(frame) if self.view == "floor" else self._show_ropes(frame)
        return self.drawn

    def _show_floor(self, frame: _Frame) -> list[Artist]:
        self.floor.set_data(frame.cells)
        colours = _TEAM_COLOURS(np.array([self.teams[team] % 10 for team in frame.walkers["team"].tolist()], int))
        place = {"offsets": frame.walkers["position"], "offset_transform": self.ax.transData}
        discs = EllipseCollection(0.7 * self.cell, 0.7 * self.cell, 0, units="xy", facecolors=colours, **place)
        return [self.ax.add_collection(discs, autolim=False)]

    def _show_ropes(self, frame: _Frame) -> list[Artist]:
        behind = np.array([[-1, 0], [1, 0], [1, -1], [-1, -1]]) * 4 * self.reach
        planes = [point + behind @ [[normal[1], -normal[0]], normal] for point, normal in frame.planes]
        sea = [] if frame.surface is None else [[*frame.surface, *(frame.surface[[-1, 0]] - [0, 1e3 * self.reach])]]
        ropes = LineCollection(list(frame.segments), norm=self.scale, cmap="plasma", linewidths=2.5, capstyle="round")
        ropes.set_array(frame.tensions)
        layers = [
            PolyCollection(sea, facecolors="#d6eaf8", zorder=0),
            PolyCollection([*planes, *frame.obstacles], color="0.75", linewidths=0.5),
            PolyCollection(frame.bodies, facecolors="#7fa6c9", edgecolors="0.3"),
            ropes,
        ]
        drawn: list[Artist] = [self.ax.add_collection(layer, autolim=False) for layer in layers]
        for points, marker in [(frame.pins, "k^"), (frame.loads, "ks")]:
            drawn += self.ax.plot(*np.reshape(points, (-1, 2)).T, marker, markersize=6)
        return drawn


def draw(world: World, ax: Axes | None = None, *, view: View | None = None) -> Axes:
    """Draws a world as it is now, with its ropes coloured by tension, and returns the axes.

    `view` names the world's axes that run across and up the picture, or is "floor" for the crowd. By default the
    ropes are seen from the side on which they are widest.
    """
    picture = _Picture(world, view)
    picture.capture()
    ax = picture.prepare(ax)
    picture.show(0)
    return ax


def animate(
    world: World,
    duration: float,
    ax: Axes | None = None,
    *,
    view: View | None = None,
    rate: float = 60.0,
    fps: float = 20.0,
) -> FuncAnimation:
    """Steps a world for `duration` s at `rate` frames a second, and returns about `fps` pictures a second of that.

    Use the result's `save("run.gif")`, or `to_jshtml()` in a notebook. `view` is as for `draw`.
    """
    if not (0 <= duration < math.inf and 0 < rate < math.inf and 0 < fps < math.inf):
        raise InvalidValueError("`duration` must be zero or more, `rate` and `fps` above zero, and all finite")
    picture, every = _Picture(world, view), max(1, round(rate / fps))
    picture.capture()
    for frame in range(1, round(duration * rate) + 1):
        world.step(1 / rate)
        if frame % every == 0:
            picture.capture()
    figure: Any = picture.prepare(ax).figure
    if ax is None:
        # Laying it out again for each picture would take most of the time.
        picture.show(0)
        figure.draw_without_rendering()
        figure.set_layout_engine(None)
    return FuncAnimation(figure, picture.show, len(picture.frames), interval=1000 * every / rate)
