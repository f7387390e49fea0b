"""Owns objects of the C library, and calls it with Python values."""

import ctypes as ct
import threading
import weakref
from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._convert import array_to_c, described, dtype, from_c, to_c
from ._errors import InvalidValueError
from ._functions import FUNCTIONS, PARAMETERS, invoke


class Owner:
    """Owns one object of the library. Its lock gives each call the object to itself."""

    # The C name of what it owns.
    _noun: str

    def _create(self, name: str, *values: Any) -> Self:
        """Takes over the object that a function makes."""
        pointer = ct.c_void_p()
        invoke(name, *self._arguments(PARAMETERS[name], values), pointer)
        return self._adopt(pointer.value)

    def _adopt(self, pointer: int | None) -> Self:
        self._pointer, self._lock = pointer, threading.RLock()
        self._destroy = weakref.finalize(self, FUNCTIONS[f"{self._noun}_destroy"], pointer)
        # A daemon thread may still be inside a call when the interpreter exits.
        self._destroy.atexit = False
        return self

    def close(self) -> None:
        """Frees its memory and threads now, rather than when it is collected. It cannot be used afterwards."""
        with self._lock:
            self._pointer = None
            self._destroy()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _id_of(self, key: str, thing: object) -> int:
        raise TypeError("only a world has things")

    def _thing_of(self, bits: int) -> Any:
        raise TypeError("only a world has things")

    def _arguments(self, parameters: list[tuple[str, Any]], values: Sequence[Any]) -> list[Any]:
        """C values for the first parameters. An array fills the count after it too."""
        arguments: list[Any] = []
        for value in values:
            (key, ctype), (following, kind) = parameters[len(arguments) : len(arguments) + 2]
            if following.endswith("_count") and kind is ct.c_size_t and issubclass(ctype, ct._Pointer):
                items = array_to_c(key, ctype._type_, value, self)
                arguments += [items, len(items)]
            elif isinstance(value, Owner) and ctype is ct.c_void_p:
                arguments.append(value._pointer)
            elif value is None and not issubclass(ctype, ct._Pointer):
                raise TypeError(f"`{key}` must not be None")
            else:
                arguments.append(to_c(key, ctype, value, self))
        return arguments

    def _begin(self, name: str, values: Sequence[Any]) -> tuple[list[Any], list[tuple[str, Any]]]:
        """The arguments so far, and the parameters that are left but the error. The lock must be held."""
        arguments = self._arguments(PARAMETERS[name][1:], values)
        if self._pointer is None:
            raise InvalidValueError(f"the {self._noun.replace('_', ' ')} is closed")
        return [self._pointer, *arguments], PARAMETERS[name][len(arguments) + 1 : -1]

    def _def(self, ctype: Any, values: Mapping[str, Any]) -> Any:
        """A def with its defaults, and then those of `values` that are not None."""
        return described(ctype, values, self)

    def _call(self, name: str, *values: Any) -> None:
        """Calls a function that has no output."""
        with self._lock:
            invoke(name, *self._begin(name, values)[0])

    def _get(self, name: str, *values: Any) -> Any:
        """Calls a function that has one output. None if it says that this is not present."""
        with self._lock:
            arguments, ((key, ctype), *rest) = self._begin(name, values)
            output, present = ctype._type_(), ct.c_bool(True)
            extras = {"size": ct.sizeof(output), "present": present}
            invoke(name, *arguments, output, *(extras[extra] for extra, _ in rest))
            return from_c(key, output, self) if present else None

    def _read(self, name: str, *values: Any) -> NDArray[Any]:
        """Calls a function that fills a buffer."""
        with self._lock:
            arguments, ((_, ctype), (second, _), *_) = self._begin(name, values)
            size = [ct.sizeof(ctype._type_)] if second == "size" else []
            count = ct.c_size_t()
            invoke(name, *arguments, None, *size, 0, count)
            items: NDArray[Any] = np.empty(count.value, dtype(ctype._type_))
            if count:
                invoke(name, *arguments, ct.cast(items.ctypes.data, ctype), *size, count.value, count)
            return items

    def _records(self, name: str, ctype: Any) -> list[dict[str, Any]]:
        """The same, for a few structs."""
        items = self._read(name)
        return [from_c("", item, self) for item in (ctype * len(items)).from_buffer(items.view(np.uint8))]
