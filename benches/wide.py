"""Times every command on inputs that are made afresh from a seed, through the program and through Java: wide.py [SEED [WORD...]].

Each net gets a noisy sample of its own cases, and one of ten times the size. Words keep only the commands or nets that they name.
"""
import itertools
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from noisy_logs import with_noise
from slpn_files import DATA, PROGRAM, java_calls, read_log, slpn, write_cases

SECONDS = 60
SIZES = [2_000, 20_000]
NOISY_SHARE = 0.1
LISTED = 15
# Below this many seconds, a ratio is mostly noise.
LEAST_TELLING = 0.02
LOGS = ["roadfines", "sepsis", "bpic12", "bpic13-i", "bpic20-id", "bpic20-pt", "permit"]
MINED = ["billing.im", "bpic19.im", "sepsis.im", "bpic12-a.im", "bpic13-i.im", "bpic20-id.im", "roadfines.hm", "sepsis.hm", "bpic13-i.hm"]
# Java has a call of each name. Those without a LOG are timed once for a net.
COMMANDS = {
    "uemsc": "uemsc NET LOG",
    "conformance": "conformance NET LOG",
    "test": "uemsc NET LOG --test 19",
    "estimate": "uemsc NET LOG --estimate",
    "emsc": "emsc NET LOG",
    "emsc of logs": "emsc LOG OTHER",
    "activities": "activities NET LOG",
    "changes": "activities LOG OTHER",
    "explain": "explain NET --log LOG",
    "cases": "cases NET LOG --top 20",
    "weight costs": "dot NET --log LOG",
    "discover": "discover LOG --output OUT",
    "fit": "fit NET LOG --output OUT",
    "likelihood fit": "fit NET LOG --objective likelihood --output OUT",
    "duration": "duration NET --log LOG",
    "trace": "trace NET TRACE",
    "spec": "spec NET --declare RULE",
    "range": "spec NET --declare RULE --uncertainty 0.2",
    "comply": "comply NET RULES",
    "outcomes": "outcomes NET",
    "likeliest": "likeliest NET --top 20",
    "sample": "sample NET --cases 10000 --output SAMPLE",
}


@dataclass(frozen=True)
class Input:
    name: str
    cases: int
    events: int
    words: dict[str, list[str]]


@dataclass(frozen=True)
class Timing:
    command: str
    given: Input
    interface: str
    seconds: float
    outcome: str


def log_named(name: str) -> Path:
    places = [f"corpus/{name}.slang", f"mined/{name}.slang", f"mined/{name}.slang.gz", f"frontier/{name}.slang.gz"]
    return next(DATA / own for own in places if (DATA / own).exists())


def make_net(name: str, seed: int, file: Path) -> None:
    log, kind = name.split(".")
    if name in MINED:
        slpn("fit", DATA / f"mined/{name}.slpn", log_named(log), "--seed", str(seed), "--time-limit", "3", "--output", file)
    else:
        size = [] if kind == "all" else ["--max-transitions", kind]
        slpn("discover", log_named(log), *size, "--seed", str(seed), "--output", file)


def make_log(net: Path, cases: int, dice: random.Random, file: Path) -> list[tuple[str, ...]]:
    sample = file.with_suffix(".slang")
    drawn = slpn("sample", net, "--cases", str(cases), "--seed", str(dice.randrange(10**9)), "--max-firings", "2000", "--output", sample)
    traces = [trace for trace, share in read_log(sample).items() for _ in range(round(share * drawn["cases"]))]
    activities = sorted(set(itertools.chain(*traces)))
    dice.shuffle(traces)
    noisy = [with_noise(trace, activities, dice) if dice.random() < NOISY_SHARE else trace for trace in traces]
    write_cases({str(index): trace for index, trace in enumerate(noisy)}, file)
    return traces


def make_inputs(name: str, seed: int, folder: Path) -> list[Input]:
    dice, net, rules = random.Random(f"{seed} {name}"), folder / f"{name}.pnml", folder / f"{name}.decl"
    make_net(name, seed, net)
    inputs = []
    for cases in SIZES:
        log, other = (folder / f"{name}.{cases}.{own}.csv" for own in "ab")
        make_log(net, cases, dice, other)
        traces = make_log(net, cases, dice, log)
        common = [own for own, _ in Counter(itertools.chain(*traces)).most_common(4)]
        lines = [f'Response["{first}", "{second}"]' for first, second in itertools.permutations(common, 2)][:6]
        rules.write_text("".join(f"{own} | | |; >= 0.5\n" for own in lines), encoding="utf-8")
        files = {"NET": net, "LOG": log, "OTHER": other, "RULES": rules, "OUT": folder / "out.pnml", "SAMPLE": folder / "out.slang"}
        words = {key: [str(file)] for key, file in files.items()} | {"RULE": lines[:1], "TRACE": list(traces[0])}
        inputs.append(Input(name, cases, sum(map(len, traces)), words))
    # It gets the waits of the small log, and keeps its weights.
    fixed = [word for index in range(slpn("info", net)["transitions"]) for word in ["--fix", f"#{index}"]]
    slpn("fit", net, inputs[0].words["LOG"][0], *fixed, "--time-limit", "0", "--output", folder / "timed.pnml")
    (folder / "timed.pnml").replace(net)
    return inputs


def time_program(command: str, given: Input) -> Timing:
    words = [part for word in COMMANDS[command].split() for part in given.words.get(word, [word])]
    process = subprocess.Popen([PROGRAM, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    alarm = threading.Timer(SECONDS, process.kill)
    alarm.start()
    _, status, usage = os.wait4(process.pid, 0)
    alarm.cancel()
    outcome = {0: "", 1: "refused", 3: "limit"}.get(os.waitstatus_to_exitcode(status), "stopped")
    return Timing(command, given, "program", usage.ru_utime + usage.ru_stime, outcome)


def time_java(calls: list[tuple[str, Input]]) -> list[Timing]:
    keys = ["NET", "LOG", "OTHER", "RULES", "RULE", "TRACE"]
    found = java_calls([[command, *itertools.chain(*(given.words[key] for key in keys))] for command, given in calls], SECONDS)
    return [Timing(command, given, "Java", own.cpu_seconds, own.outcome) for (command, given), own in zip(calls, found)]


def print_table(columns: str, rows: list[tuple[float, Timing]]) -> None:
    print(f"\n| command | net | cases | through | CPU seconds | {columns} |\n|---|---|--:|---|--:|--:|")
    for figure, own in sorted(rows, key=lambda row: -row[0])[:LISTED]:
        print(f"| {own.command} | {own.given.name} | {own.given.cases} | {own.interface} | {own.seconds:.2f} {own.outcome} | {figure:.1f} |")


def report(timings: list[Timing]) -> None:
    def peers(own: Timing) -> list[float]:
        return [other.seconds for other in timings if (other.command, other.interface, other.given.cases) == (own.command, own.interface, own.given.cases)]

    over_median = [(own.seconds / max(statistics.median(peers(own)), LEAST_TELLING), own) for own in timings]
    print_table("over its command's median", sorted(over_median, key=lambda row: -row[1].seconds)[:LISTED])
    print_table("over its command's median", over_median)
    small = {(own.command, own.given.name, own.interface): own.seconds for own in timings if own.given.cases == SIZES[0]}
    large = [own for own in timings if own.given.cases == SIZES[1]]
    print_table("growth at ten times the cases", [(own.seconds / max(small[own.command, own.given.name, own.interface], LEAST_TELLING), own) for own in large])
    print("\n| command | through | calls | at a limit or stopped | median | most |\n|---|---|--:|--:|--:|--:|")
    for (command, interface), group in itertools.groupby(sorted(timings, key=lambda own: (own.command, own.interface)), lambda own: (own.command, own.interface)):
        calls = list(group)
        seconds, failed = [own.seconds for own in calls], sum(own.outcome in ["limit", "stopped"] for own in calls)
        print(f"| {command} | {interface} | {len(calls)} | {failed} | {statistics.median(seconds):.3f} | {max(seconds):.2f} |")


def main(seed: str = "1", *words: str) -> None:
    nets = [f"{log}.{size}" for log, size in zip(LOGS, itertools.cycle(["all", "100", "all", "30"]))] + MINED
    nets, commands = ([own for own in all_of_them if own in words] or list(all_of_them) for all_of_them in [nets, COMMANDS])
    with tempfile.TemporaryDirectory() as folder:
        inputs = [own for name in nets for own in make_inputs(name, int(seed), Path(folder))]
        calls = [(command, own) for own in inputs for command in commands if "LOG" in COMMANDS[command] or own.cases == SIZES[0]]
        timings = [time_program(*call) for call in calls]
        report(timings + time_java(calls))


if __name__ == "__main__":
    main(*sys.argv[1:])
