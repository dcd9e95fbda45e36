"""The error that bad input raises. Whatever raises it has changed nothing."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import UnionType

QUOTED_LENGTH = 60


class InputError(ValueError):
    """A name, value, move or position that is refused; the message says why."""


class SearchWarning(UserWarning):
    """A search goes on, but not quite as its settings ask; the message says how."""


def quote(text: str) -> str:
    """Input as an error message shows it: short, and on one line."""
    return repr(text if len(text) <= QUOTED_LENGTH else text[:QUOTED_LENGTH] + "...")


def unknown(what: str, name: str, valid: Iterable[str]) -> InputError:
    return InputError(f"unknown {what} {quote(name)}; valid: {', '.join(valid) or 'none'}")


def wrong_type(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{name} must be {wanted}, not {type(value).__name__}")


def check_type(name: str, value: object, kind: type | UnionType, wanted: str) -> None:
    if not isinstance(value, kind):
        raise wrong_type(name, value, wanted)


@contextmanager
def context(prefix: str) -> Iterator[None]:
    """Say where, or in doing what, input was refused."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{prefix}: {error}") from None
