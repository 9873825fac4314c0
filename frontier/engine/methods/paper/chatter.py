"""Hides two harmless ERROR lines that SCIP prints as it starts whenever it has a callback."""

import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_HARMLESS = (b"SCIPcatchEvent does not support", b"gscip_event_handler.cc")
_STDERR = 2
_lock = threading.Lock()


@contextmanager
def filtered_start() -> Iterator[Callable[[], None]]:
    """Hold back standard error until the yielded function is called, then pass on all the rest."""
    with ExitStack() as stack:
        stack.enter_context(_lock)
        held = stack.enter_context(tempfile.TemporaryFile())
        original = stack.enter_context(os.fdopen(os.dup(_STDERR), "wb"))

        def restore() -> None:
            os.dup2(original.fileno(), _STDERR)
            held.seek(0)
            original.writelines(line for line in held if not any(t in line for t in _HARMLESS))

        stack.callback(restore)
        os.dup2(held.fileno(), _STDERR)
        yield stack.close
