"""Many copies of a world that are stepped in one call."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InvalidValueError
from ._library import Owner
from ._ropes import Pin, Rope
from ._values import Array
from ._world import World


class Batch(Owner):
    """`copies` of a world as it is now, which share its `threads`. Each goes on to the bit as a world of its own would.

    Name a rope or a pin by the original's handle, or by its name. Arrays have a row for each copy.
    """

    _noun = "batch"

    def __init__(self, world: World, copies: int) -> None:
        self._original, self._copies = world.copy(), operator.index(copies)
        self._adopt(world._get("batch_create", copies))

    def __len__(self) -> int:
        return self._copies

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} worlds>"

    def _id_of(self, key: str, thing: Any) -> int:
        things: Any = self._original.pins if key == "pin" else self._original.ropes
        return int((things[thing] if isinstance(thing, str) else thing).id)

    def step(self, dt: float) -> None:
        """Advances every copy by `dt` seconds, without the GIL. If one fails, the others still take their frame."""
        self._call("batch_step", dt)

    def move(self, pin: Pin | str, positions: ArrayLike) -> None:
        """Sends a pin of each copy to its position, in m, by the end of the next step: shape (copies, 3)."""
        self._call("batch_move_pin", pin, positions)

    def rotate(self, pin: Pin | str, rotations: ArrayLike) -> None:
        """Turns a clamp of each copy to its quaternion x, y, z, w from how it was made: shape (copies, 4)."""
        self._call("batch_rotate_pin", pin, rotations)

    def positions(self, rope: Rope | str) -> Array:
        """Of each node of a rope, m: shape (copies, nodes, 3)."""
        return self._read("batch_get_positions", rope).reshape(len(self), -1, 3)

    def velocities(self, rope: Rope | str) -> Array:
        """Of each node of a rope, m/s: shape (copies, nodes, 3)."""
        return self._read("batch_get_velocities", rope).reshape(len(self), -1, 3)

    def forces(self, pin: Pin | str) -> Array:
        """The rope's force on a pin, N: shape (copies, 3)."""
        return self._read("batch_get_pin_forces", pin)

    def torques(self, pin: Pin | str) -> Array:
        """The rope's moment on a clamp, N m: shape (copies, 3)."""
        return self._read("batch_get_pin_torques", pin)

    def world(self, index: int) -> World:
        """A world of its own in the state of one copy. Give it to `reset` to change that copy in any way."""
        return World.__new__(World)._adopt(self._get("batch_clone_world", index))

    def reset(self, copies: ArrayLike | None = None, world: World | None = None) -> None:
        """Puts `copies` back as they began: all of them, or those chosen by indices or a mask.

        With a `world`, they take its state instead. It must be the original, or a copy of that.
        """
        chosen = np.asarray(range(len(self)) if copies is None else copies)
        try:
            indices = np.arange(len(self))[chosen].ravel() if chosen.size else np.empty(0, int)
        except IndexError as error:
            raise InvalidValueError(f"`copies` must be indices or a mask for {len(self)} copies: {error}") from None
        source = self._original if world is None else world
        with self._lock, source._lock:
            for index in indices.tolist():
                self._call("batch_set_world", index, source)
