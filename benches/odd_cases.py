"""How many of the damaged cases `slpn cases` puts first, when one case in a hundred has an event dropped, added or swapped."""
import itertools
import random
import tempfile
from pathlib import Path

from noisy_logs import with_noise
from slpn_files import DATA, read_log, slpn, write_cases

LOGS = ["roadfines", "sepsis", "bpic12", "bpic13-i", "bpic20-id", "bpic20-dd"]
CASES = 10_000


def row(name: str, folder: Path) -> str:
    truth, sample, log, found = (folder / own for own in ["truth.slpn", "sample.slang", "log.csv", "found.slpn"])
    slpn("discover", DATA / f"corpus/{name}.slang", "--output", truth)
    slpn("sample", truth, "--cases", str(CASES), "--output", sample)
    traces = [trace for trace, share in read_log(sample).items() for _ in range(round(share * CASES))]
    activities, dice = sorted(set(itertools.chain(*traces))), random.Random(1)
    dice.shuffle(traces)
    cases = {f"sound {index}": trace for index, trace in enumerate(traces)}
    for index in range(0, CASES, 100):
        trace = damaged = cases.pop(f"sound {index}")
        while damaged in [trace, ()]:
            damaged = with_noise(trace, activities, dice)
        cases[f"damaged {index}"] = damaged
    write_cases(cases, log)
    slpn("discover", log, "--output", found)
    cells = []
    for net in [truth, found]:
        ranked = slpn("cases", net, log)["cases"]
        by_probability = sorted(ranked, key=lambda own: own["log10"] if own["log10"] is not None else float("-inf"))
        cells += [sum(own["case"].startswith("damaged") for own in order[:CASES // 100]) for order in [ranked, by_probability]]
    return f"| {name} | " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    print("\n| damaged among the first 100 | true net | by probability | discovered net | by probability |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name in LOGS:
            print(row(name, Path(folder)))


if __name__ == "__main__":
    main()
