"""What the Python benchmarks share: the program, the reference data, and Ebi's two line formats."""
import csv
import gzip
import json
import os
import subprocess
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path
from typing import Any

DATA = Path(os.environ.get("SLPN_DATA", "../shared"))
PROGRAM = os.environ.get("SLPN", "target/release/slpn")
JAR = os.environ.get("SLPN_JAR", "build/libs/slpn-native.jar")

Trace = tuple[str, ...]


@dataclass(frozen=True)
class Transition:
    label: str | None
    inputs: list[int]
    outputs: list[int]


def slpn(*arguments: str | Path) -> dict[str, Any]:
    done = subprocess.run([PROGRAM, *map(str, arguments), "--json"], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def read_text(file: Path) -> str:
    return (gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()).decode()


def read_log(file: Path) -> dict[Trace, Fraction]:
    lines = (line for line in read_text(file).splitlines()[1:] if not line.startswith("#"))
    log: dict[Trace, Fraction] = {}
    for _ in range(int(next(lines))):
        probability = Fraction(next(lines))
        log[tuple(next(lines) for _ in range(int(next(lines))))] = probability
    return log


def write_log(log: dict[Trace, Fraction], file: Path) -> None:
    lines = ["finite stochastic language", str(len(log))]
    for trace, probability in log.items():
        lines += [str(probability), str(len(trace)), *trace]
    file.write_text("\n".join(lines) + "\n", encoding="utf-8")


def read_net(file: Path) -> tuple[list[int], list[Transition]]:
    """The initial tokens and the transitions, without their weights."""
    all_lines = file.read_text(encoding="utf-8").splitlines()
    lines = (line for line in all_lines if not line.startswith(("#", "stochastic labelled")))

    def numbers() -> list[int]:
        return [int(next(lines)) for _ in range(int(next(lines)))]

    tokens, transitions = numbers(), []
    for _ in range(int(next(lines))):
        label, _weight = next(lines), next(lines)
        transitions.append(Transition(None if label == "silent" else label.removeprefix("label "), numbers(), numbers()))
    return tokens, transitions


def write_unweighted(tokens: list[int], transitions: list[Transition], file: Path) -> None:
    lines = ["stochastic labelled Petri net", len(tokens), *tokens, len(transitions)]
    for own in transitions:
        label = "silent" if own.label is None else f"label {own.label}"
        lines += [label, 1, len(own.inputs), *own.inputs, len(own.outputs), *own.outputs]
    file.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def write_cases(cases: dict[str, Trace], file: Path) -> None:
    """As CSV, with an hour from one event to the next."""
    with file.open("w", encoding="utf-8", newline="") as table:
        rows = csv.writer(table)
        rows.writerow(["case", "activity", "timestamp"])
        for case, trace in cases.items():
            rows.writerows([case, own, datetime(2020, 1, 1) + timedelta(hours=hour)] for hour, own in enumerate(trace))


@dataclass(frozen=True)
class JavaCall:
    cpu_seconds: float
    seconds: float
    outcome: str


def java_calls(calls: list[list[str]], most_seconds: int) -> list[JavaCall]:
    """Makes them all in one JVM. WideBenchmark.java says what the words of a call are."""
    source = Path(__file__).with_name("java") / "org/processmining/slpnnative/WideBenchmark.java"
    lines = "\n".join(map("\t".join, calls))
    printed = subprocess.run(["java", "-cp", JAR, source, str(most_seconds)], input=lines, capture_output=True, text=True, check=True).stdout
    return [JavaCall(float(cpu), float(seconds), outcome) for cpu, seconds, outcome in (line.split("\t") for line in printed.splitlines())]
