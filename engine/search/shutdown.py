"""Ends the searches on background threads before the interpreter does.

Python's own way, in the middle of a call of ONNX Runtime, aborts the process.
"""

import atexit
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from engine.simulation import Budget

PATIENCE_SECONDS = 2
BUDGETS: list[Budget] = []
CHANGED, EXITING = threading.Condition(), threading.Event()


def check_not_exiting() -> None:
    """A search that the exit cut short has no result, and its thread ends quietly."""
    if EXITING.is_set() and threading.current_thread() is not threading.main_thread():
        raise SystemExit


@contextmanager
def stopped_at_exit(budget: Budget) -> Iterator[None]:
    try:
        with CHANGED:
            check_not_exiting()
            BUDGETS.append(budget)
        yield
    finally:
        with CHANGED:
            BUDGETS[:] = [other for other in BUDGETS if other is not budget]
            CHANGED.notify_all()
    check_not_exiting()


@atexit.register
def end_all() -> None:
    with CHANGED:
        EXITING.set()
        for budget in BUDGETS:
            budget.stop()
        CHANGED.wait_for(lambda: not BUDGETS, PATIENCE_SECONDS)
