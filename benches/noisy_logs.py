"""How near to the truth each objective's net answers Declare constraints, when half of a log's cases are noisy.

The truth is a net with known weights. A log is simulated from it, and in every other case one event is
dropped, added or swapped with the next. Each objective then fits that log from weights of 1.
"""
import itertools
import random
import statistics
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

from slpn_files import DATA, Trace, read_log, read_net, slpn, write_log, write_unweighted

NETS = ["roadfines", "bpic12-a", "bpic17-o", "bpic13-i", "bpic20-dd", "bpic20-id", "bpic20-pt", "sepsis"]
# The method was not tuned on these.
NETS += ["bpic13-cp", "bpic13-op", "bpic20-rf", "bpic12"]
OBJECTIVES = ["aligned", "likelihood", "uemsc"]
CASES = 5_000
# The constraints are about this many of the most frequent activities.
ASKED_ACTIVITIES = 8


def with_noise(trace: Trace, activities: list[str], dice: random.Random) -> Trace:
    events, kind = list(trace), dice.choice(["drop", "add", "swap"])
    if kind == "drop" and events:
        del events[dice.randrange(len(events))]
    elif kind == "swap" and len(events) > 1:
        at = dice.randrange(len(events) - 1)
        events[at], events[at + 1] = events[at + 1], events[at]
    else:
        events.insert(dice.randint(0, len(events)), dice.choice(activities))
    return tuple(events)


def errors_by_objective(truth: Path, folder: Path) -> dict[str, list[float]]:
    log, unweighted, fitted, questions = (folder / name for name in ["log.slang", "1.slpn", "fit.slpn", "ask.decl"])
    slpn("sample", truth, "--cases", str(CASES), "--output", log)
    cases = [trace for trace, share in read_log(log).items() for _ in range(round(share * CASES))]
    activities = [name for name, _ in Counter(itertools.chain(*cases)).most_common()]
    dice = random.Random(1)
    noisy = Counter(with_noise(trace, activities, dice) if index % 2 else trace for index, trace in enumerate(cases))
    write_log({trace: Fraction(count, len(cases)) for trace, count in noisy.items()}, log)
    write_unweighted(*read_net(truth), unweighted)
    asked = activities[:ASKED_ACTIVITIES]
    constraints = [f"Existence[{name}]" for name in asked]
    for template in ["Response", "Precedence", "Chain Response"]:
        constraints += [f"{template}[{first}, {second}]" for first, second in itertools.permutations(asked, 2)]
    questions.write_text("".join(f"{own} | | |; >= 0\n" for own in constraints), encoding="utf-8")

    def answers(net: Path) -> list[float]:
        return [own["probability"] for own in slpn("comply", net, questions)["constraints"]]

    right, errors = answers(truth), {}
    for objective in OBJECTIVES:
        slpn("fit", unweighted, log, "--objective", objective, "--output", fitted)
        errors[objective] = [abs(own - true) for own, true in zip(answers(fitted), right)]
    return errors


def main() -> None:
    print("\n| mean (worst) error of a Declare answer |", " | ".join(OBJECTIVES), "|\n|---" + "|--:" * len(OBJECTIVES) + "|")
    pooled: dict[str, list[float]] = {objective: [] for objective in OBJECTIVES}
    with tempfile.TemporaryDirectory() as folder:
        tables = {name: errors_by_objective(DATA / f"corpus/{name}.imf-align.slpn", Path(folder)) for name in NETS}
    for errors, objective in itertools.product(list(tables.values()), OBJECTIVES):
        pooled[objective] += errors[objective]
    for name, errors in {**tables, "all": pooled}.items():
        cells = [f"{statistics.mean(errors[own]):.4f} ({max(errors[own]):.3f})" for own in OBJECTIVES]
        print(f"| {name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
