"""Times EMSC as a whole process, and checks each value. Between logs, the peers are rapidfuzz with POT, and
ebi-pm, where they are installed. POT is timed from variants in memory, with all cores for its distances, and Ebi as one call.
"""
import csv
import importlib.util
import statistics
import time
from pathlib import Path
from typing import Any

from peers import PEER_SECONDS, Timed, summary, within_the_time
from slpn_files import DATA, read_log, read_text, slpn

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


def by_ebi(first: Path, second: Path) -> Timed:
    import ebi

    texts = [read_text(file) for file in [first, second]]
    start = time.perf_counter()
    found = ebi.conformance_earth_movers(*texts)
    return time.perf_counter() - start, float(found[0] if isinstance(found, list) else found)


def main() -> None:
    has_peer = all(importlib.util.find_spec(name) for name in ["ot", "rapidfuzz"])
    print("\n| EMSC of two logs | slpn s | POT s | POT / slpn | Ebi s | Ebi / slpn, for EMSC |\n|---" + "|--:" * 5 + "|")
    ebi_ratios = []
    for row in rows_of("logs.tsv"):
        files = DATA / row["one"], DATA / row["other"]
        seconds, found = min((by_slpn(*files) for _ in range(RUNS)), key=lambda timed: timed[0])
        assert abs(found["emsc"] - float(row["emsc"])) < 1e-9, row
        peer = by_pot(*files) if has_peer else None
        cells = "- | -" if peer is None else f"{peer:.3f} | {peer / seconds:.1f}"
        if importlib.util.find_spec("ebi"):
            timed = within_the_time(by_ebi, *files)
            ebi_seconds, more = (timed[0], "") if timed else (PEER_SECONDS, "> ")
            ebi_ratios.append(ebi_seconds / seconds)
            cells += f" | {more}{ebi_seconds:.3f} | {more}{ebi_ratios[-1]:.1f}"
        print(f"| {files[0].name}, {files[1].name} | {seconds:.3f} | {cells} |", flush=True)
    if ebi_ratios:
        print("\nEbi / slpn:", summary(ebi_ratios))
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
