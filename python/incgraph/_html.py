"""Small tables for notebooks. Every piece of text is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from ._text import shown

MAX_ROWS = 10


def _escaped(text: str) -> str:
    """Notebooks typeset whatever stands between two dollar signs, unless elements part them."""
    return escape(text).replace("$", "<span>$</span>")


def _row(tag: str, cells: Iterable[str]) -> str:
    texts = map(_escaped, cells)
    return "<tr>" + "".join(f'<{tag} style="text-align:left">{text}</{tag}>' for text in texts) + "</tr>"


def table(caption: str, header: Sequence[str], rows: Iterable[Iterable[object]], count: int) -> str:
    """The first of `count` rows, with each value as its short repr."""
    body = [_row("td", map(shown, row)) for row in islice(rows, MAX_ROWS)]
    if count > len(body):
        body.append(_row("td", [f"… {count - len(body):,} more"]))
    title = f"<div><strong>{_escaped(caption)}</strong></div>"
    return f"{title}<table><thead>{_row('th', header)}</thead><tbody>{''.join(body)}</tbody></table>" if body else title
