"""The library's messages in the terms of the command line."""

import re
from collections.abc import Iterable

from .arguments import FLAGS

_FLAGS = FLAGS | {"shortage": "--shortage", "surplus": "--surplus", "decimals": "--decimals"}

_PHRASES = {
    "header=True": "--header",
    "header=False": "--no-header",
    "footer=True": "--footer",
    "footer=False": "--no-footer",
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "math.inf": "inf",
} | {f"{role}=False": f"{FLAGS[role]} none" for role in ("capacity", "weight", "lower")}

# Messages put all that came from the user in quotes. The apostrophe of a word opens none.
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_PHRASE = "|".join(map(re.escape, _PHRASES))
_KEYWORD = rf"(?P<keyword>{'|'.join(_FLAGS)})=(?=(?P<next>\S?))"


def with_flags(message: str, paths: Iterable[str] = ()) -> str:
    """Turns keywords into flags. Text in quotes stays as it is, and so does one of the `paths` at the start."""

    def replaced(found: re.Match[str]) -> str:
        if found["keyword"]:
            return _FLAGS[found["keyword"]] + " " * (found["next"] not in ":;,")
        return _PHRASES[found["phrase"]] if found["phrase"] else found[0]

    kept = [*(f"^{re.escape(path)}: " for path in paths), _QUOTED]
    return re.sub("|".join([*kept, rf"\b(?:(?P<phrase>{_PHRASE})|{_KEYWORD})"]), replaced, message)
