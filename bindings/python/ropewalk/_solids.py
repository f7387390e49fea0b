"""Obstacles and rigid bodies."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as c
from ._thing import Described, State
from ._values import Array


class Obstacle(Described):
    """A solid that only the host moves."""

    __slots__ = ()
    _kind = "obstacle"

    position = State[Array]("Where its origin is, m.")
    rotation = State[Array]("How it is turned about its origin: a quaternion x, y, z, w.")

    @property
    def vertices(self) -> Array:
        """A mesh's vertices, scaled and relative to its origin, m. Other shapes have none."""
        return np.asarray(self._read("vertices"))

    @property
    def triangles(self) -> NDArray[np.uint32]:
        """A mesh's triangles, as rows of indices into `vertices`."""
        return np.asarray(self._read("triangles"))

    def move(self, position: ArrayLike, rotation: ArrayLike | None = None) -> None:
        """Sends it there over the next step, pushing and dragging what it meets. That takes it off any track."""
        self._call("move", position, self.rotation if rotation is None else rotation)

    def place(self, position: ArrayLike, rotation: ArrayLike | None = None) -> None:
        """Puts it there at once, without touching what lies between."""
        self._call("place", position, self.rotation if rotation is None else rotation)


class Body(Described):
    """A rigid body, or a stand-in for one of the host's own."""

    __slots__ = ()
    _kind = "body"

    position = State[Array]("Of its centre of mass, m.")
    rotation = State[Array]("Its orientation: a quaternion x, y, z, w.")
    velocity = State[Array]("Of its centre of mass, m/s.")
    angular_velocity = State[Array]("About the world's axes, rad/s.")
    mass = State[float]("kg.")
    inertia = State[Array]("The 3 by 3 tensor about its centre of mass, in its own frame, kg m^2.")

    @property
    def force(self) -> Array:
        """What ropes and contacts put on it in the last step, N."""
        return np.asarray(self._get("wrench")["force"])

    @property
    def torque(self) -> Array:
        """Their torque about its centre of mass, N m."""
        return np.asarray(self._get("wrench")["torque"])

    def set_state(
        self,
        *,
        position: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        velocity: ArrayLike | None = None,
        angular_velocity: ArrayLike | None = None,
        mass: float | None = None,
        inertia: ArrayLike | None = None,
    ) -> None:
        """Says where one of the host's bodies is, before each step. Any other body jumps there.

        What is left out stays as it is. `inertia` is the tensor, or its diagonal.
        """
        given = {key: value for key, value in locals().items() if key != "self" and value is not None}
        with self._world._lock:
            self._call("set_state", self._world._def(c.BodyState, self._get("state") | given))

    def apply_force(self, force: ArrayLike = (0, 0, 0), torque: ArrayLike = (0, 0, 0)) -> None:
        """Applies a force (N) at its centre and a torque (N m) throughout the next step. Calls add up.

        For one of the host's bodies, this says what else the host is about to apply, besides gravity.
        """
        self._call("apply_force", force, torque)
