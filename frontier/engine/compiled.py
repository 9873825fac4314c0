"""How inner loops are compiled."""

import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_stamps: dict[str, int] = {}


def compiled(function: F) -> F:
    """Compile `function` with Numba, and cache the machine code on disk where that is possible."""
    # Numba checks a cache against the function's own file only, though the machine code includes
    # what it calls in other files. It names the cache after the function, so the name covers them.
    function.__qualname__ += f"_{_stamp(function.__module__):08x}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder for the cache is writable.
        return numba.njit(nogil=True, **_OPTIONS)(function)


def inner(function: F, **options: bool) -> F:
    """Compile a function that only compiled code may call, which takes less time."""
    _stamp(function.__module__)
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS, **options)(function)


def inlined(function: F) -> F:
    """As `inner`, at no cost for the call. The function may neither make nor return an array."""
    return inner(function, forceinline=True, _nrt=False)


@contextmanager
def announcing(tell: Callable[[], None]) -> Iterator[None]:
    """Call `tell` once if anything within has to be compiled, before that begins."""
    untold = [tell]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            while untold:
                untold.pop()()

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _stamp(name: str) -> int:
    """A checksum of a module's file, its constants, and the compiled modules that it draws on."""
    if name not in _stamps:
        module = sys.modules[name]
        values = vars(module).values()
        homes = sorted({getattr(value, "__module__", "") for value in values} & _stamps.keys())
        inputs = [_stamps[home] for home in homes] + [v for v in values if type(v) in (int, float)]
        _stamps[name] = zlib.crc32(Path(module.__file__ or "").read_bytes() + repr(inputs).encode())
    return _stamps[name]


@compiled
def wake() -> None:
    """Have Numba start up, which takes a fifth of a second in each process."""
