"""Sums up the benchmark's ratios to its peers, and plots them: summary.py CASES.md PLOT.svg."""
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]


@dataclass(frozen=True)
class Peer:
    title: str
    ratio_column: str


PEERS = [
    Peer("ProM, uEMSC", "ProM / slower of first two"),
    Peer("ProM, single traces", "LpSolve / ours"),
    Peer("Ebi", "Ebi / slpn"),
    Peer("Storm, solving only", "Storm / slpn"),
]
# Another build of our own is in the summary, but not in the plot.
BASELINE = Peer("baseline", "baseline / slpn")
GROUPS = ["corpus", "mined", "made up"]


def read_rows(file: Path) -> list[Row]:
    rows: list[Row] = []
    for block in file.read_text(encoding="utf-8").split("\n\n"):
        lines = [line.strip("| ").split(" | ") for line in block.splitlines() if line.startswith("| ")]
        rows += [dict(zip(lines[0], cells)) for cells in lines[1:]]
    return rows


def group_of(row: Row) -> str:
    name = next(iter(row.values()))
    return "mined" if "mined/" in name else "made up" if "hard/" in name else "corpus"


def ratios_by_group(rows: list[Row], peer: Peer) -> dict[str, list[float | None]]:
    """None stands for a case on which the peer gave no answer."""
    groups: dict[str, list[float | None]] = {group: [] for group in GROUPS}
    for row in rows:
        if (text := row.get(peer.ratio_column)) is not None:
            groups[group_of(row)].append(float(text) if re.fullmatch(r"[0-9.]+", text) else None)
    return {group: ratios for group, ratios in groups.items() if any(ratios)}


def print_summary(rows: list[Row]) -> None:
    print("\n| peer | nets | cases | no answer | least | median | best |\n|---|---|--:|--:|--:|--:|--:|")
    for peer in [*PEERS, BASELINE]:
        for group, ratios in ratios_by_group(rows, peer).items():
            known = sorted(ratio for ratio in ratios if ratio is not None)
            figures = [known[0], statistics.median(known), known[-1]]
            shown = " | ".join(f"{figure:,.{0 if figure >= 10 else 1}f}" for figure in figures)
            print(f"| {peer.title} | {group} | {len(ratios)} | {len(ratios) - len(known)} | {shown} |")


def plot(rows: list[Row], file: Path) -> None:
    from matplotlib import pyplot, rcParams

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "slpn", "font.size": 10})
    figure, axes = pyplot.subplots(figsize=(8, 3.6), layout="constrained")
    for position, peer in enumerate(PEERS):
        groups = ratios_by_group(rows, peer)
        for index, group in enumerate(GROUPS):
            known = [ratio for ratio in groups.get(group, []) if ratio is not None]
            heights = [position + 0.22 * (index - 1)] * len(known)
            label = group if position == 0 else None
            axes.plot(known, heights, "os^"[index], color=f"C{index}", alpha=0.6, markersize=5, label=label)
    axes.axvline(1, color="grey", linewidth=1)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.set_yticks(range(len(PEERS)), [peer.title for peer in PEERS])
    axes.invert_yaxis()
    axes.set_xlabel("the peer's time over ours, for each case that it answers")
    figure.legend(loc="outside upper center", ncols=len(GROUPS), frameon=False)
    figure.savefig(file, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    cases = read_rows(Path(sys.argv[1]))
    print_summary(cases)
    try:
        plot(cases, Path(sys.argv[2]))
    except ModuleNotFoundError:
        print("\nThe plot is left out, because python3 has no matplotlib.")
