"""Progress bars for calls that turn out to be long."""

import importlib.util
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from ._text import shown

ProgressOption: TypeAlias = bool | Callable[[int, int], object] | None

# Unless a bar was asked for, a call must last this many seconds to get one.
_PATIENCE = 1.0


def _someone_watches() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """A context whose value is the callback for the native module, or `None`.

    A batch counts its `rows`. A solve has no known end, and counts its steps.
    """

    def __init__(self, option: ProgressOption, rows: int | None = None) -> None:
        if not (option is None or isinstance(option, bool) or callable(option)):
            raise TypeError(f"progress must be True, False, None or a function, got {shown(option)}")
        self._option, self._rows = option, rows
        self._start = time.monotonic()
        self._first_step: int | None = None
        self._bar: Any = None

    def __enter__(self) -> Callable[[int, int], object] | None:
        if self._option is True:
            if importlib.util.find_spec("tqdm") is None:
                raise ImportError("progress=True needs tqdm: install it, or the extra incgraph[plot]")
            self._open()
        return None if self._option is False else self._report

    def _open(self) -> None:
        from tqdm.std import tqdm as text_bar

        bar: Any = text_bar
        if "ipykernel" in sys.modules and importlib.util.find_spec("ipywidgets"):
            from tqdm.notebook import tqdm as bar
        name, unit = ("solving", " steps") if self._rows is None else ("inserting", " edges")
        self._bar = bar(total=self._rows, desc=name, unit=unit, unit_scale=True, miniters=0, leave=bool(self._option))

    def _report(self, rows: int, steps: int) -> None:
        if callable(self._option):
            self._option(rows, self._rows or 0)
            return
        if self._first_step is None:
            self._first_step = steps
        if self._bar is None and time.monotonic() > self._start + _PATIENCE and _someone_watches():
            if importlib.util.find_spec("tqdm"):
                self._open()
            self._start = float("inf")
        if self._bar is not None:
            self._bar.update(max(0, (steps - self._first_step if self._rows is None else rows) - self._bar.n))

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is None and self._rows is not None:
            self._report(self._rows, 0)
        if self._bar is not None:
            self._bar.close()
