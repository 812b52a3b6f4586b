"""Timing, memory, and Markdown tables."""

import ctypes
import multiprocessing
import signal
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Limits:
    """What keeps a run short. The runner sets them from its options."""

    # The seconds after which a long measurement is given up.
    patience: float = 75
    # The edges of the large inputs.
    large: int = 10**6


LIMITS = Limits()


def fastest(run):
    """The best time of up to five runs, stopping once a 25th of the patience is spent, and the answer."""
    best, deadline = float("inf"), time.perf_counter() + LIMITS.patience / 25
    for _ in range(5):
        start = time.perf_counter()
        answer = run()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > deadline:
            break
    return best, answer


def _give_up(*_):
    raise TimeoutError


def patiently(run):
    """The time of one run and its answer, or None twice if the patience runs out."""
    signal.signal(signal.SIGALRM, _give_up)
    signal.setitimer(signal.ITIMER_REAL, LIMITS.patience)
    try:
        start = time.perf_counter()
        answer = run()
        return time.perf_counter() - start, answer
    except TimeoutError:
        return None, None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def memory(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(1024 * int(line.split()[1]) for line in lines if field in line)


def _measure(pipe, patience, prepare, arguments):
    LIMITS.patience, run = patience, prepare(*arguments)
    # Return what the preparation has freed, and reset the peak, so that the task's own memory shows.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = memory("VmRSS")
    seconds, _kept = patiently(run)
    peak = memory("VmHWM") - before
    ctypes.CDLL(None).malloc_trim(0)
    pipe.send((seconds, peak, memory("VmRSS") - before))


def in_own_process(prepare, *arguments):
    """Runs what `prepare` returns: its time as by `patiently`, and the bytes at its peak and end. Needs Linux."""
    context = multiprocessing.get_context("spawn")
    results, pipe = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(pipe, LIMITS.patience, prepare, arguments))
    process.start()
    pipe.close()
    try:
        return results.recv()
    finally:
        process.kill()
        process.join()


def agree(task, *answers):
    if None in answers or len(set(answers)) > 1:
        raise SystemExit(f"{task}: the answers differ: {answers}")


def figure(number):
    """Two significant digits."""
    rounded = float(f"{number:.2g}")
    return f"{rounded:,.12f}".rstrip("0").rstrip(".")


def print_table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        cells = (figure(x) if isinstance(x, float) else f"{x:,}" if isinstance(x, int) else x for x in row)
        print(f"| {' | '.join(cells)} |", flush=True)
