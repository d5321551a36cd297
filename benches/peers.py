"""Runs another tool in a process of its own, so that it can be stopped."""
import multiprocessing
import os
import statistics
from collections.abc import Callable
from pathlib import Path

PEER_SECONDS = float(os.environ.get("PEER_SECONDS", "10"))

# The seconds, and the value found.
Timed = tuple[float, float]


def within_the_time(peer: Callable[[Path, Path], Timed], model: Path, log: Path) -> Timed | None:
    loading_seconds = 3
    with multiprocessing.Pool(1) as pool:
        try:
            timed = pool.apply_async(peer, (model, log)).get(PEER_SECONDS + loading_seconds)
        except multiprocessing.TimeoutError:
            return None
    return timed if timed[0] <= PEER_SECONDS else None


def summary(ratios: list[float]) -> str:
    return f"least {min(ratios):.1f}, median {statistics.median(ratios):.1f}, best {max(ratios):.1f}"
