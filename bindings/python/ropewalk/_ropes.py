"""Ropes, and what is fastened to them."""

from __future__ import annotations

import ctypes as ct
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as c
from ._settings import Circle
from ._thing import Described, State, taking
from ._values import Array, Bend, Clearance, Effort, Energy, Peak, Place, Slide, or_unset
from .options import RopeOptions, TubeOptions


class Rope(Described):
    """A rope, cable or chain. Its nodes count from its start; winches and sliding loads change how many it has."""

    __slots__ = ()
    _kind = "rope"

    node_count = State[int]("One more than it has segments.")
    length = State[float]("Its unstretched length, m.")
    breaking_load = State[float | None]("The tension at which it parts, N, if it does: that of its weakest section.")
    least_bend_radius = State[float]("The radius of its sharpest bend, m. Infinite if it is straight.")

    @property
    def positions(self) -> Array:
        """Of each node, m: shape (nodes, 3). When they are assigned, its fixed pins go with their nodes."""
        return np.asarray(self._read("positions"))

    @positions.setter
    def positions(self, positions: ArrayLike) -> None:
        self._call("set_positions", positions)

    @property
    def center_line(self) -> Array:
        """Its whole centre line, m, which follows each arc round a sheave, a roller or an edge: shape (points, 3)."""
        return np.asarray(self._read("center_line"))

    @property
    def center_line_tensions(self) -> Array:
        """The tension at each point of its centre line, N."""
        return np.asarray(self._read("center_line_tensions"))

    @property
    def velocities(self) -> Array:
        """Of each node, m/s: shape (nodes, 3)."""
        return np.asarray(self._read("velocities"))

    @velocities.setter
    def velocities(self, velocities: ArrayLike) -> None:
        self._call("set_velocities", velocities)

    @property
    def bends(self) -> NDArray[np.void]:
        """For each node: its `distance` along the rope, `position`, `curvature`, bending `moment` and `twist`."""
        return np.asarray(self._read("bends"))

    @property
    def tightest_bend(self) -> Bend:
        """Its tightest bend, with where that is."""
        return Bend(**self._get("tightest_bend"))

    @property
    def frames(self) -> Array:
        """Each segment's orientation, as x, y, z, w. Its z lies along the rope, and its x across a flat cable."""
        return np.asarray(self._read("frames"))

    @property
    def tensions(self) -> Array:
        """Of each segment, N. Compression is negative."""
        return np.asarray(self._read("tensions"))

    @property
    def peak_tension(self) -> Peak:
        """The highest tension in any segment during the last step. A snap can come and go within one."""
        return Peak(**self._get("peak_tension"))

    @property
    def rest_lengths(self) -> Array:
        """The unstretched length of each segment, m."""
        return np.asarray(self._read("rest_lengths"))

    @property
    def diameters(self) -> Array:
        """Of each segment, m."""
        return np.asarray(self._read("diameters"))

    @property
    def breaking_loads(self) -> Array:
        """The tension at which each segment parts, N. It is infinite for one that never does."""
        return np.asarray(self._read("breaking_loads"))

    @property
    def energy(self) -> Energy:
        """Its energy, with that of its loads."""
        return Energy(**self._get("energy"))

    @property
    def effort(self) -> Effort:
        """What the solver did for it in the last frame."""
        return Effort(**self._get("effort"))

    def position_at(self, at: Place) -> Array:
        """Where its "start", its "end", or the point so many unstretched metres along it is, m."""
        return np.asarray(self._get("position_at", at))

    def least_clearance(self) -> Clearance | None:
        """Where it comes closest to any obstacle, body or other rope that it is not tied to, if there is one."""
        least = self._get("clearance")
        return Clearance(**least) if least["other"] else None

    def routing_clearance(self, margin: float) -> Clearance | None:
        """The same, without any rope of its own harness, and without its parts within `margin` m of a pin or clip."""
        least = self._get("routing_clearance", margin)
        return Clearance(**least) if least["other"] else None

    @taking(TubeOptions)
    def tube(self, **options: Unpack[TubeOptions]) -> tuple[NDArray[np.float32], NDArray[np.uint32]]:
        """A mesh round it: vertices as rows of x, y, z, the normal, u and v, and triangles as rows of indices."""
        tube = self._world._def(c.TubeDef, options)
        with self._world._lock:
            size = self._get("tube_size", tube)
            vertices = np.empty((size["vertex_count"], c.TUBE_FLOATS_PER_VERTEX), np.float32)
            indices = np.empty((size["index_count"] // 3, 3), np.uint32)
            floats = vertices.ctypes.data_as(ct.POINTER(ct.c_float))
            numbers = indices.ctypes.data_as(ct.POINTER(ct.c_uint32))
            self._call("get_tube", tube, floats, vertices.size, numbers, indices.size)
        return vertices, indices

    def set_material(self, **options: Unpack[RopeOptions]) -> None:
        """Changes some of the figures that it was made with. It keeps its name, shape, length, segments and motion.

        `sections` must have a row for each of its sections, whose lengths are ignored. What a row gives stands before
        the rope's own figures.
        """
        if fixed := sorted(options.keys() & {"name", "path", "length", "segments", "velocity"}):
            raise TypeError(f"`{fixed[0]}` is no part of a rope's material")
        with self._world._lock:
            self._call("set_material", self._world._def(c.RopeDef, self.description | dict(options)))

    def apply_force(self, at: Place, force: ArrayLike) -> None:
        """Applies a force, in N, to a place along it throughout the next step. Calls add up."""
        self._call("apply_force", at, force)

    def shift(self, offset: ArrayLike) -> None:
        """Moves it bodily by `offset`, in m, with its loads and its fixed pins, and leaves its motion as it is."""
        self._call("shift", offset)

    def cut(self, distance: float) -> Rope:
        """Cuts it `distance` unstretched metres from its start, and returns the far piece."""
        return Rope(self._world, self._world._get("rope_cut", self, distance).id)


class Pin(Described):
    """Holds a point of a rope. It may also be a clamp, a winch or a sheave. `remove` lets go."""

    __slots__ = ()
    _kind = "pin"

    rope = State[Rope]("The rope that it holds.")
    position = State[Array]("Where it is, m.")
    force = State[Array]("The whole force that the rope puts on it, the weight lumped at its node included, N.")
    torque = State[Array]("The moment of bending and twist that the rope puts on a clamp, N m.")
    distance = State[float]("The unstretched length of rope before it, m; 0 once it has let go.")
    speed = State[float]("How fast rope runs out of a winch, or through a sheave towards the rope's start, m/s.")
    holding = State[bool]("False once it has let go at its release time.")
    stored = State[float]("The unstretched length of rope on its drum, m; 0 if it has no drum.")
    axis = State[Array]("The axis of a sheave that has a radius, as a unit vector; otherwise zero.")

    @property
    def peak_force(self) -> Peak:
        """The greatest size of the rope's force on it during the last step."""
        return Peak(**self._get("peak_force"))

    def move(self, position: ArrayLike) -> None:
        """Sends it to `position`, in m, by the end of the next step. That takes it off any track or circle."""
        self._call("move", position)

    def rotate(self, rotation: ArrayLike) -> None:
        """Turns a clamp by the end of the next step, to the quaternion (x, y, z, w) from how it was made."""
        self._call("rotate", rotation)

    def set_limits(self, max_force: float | None, max_torque: float | None = None) -> None:
        """Sets the most force, in N, and torque, in N m, with which it draws its rope. None is no limit."""
        self._call("set_limits", or_unset(max_force), or_unset(max_torque))

    def set_track(self, track: ArrayLike) -> None:
        """Puts it on a track: rows of the world's time (s) and x, y, z (m)."""
        self._call("set_track", track)

    def set_circle(self, circle: Circle) -> None:
        """Sends it round a circle, or changes the radius and speed of the one that it is on."""
        self._call("set_circle", circle)

    def set_winch_speed(self, speed: float) -> None:
        """Sets the speed at which a winch pays out, in unstretched m/s. Negative hauls in."""
        self._call("set_winch_speed", speed)

    def set_max_pull(self, max_pull: float | None) -> None:
        """Sets the tension at which a winch's motor stalls, in N. With None it never does."""
        self._call("set_max_pull", or_unset(max_pull))

    def set_brake(self, brake: float | None) -> None:
        """Sets the brake of a winch or a sheave, in N. With None a winch never renders, and a sheave runs freely."""
        self._call("set_brake", or_unset(brake))


class Load(Described):
    """A point mass on a rope."""

    __slots__ = ()
    _kind = "load"

    rope = State[Rope]("The rope that carries it.")
    mass = State[float]("kg.")
    position = State[Array]("m.")
    velocity = State[Array]("m/s.")
    distance = State[float]("The unstretched length of rope before it, m.")
    speed = State[float]("How fast it slides towards the rope's end, in unstretched m/s.")

    def set_mass(self, mass: float) -> None:
        """Sets its mass, kg."""
        self._call("set_mass", mass)

    def set_slide(self, slide: Slide, brake: float = 0.0) -> None:
        """Lets it run "free", gripping with `brake` N, or slides it at so many m/s towards the rope's end."""
        self._call("set_slide", slide, brake)


class Junction(Described):
    """Ties ropes together. `remove` unties them."""

    __slots__ = ()
    _kind = "junction"
