"""SIGTERM ends a command as Ctrl-C does: quietly, and after it has tidied up."""

import signal
import threading
from types import FrameType


class Terminated(KeyboardInterrupt):
    pass


def treat_termination_as_interrupt() -> None:
    def terminate(number: int, frame: FrameType | None) -> None:
        # A second one need not wait for the tidying.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        raise Terminated

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, terminate)


def exit_status(interrupt: KeyboardInterrupt) -> int:
    """As a shell reports a death by the signal."""
    return 128 + (signal.SIGTERM if isinstance(interrupt, Terminated) else signal.SIGINT)
