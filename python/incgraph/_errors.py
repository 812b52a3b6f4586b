"""The library's own exceptions."""

from collections.abc import Hashable

from ._text import chain, shown


class IncGraphError(Exception):
    """The base of the library's own exceptions."""


class CycleError(IncGraphError):
    """An edge was refused because it closes `cycle`, or an order was asked of a cyclic graph."""

    def __init__(self, cycle: tuple[Hashable, ...], row: int | None = None) -> None:
        super().__init__(cycle, row)
        self.cycle = cycle
        self.row = row

    def __str__(self) -> str:
        where = "" if self.row is None else f"row {self.row}: "
        return f"{where}{chain((*self.cycle, *self.cycle[:1]))} is a cycle"


class InfeasibleError(IncGraphError):
    """There is no solution.

    `cut` holds vertices that must send out more than the edges leaving them can carry; for a path,
    those reachable from the source; for an assignment, sources that have too few targets among them.
    For a flow, `shortfall` is the amount by which `cut` is short. Otherwise it is `None`.
    """

    def __init__(
        self, cut: tuple[Hashable, ...], shortfall: int | float | None = None, reason: str | None = None
    ) -> None:
        super().__init__(cut)
        self.cut = cut
        self.shortfall = shortfall
        self._reason = reason

    def __str__(self) -> str:
        return f"no solution: {self._reason or f'too little can leave {shown(self.cut)}'}"


class UnboundedError(IncGraphError):
    """There is no finite optimum. `edges` is the negative cycle, or the path of infinite capacity."""

    def __init__(self, edges: tuple[int, ...]) -> None:
        super().__init__(edges)
        self.edges = edges

    def __str__(self) -> str:
        return f"no finite optimum: the edges {shown(self.edges)} improve it without limit"


class FormatError(IncGraphError):
    """A file is broken, ambiguous or past a limit. `line` counts from 1, and may be `None`."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message, line)
        self.line = line

    def __str__(self) -> str:
        return f"{'' if self.line is None else f'line {self.line}: '}{self.args[0]}"


class VerificationError(IncGraphError):
    """The independent checker refused a solution."""
