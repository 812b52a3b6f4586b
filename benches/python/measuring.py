"""Timing, and Markdown tables."""

import time


def fastest(run):
    """The best time of up to five runs, stopping once three seconds are spent, and the answer."""
    best, deadline = float("inf"), time.perf_counter() + 3
    for _ in range(5):
        start = time.perf_counter()
        answer = run()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > deadline:
            break
    return best, answer


def agree(task, *answers):
    if None in answers or len(set(answers)) > 1:
        raise SystemExit(f"{task}: the answers differ: {answers}")


def figure(number):
    """Two significant digits."""
    return f"{float(f'{number:.2g}'):,g}"


def print_table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        cells = (figure(x) if isinstance(x, float) else f"{x:,}" if isinstance(x, int) else x for x in row)
        print(f"| {' | '.join(cells)} |", flush=True)
