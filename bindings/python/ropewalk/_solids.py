"""Obstacles, rigid bodies and joints."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as c
from ._settings import Spin
from ._thing import Described, State
from ._values import Array, or_unset


class Solid(Described):
    """An obstacle or a body."""

    __slots__ = ()

    @property
    def vertices(self) -> Array:
        """Of a body's surface, or an obstacle that is a mesh, m: relative to its position, in its own frame."""
        return np.asarray(self._read("vertices"))

    @property
    def triangles(self) -> NDArray[np.uint32]:
        """Rows of indices into `vertices`."""
        return np.asarray(self._read("triangles"))


class Obstacle(Solid):
    """A solid that only the host, its track or its spin moves."""

    __slots__ = ()
    _kind = "obstacle"

    position = State[Array]("Where its origin is, m.")
    rotation = State[Array]("How it is turned about its origin: a quaternion x, y, z, w.")

    def set_spin(self, spin: Spin) -> None:
        """Makes it spin, or changes the spin that it has. It stays on its track."""
        self._call("set_spin", spin)

    def move(self, position: ArrayLike, rotation: ArrayLike | None = None) -> None:
        """Sends it there over the next step, pushing and dragging what it meets. That ends any track or spin."""
        self._call("move", position, self.rotation if rotation is None else rotation)

    def place(self, position: ArrayLike, rotation: ArrayLike | None = None) -> None:
        """Puts it there at once, without touching what lies between."""
        self._call("place", position, self.rotation if rotation is None else rotation)


class Body(Solid):
    """A rigid body, or a stand-in for one of the host's own."""

    __slots__ = ()
    _kind = "body"

    position = State[Array]("Of its centre of mass, m.")
    rotation = State[Array]("Its orientation: a quaternion x, y, z, w.")
    velocity = State[Array]("Of its centre of mass, m/s.")
    angular_velocity = State[Array]("About the world's axes, rad/s.")
    mass = State[float]("kg.")
    inertia = State[Array]("The 3 by 3 tensor about its centre of mass, in its own frame, kg m^2.")
    added_mass = State[Array]("For one of the host's: the 3 by 3 tensor of the mass that water adds, likewise, kg.")

    @property
    def force(self) -> Array:
        """What ropes, joints, contacts and a hand put on it in the last step, N."""
        return np.asarray(self._get("wrench")["force"])

    @property
    def torque(self) -> Array:
        """Their torque about its centre of mass, N m."""
        return np.asarray(self._get("wrench")["torque"])

    @property
    def hand_force(self) -> Array:
        """What it put on its hand at the end of the last step, N. This is what a haptic device should show."""
        return np.asarray(self._get("hand_wrench")["force"])

    @property
    def hand_torque(self) -> Array:
        """The torque that it put on its hand, about its centre of mass, N m."""
        return np.asarray(self._get("hand_wrench")["torque"])

    def set_limits(self, max_force: float | None, max_torque: float | None) -> None:
        """Takes hold of it with at most this force, in N, and torque, in N m. None leaves that part free."""
        self._call("set_limits", or_unset(max_force), or_unset(max_torque))

    def move(self, position: ArrayLike, rotation: ArrayLike) -> None:
        """Has its hand draw it to `position`, in m, and to the quaternion `rotation`, by the end of the next step."""
        self._call("move", position, rotation)

    def set_state(
        self,
        *,
        position: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        velocity: ArrayLike | None = None,
        angular_velocity: ArrayLike | None = None,
        mass: float | None = None,
        inertia: ArrayLike | None = None,
        added_mass: ArrayLike | None = None,
    ) -> None:
        """Says where one of the host's bodies is, before each step. Any other body jumps there.

        What is left out stays as it is. `inertia` and `added_mass` are each a tensor, or its diagonal.
        """
        given = {key: value for key, value in locals().items() if key != "self" and value is not None}
        with self._world._lock:
            self._call("set_state", self._world._def(c.BodyState, self._get("state") | given))

    def apply_force(self, force: ArrayLike = (0, 0, 0), torque: ArrayLike = (0, 0, 0)) -> None:
        """Applies a force (N) at its centre and a torque (N m) throughout the next step. Calls add up.

        For one of the host's bodies, this says what else the host is about to apply, besides gravity.
        """
        self._call("apply_force", force, torque)


class Joint(Described):
    """A hinge or a slider. A hinge's figures are in rad and N m, and a slider's in m and N. `remove` frees its body."""

    __slots__ = ()
    _kind = "joint"

    position = State[float]("How far it has moved since it was made. A hinge counts whole turns too.")
    speed = State[float]("How fast it moved in the last step.")
    effort = State[float]("What its motor and its stops put on its body, about or along its axis.")
    force = State[Array]("Its whole force on its body, N.")
    point = State[Array]("Where its point is on its body, m.")
    axis = State[Array]("Its axis, as a unit vector in the world.")

    def set_motor(self, speed: float | None, max_effort: float | None = None) -> None:
        """Sets its motor's speed, in place of any rows, and the most effort that it gives. With no speed it is free."""
        self._call("set_motor", or_unset(speed), or_unset(max_effort))
