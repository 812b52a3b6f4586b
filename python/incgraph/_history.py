"""The list that `graph.history` returns."""

from collections.abc import Callable
from typing import Any

_EDITS = ("append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort")
_EDITING_OPERATORS = ("__delitem__", "__iadd__", "__imul__", "__setitem__")


class History(list[Any]):
    """A list that notes whether it has been edited.

    Once its reader has let go of one that has not, the graph brings it up to date and returns it again.
    """

    __slots__ = ("_is_edited",)
    _is_edited: bool

    # Pickles and copies are plain lists.
    def __reduce__(self) -> tuple[Any, ...]:
        return list, (), None, iter(self)


def _noting(edit: Callable[..., Any]) -> Callable[..., Any]:
    def noted(self: History, /, *arguments: Any, **keywords: Any) -> Any:
        self._is_edited = True
        return edit(self, *arguments, **keywords)

    return noted


for _name in _EDITS + _EDITING_OPERATORS:
    setattr(History, _name, _noting(getattr(list, _name)))
