"""The command line. It exits with 0, with 1 for a cycle under --check or no optimum, and with 2 for bad input."""

import os
import sys
import traceback
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from .. import _native
from .._errors import IncGraphError
from .arguments import parse
from .commands import run
from .report import Report, complain, paths_in
from .wording import with_flags


def main(argv: Sequence[str] | None = None) -> int:
    # Without this, `print` would send what is meant for a closed standard error to standard output.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
    arguments = parse(argv)
    output: Any = sys.stdout
    if hasattr(output, "reconfigure"):
        output.reconfigure(errors="backslashreplace")
    _native.exit_when_out_of_memory(True)
    try:
        return _run(arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 141
    except OSError as error:
        complain("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        complain("error", "there is not enough memory for this input")
    except (IncGraphError, ValueError, OverflowError) as error:
        complain("error", with_flags(str(error), paths_in(arguments)))
    except Exception:
        # Python's own status for this would be 1, which means a cycle.
        traceback.print_exc()
    finally:
        _native.exit_when_out_of_memory(False)
        _drop_what_cannot_be_written()
    return 2


def _run(arguments: Namespace) -> int:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        report = Report(arguments, caught)
        status = run(arguments, report)
        report.flush()
        return status


def _drop_what_cannot_be_written() -> None:
    """Python would try once more at exit, complain, and change the status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
