"""Times alignments beside pm4py's and Ebi's, for those of the packages pm4py and ebi-pm that are installed.

Each is timed as one call, in a process that has already loaded it. Ours is `Slpn.alignments`, which also finds the likeliest
runs, with the reading of its files. All get the same variants.
"""
import contextlib
import csv
import importlib.util
import io
import re
import time
from fractions import Fraction
from pathlib import Path

from peers import Timed, summary, within_the_time
from slpn_files import DATA, java_calls, read_log, read_net, slpn

OUR_RUNS = 5


def by_slpn(model: Path, log: Path) -> Timed:
    calls = java_calls([["explain", str(model), str(log), "-", "-", "-"]] * OUR_RUNS, 60)
    return min(own.seconds for own in calls), slpn("explain", model, "--log", log)["edits"]


def by_pm4py(model: Path, log: Path) -> Timed:
    # Its banner would break the table.
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        from pm4py.algo.conformance.alignments.petri_net import algorithm
    from pm4py.objects.log.obj import Event, EventLog, Trace
    from pm4py.objects.petri_net.obj import Marking, PetriNet
    from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to

    tokens, transitions = read_net(model)
    net, places = PetriNet(), [PetriNet.Place(f"p{index}") for index in range(len(tokens))]
    net.places.update(places)
    for index, own in enumerate(transitions):
        transition = PetriNet.Transition(f"t{index}", own.label)
        net.transitions.add(transition)
        for place in own.inputs:
            add_arc_from_to(places[place], transition, net)
        for place in own.outputs:
            add_arc_from_to(transition, places[place], net)
    initial = Marking({place: count for place, count in zip(places, tokens) if count})
    # It wants one final marking, and these nets have one place that nothing takes from.
    (sink,) = [place for place in places if place.in_arcs and not place.out_arcs]
    variants = read_log(log)
    traces = EventLog([Trace([Event({"concept:name": name}) for name in trace]) for trace in variants])
    start = time.perf_counter()
    found = algorithm.apply(traces, net, initial, Marking({sink: 1}), parameters={"show_progress_bar": False})
    seconds = time.perf_counter() - start
    edit_cost = 10_000
    return seconds, float(sum(mass * (own["cost"] // edit_cost) for mass, own in zip(variants.values(), found)))


def by_ebi(model: Path, log: Path) -> Timed:
    import ebi

    texts = [file.read_text(encoding="utf-8") for file in (log, model)]
    start = time.perf_counter()
    found = ebi.conformance_non_stochastic_alignments(*texts)
    seconds = time.perf_counter() - start
    edits = Fraction()
    for alignment in found.split("# probability\n")[1:]:
        edits += Fraction(alignment.split("\n")[0]) * len(re.findall("^(log|model) move$", alignment, re.MULTILINE))
    return seconds, float(edits)


def main() -> None:
    peers = {name: peer for name, peer in [("pm4py", by_pm4py), ("ebi", by_ebi)] if importlib.util.find_spec(name)}
    ratios: dict[str, list[float]] = {name: [] for name in peers}
    print("\n| alignments of | edits | slpn s |", *(f"{name} s | {name} / slpn |" for name in peers))
    print("|---" + "|--:" * (2 + 2 * len(peers)) + "|")
    with open(DATA / "aligned/expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for row in rows:
        model, log = DATA / row["model"], DATA / row["log"]
        seconds, edits = by_slpn(model, log)
        assert abs(edits - float(row["edits"])) < 1e-9, model
        cells = [model.stem, f"{edits:.4f}", f"{seconds:.4f}"]
        for name, peer in peers.items():
            if (timed := within_the_time(peer, model, log)) is None:
                cells += ["-", "-"]
                continue
            ratios[name].append(timed[0] / seconds)
            other_edits = "" if abs(timed[1] - edits) < 1e-9 else f" (edits {timed[1]:.4f})"
            cells += [f"{timed[0]:.3f}{other_edits}", f"{timed[0] / seconds:.1f}"]
        print("|", " | ".join(cells), "|", flush=True)
    for name, known in ratios.items():
        if known:
            print(f"\n{name} / slpn, on the {len(known)} of {len(rows)} that it answers: {summary(known)}")


if __name__ == "__main__":
    main()
