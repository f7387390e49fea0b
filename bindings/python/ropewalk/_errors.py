"""The exceptions, one for each way in which the library refuses."""


class Error(Exception):
    """A call failed. The world is as it was before, except after NotConvergedError and InternalError."""


class InvalidValueError(Error, ValueError):
    """A value is out of range, past a limit, or contradicts another."""


class UnknownNameError(Error, KeyError):
    """Nothing of that kind has the name."""

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return Exception.__str__(self)


class StaleIdError(Error, LookupError):
    """The thing was removed, or is of another kind or another world."""


class UnsupportedError(Error):
    """The chosen solver cannot run something in the world."""


class NotConvergedError(Error):
    """The solver gave up on part of the world, and left that at rest. The frame was taken, and the next may be."""


class NoEquilibriumError(Error):
    """Settling found no state of rest."""


class FileError(Error, OSError):
    """A file cannot be read, understood or written."""


class SnapshotError(Error, ValueError):
    """A snapshot is damaged, or is from a later release."""


class NoCrowdError(Error):
    """The world has no crowd."""


class NoRoomError(Error, ValueError):
    """Walkers would start in a wall, or do not fit where they start."""


class UnreachableError(Error, ValueError):
    """No way leads to a goal, even with every door open."""


class InternalError(Error):
    """A fault in Ropewalk itself. The world that it struck cannot be used again."""


BY_STATUS: dict[str, type[Error]] = {
    "null-pointer": InvalidValueError,
    "invalid-value": InvalidValueError,
    "unknown-name": UnknownNameError,
    "stale-id": StaleIdError,
    "unsupported": UnsupportedError,
    "not-converged": NotConvergedError,
    "no-equilibrium": NoEquilibriumError,
    "file": FileError,
    "snapshot": SnapshotError,
    "no-crowd": NoCrowdError,
    "no-room": NoRoomError,
    "unreachable": UnreachableError,
    "internal": InternalError,
}
