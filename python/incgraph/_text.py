"""Short text for messages, warnings and reprs."""

import reprlib
import sys
import warnings
from collections.abc import Sequence

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60
_SHORT.maxlong = 60
_SHORT.maxtuple = _SHORT.maxlist = _SHORT.maxdict = 8


class Note(UserWarning):
    """What the command line tells its user, though nothing need be wrong."""


def shown(value: object) -> str:
    """The repr, with long strings and collections cut."""
    try:
        return _SHORT.repr(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return f"<huge {type(value).__name__}>"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[object], most: int = 20) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + rest


def chain(vertices: Sequence[object]) -> str:
    """A walk as 'a' -> 'b' -> 'c', with the middle of a long one left out."""
    if len(vertices) > 10:
        return f"{chain(vertices[:6])} -> ... -> {chain(vertices[-2:])}"
    return " -> ".join(map(shown, vertices))


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the caller's own line, however deep in the package this is called."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
