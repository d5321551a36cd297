"""Times EMSC as a whole process, and checks each value. Between logs, rapidfuzz with POT is the peer if both
are installed. It is timed from variants in memory, with all cores for its distances.
"""
import csv
import importlib.util
import statistics
import time
from pathlib import Path
from typing import Any

from slpn_files import DATA, read_log, slpn

RUNS = 3


def rows_of(table: str) -> list[dict[str, str]]:
    with open(DATA / "emsc" / table, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def by_slpn(first: Path, second: Path) -> tuple[float, dict[str, Any]]:
    start = time.perf_counter()
    found = slpn("emsc", first, second)
    return time.perf_counter() - start, found


def by_pot(first: Path, second: Path) -> float:
    import numpy
    import ot
    from rapidfuzz.distance import Levenshtein
    from rapidfuzz.process import cdist

    logs, letters = [read_log(first), read_log(second)], {}
    words = [["".join(letters.setdefault(name, chr(1 + len(letters))) for name in trace) for trace in log] for log in logs]
    masses = [numpy.array([float(mass) for mass in log.values()]) for log in logs]

    def once() -> float:
        start = time.perf_counter()
        distances = cdist(*words, scorer=Levenshtein.normalized_distance, dtype=numpy.float64, workers=-1)
        ot.emd2(*masses, distances, numItermax=10**9)
        return time.perf_counter() - start

    return min(once() for _ in range(RUNS))


def main() -> None:
    has_peer = all(importlib.util.find_spec(name) for name in ["ot", "rapidfuzz"])
    print("\n| EMSC of two logs | slpn s | POT s | POT / slpn |\n|---|--:|--:|--:|")
    for row in rows_of("logs.tsv"):
        files = DATA / row["one"], DATA / row["other"]
        seconds, found = min((by_slpn(*files) for _ in range(RUNS)), key=lambda timed: timed[0])
        assert abs(found["emsc"] - float(row["emsc"])) < 1e-9, row
        peer = by_pot(*files) if has_peer else None
        cells = "- | -" if peer is None else f"{peer:.3f} | {peer / seconds:.1f}"
        print(f"| {files[0].name}, {files[1].name} | {seconds:.3f} | {cells} |", flush=True)
    print("\n| EMSC of a net | lower | upper | certain | slpn s |\n|---|--:|--:|---|--:|")
    times = []
    for row in rows_of("nets.tsv"):
        seconds, found = by_slpn(DATA / row["model"], DATA / row["log"])
        assert found["lower"] <= float(row["upper"]) + 1e-12 and found["upper"] >= float(row["lower"]) - 1e-12, row
        times.append(seconds)
        ends = f"{found['lower']:.4f} | {found['upper']:.4f}"
        print(f"| {Path(row['model']).stem} | {ends} | {found['certain']} | {seconds:.2f} |", flush=True)
    print(f"\nmedian {statistics.median(times):.2f} s, slowest {max(times):.1f} s")


if __name__ == "__main__":
    main()
