"""The command line. It exits with 0, with 1 for a cycle under --check or no optimum, and with 2 for bad input."""

import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .._errors import IncGraphError
from .arguments import parse
from .commands import run
from .report import Report, complain


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(argv)
    output: Any = sys.stdout
    if hasattr(output, "reconfigure"):
        output.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            report = Report(arguments.command, getattr(arguments, "json", False), caught)
            status = run(arguments, report)
            report.flush()
            return status
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), output.fileno())
        return 141
    except OSError as error:
        complain("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except (IncGraphError, ValueError, OverflowError) as error:
        complain("error", error)
    return 2
