"""The command line. It exits with 0, with 1 for a cycle under --check or no optimum, and with 2 for bad input."""

import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .._errors import IncGraphError
from .arguments import FLAGS, parse
from .commands import run


def _say(kind: str, message: object) -> None:
    """One line on standard error, with the library's keywords as flags."""
    text = str(message).replace("header=True or header=False", "--header or --no-header")
    text = re.sub(
        rf"\b({'|'.join(FLAGS)})=(?=(\S?))", lambda found: FLAGS[found[1]] + " " * (found[2] not in ":;,"), text
    )
    print(f"incgraph: {kind}: {' '.join(text.splitlines())}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(argv)
    output: Any = sys.stdout
    if hasattr(output, "reconfigure"):
        output.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always")
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            status = run(arguments)
            output.flush()
            return status
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), output.fileno())
        return 141
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except (IncGraphError, ValueError, OverflowError) as error:
        _say("error", error)
    return 2
