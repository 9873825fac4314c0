"""How inner loops are compiled.

Three classes here reach into Numba's undocumented parts, which is why pyproject.toml bounds its
version. They shorten the wait for the first answer, and change no result.
"""

import gc
import pickle
import sys
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.extending import overload, register_jitable

F = TypeVar("F", bound=Callable[..., Any])

_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)
_stamps: dict[str, int] = {}


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache on disk, where a full disk or a damaged file costs only the time to compile."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's own method first imports all that compiling needs, SciPy included.
        rtsys.initialize(context)
        with suppress(*_CACHE_FAULTS):
            return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, code: Any) -> None:
        try:
            super().save_overload(signature, code)
        except _CACHE_FAULTS:
            # The index is written first, so it may now point to the code of another signature.
            with suppress(OSError):
                Path(self._cache_file._index_path).unlink()


class _Compiler(Compiler):  # type: ignore[misc]
    """Numba's compiler, without the garbage collections that its many small objects set off."""

    def compile_extra(self, function: Any) -> Any:
        collecting = gc.isenabled()
        gc.disable()
        try:
            if self.state.flags.no_cpython_wrapper:
                return self._for_linking(function)
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()

    def _for_linking(self, function: Any) -> Any:
        context = self.state.targetctx
        self.state.library = _LinkOnly(context.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        result = super().compile_extra(function)
        # Callers look the code up by its entry point, which may be any built-in function.
        key = object().__sizeof__
        context.insert_user_function(key, result.fndesc, [result.library])
        return result._replace(entry_point=key)


class _LinkOnly(JITCodeLibrary):  # type: ignore[misc]
    """The code of an `inner` function. It is optimised and assembled with its callers only."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "pipeline_class": _Compiler}


def compiled(function: F) -> F:
    """Compile `function` with Numba, and cache the machine code on disk where that is possible."""
    # Numba checks a cache against the function's own file only, though the machine code includes
    # what it calls in other files. It names the cache after the function, so the name covers them.
    function.__qualname__ += f"_{_stamp(function.__module__):08x}"
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # No folder for the cache is writable.
        dispatcher._cache = _OptionalCache(function)
    return dispatcher


def inner(function: F, **options: bool) -> F:
    """Compile a function that only compiled code may call, which takes less time."""
    _stamp(function.__module__)
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS, **options)(function)


def inlined(function: F) -> F:
    """As `inner`, at no cost for the call. The function may neither make nor return an array."""
    return inner(function, forceinline=True, _nrt=False)


def shared(function: F) -> F:
    """Let compiled code call `function`, which stays a plain function for Python."""
    _stamp(function.__module__)
    return register_jitable(error_model="numpy")(function)


def by_kind(versions: Mapping[type, Any]) -> Callable[[F], F]:
    """Have compiled code call, in place of a function, the `inner` one for its first argument.

    That argument is a named tuple, and `versions` has one function for each class that it may be.
    """

    def register(function: F) -> F:
        _stamp(function.__module__)
        options = {"no_cpython_wrapper": True, **_OPTIONS}
        overload(function, jit_options=options, strict=False)(
            lambda first, *_: versions[first.instance_class].py_func
        )
        return function

    return register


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


def wake() -> None:
    """Have Numba start up, which takes a moment in each process."""
    with global_compiler_lock:
        rtsys.initialize(cpu_target.target_context)
