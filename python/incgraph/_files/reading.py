"""Edge files as `EdgeList`s. The parsing itself is in the core crate."""

import os
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Literal, TypeAlias

import numpy as np

from .. import _native
from .._edge_list import EdgeList
from .._errors import FormatError
from .._text import shown, warn
from . import decoding

Column: TypeAlias = str | int | Literal[False] | None
Source: TypeAlias = str | os.PathLike[str] | IO[Any]

COLUMNS = ("source", "target", "capacity", "weight", "lower", "order_by")


def checked_column(name: str, choice: Any) -> Column:
    if choice is None or isinstance(choice, str) or (choice is False and name not in COLUMNS[:2]):
        return choice
    if isinstance(choice, bool) or not isinstance(choice, int | np.integer):
        raise TypeError(f"{name} must be a column's name or position, got {shown(choice)}")
    if not 0 <= choice < 2**31:
        raise ValueError(f"{name} must be a position counted from 0, got {shown(choice)}")
    return int(choice)


def checked_flag(name: str, choice: Any) -> bool | None:
    if not isinstance(choice, bool | None):
        raise TypeError(f"{name} must be True, False or None, got {shown(choice)}")
    return choice


def checked_characters(name: str, choice: Any) -> str | None:
    if not isinstance(choice, str | None):
        raise TypeError(f"{name} must be a string of characters, or '' for none, got {shown(choice)}")
    return choice


def describe_unread(columns: Sequence[tuple[int, str | None]]) -> tuple[str, str]:
    """How to name the first of these columns in a sentence, and in an option."""
    position, name = columns[0]
    return (f"column {position}, counted from 0,", str(position)) if name is None else (f"column {name!r}", repr(name))


def warn_of_unread(columns: Sequence[tuple[int, str | None]], found: Container[str], choices: dict[str, Any]) -> None:
    """Warns if a default stands in for numbers that may be in the table, unless the caller has seen to them."""
    if not columns or any(choices[role] is False for role in ("capacity", "weight")):
        return
    column, choice = describe_unread(columns)
    if "weight" not in found:
        warn(
            f"{column} is not read, as it could be a weight, a capacity or a time; "
            f"pass weight={choice}, capacity={choice} or order_by={choice}, or weight=False to leave it"
        )
    elif "capacity" not in found and choices["weight"] is None:
        warn(f"{column} is not read, as it could be a capacity; pass capacity={choice}, or capacity=False to leave it")


class Reading:
    """One file on its way through the parser."""

    def __init__(
        self,
        *,
        format: str | None = None,
        header: bool | None = None,
        footer: bool | None = None,
        directed: bool | None = None,
        split: str | None = None,
        delimiter: str | None = None,
        decimal: str | None = None,
        comment: str | None = None,
        encoding: str | None = None,
        of_demands: bool = False,
        warn: Callable[[str], None] = warn,
        **columns: Any,
    ) -> None:
        flags = [checked_flag("header", header), checked_flag("footer", footer), checked_flag("directed", directed)]
        characters = [checked_characters("comment", comment), checked_characters("split", split)]
        if not (delimiter is None or (isinstance(delimiter, str) and len(delimiter) == 1)):
            raise ValueError(f"delimiter must be one character, got {shown(delimiter)}")
        if decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', got {shown(decimal)}")
        try:
            b" ".decode(encoding or "utf-8", "replace")
        except (LookupError, UnicodeError):
            raise ValueError(f"encoding must be the name of one, got {shown(encoding)}") from None
        choices = [checked_column(name, columns.get(name)) for name in COLUMNS]
        self.parser = _native.Parser(format, flags, [delimiter, decimal], characters, choices, of_demands)
        self._encoding, self._warn, self._warned = encoding, warn, 0

    def feed(self, source: Source) -> Iterator[None]:
        """Parses the whole file, with a pause after each piece."""
        with _opened(source) as file:
            for text in self._with_lines(decoding.pieces(file, self._encoding, self._warn)):
                self.parser.feed(text)
                yield
        self.parser.finish()

    def _with_lines(self, pieces: Iterator[str]) -> Iterator[str]:
        """Only the parser knows in which line the bytes went wrong."""
        try:
            yield from pieces
        except FormatError as error:
            raise FormatError(error.args[0], self.parser.line) from None

    def take(self, *, all_text: bool) -> dict[str, Any]:
        """The fields of an `EdgeList` for the rows since the last call."""
        fields = self.parser.take(all_text)
        for message in self.parser.warnings[self._warned :]:
            self._warned += 1
            self._warn(message)
        return fields | ({"demands": _by_vertex(fields["demands"])} if "demands" in fields else {})


def _by_vertex(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    demands = {}
    for vertex, amount in pairs:
        if vertex in demands:
            raise FormatError(f"the demand of {shown(vertex)} is given twice")
        demands[vertex] = amount
    return demands


@contextmanager
def _opened(source: Source) -> Iterator[IO[Any]]:
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            decoding.check_size(os.fstat(file.fileno()).st_size)
            yield file
    elif hasattr(source, "read"):
        yield source
    else:
        raise TypeError(f"path_or_file must be a path or an open file, got {shown(source)}")


def read(
    path_or_file: Source,
    *,
    format: str | None = None,
    header: bool | None = None,
    source: Column = None,
    target: Column = None,
    capacity: Column = None,
    weight: Column = None,
    lower: Column = None,
    order_by: Column = None,
    directed: bool | None = None,
    split: str | None = None,
    footer: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    encoding: str | None = None,
) -> EdgeList:
    """Read a file of edges, gzipped or not, in time proportional to its size.

    Every column and attribute is read, or listed in the result's `unread`. Whatever is left at `None` is judged
    from the content. A guess that could be wrong gives a warning that names its option, and a broken file raises
    `FormatError` with its line. Labels are integers if all of them are plain ones, and otherwise strings, so `007`
    and `NA` stay as they are.

    Args:
        format: "csv", "tsv", "edgelist", "networkx", "arrows", "make", "dot", "dimacs", "mtx" or "tntp".
        header: Whether the first row names the columns.
        source, target, capacity, weight, lower: The name of a column or an attribute, or a column's position
            from 0. `False` reads no such column.
        order_by: A column of numbers, ISO 8601 times or times of day by which to sort the rows.
        directed: With `False` each row is an edge both ways. With `True` it is one edge, whatever the file says.
        split: The characters that part several vertices in one cell; "" for none.
        footer: Whether the last row holds totals, and is no edge.
        delimiter: The character between cells; " " for any run of blanks.
        decimal: "." or ",".
        comment: The characters that start a comment; by default "#%".
        encoding: For a file without a byte-order mark.

    >>> import io
    >>> list(ig.read(io.StringIO("from,to,cost_eur\\nBern,Basel,42")))
    [('Bern', 'Basel', 1, 42)]
    """
    choices: dict[str, Any] = dict(zip(COLUMNS, (source, target, capacity, weight, lower, order_by), strict=True))
    reading = Reading(
        format=format,
        header=header,
        footer=footer,
        directed=directed,
        split=split,
        delimiter=delimiter,
        decimal=decimal,
        comment=comment,
        encoding=encoding,
        **choices,
    )
    for _ in reading.feed(path_or_file):
        pass
    fields = reading.take(all_text=True)
    warn_of_unread(reading.parser.unread_columns, fields, choices)
    if not len(fields["sources"]):
        warn("there are no edges in the file")
    return EdgeList(**fields, unread=tuple(reading.parser.unread))
