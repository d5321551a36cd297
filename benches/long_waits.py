"""Times the longest waits on the reference data, each as one whole process. BASELINE names another slpn to time too."""
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from slpn_files import DATA, PROGRAM


def net_file(name: str) -> Path:
    return (DATA / f"{name}.slpn").resolve()


def files(net: str, log: str) -> list[Path]:
    return [net_file(net), (DATA / log).resolve()]


BILLING = files("mined/billing.im", "mined/billing.slang")
LIKELIHOOD = ["fit", "--objective", "likelihood", "--output", "fitted.slpn"]
# Each has its arguments, and the keys of its result to show.
WAITS: list[tuple[list[str | Path], list[str]]] = [
    *(
        (LIKELIHOOD + files(f"mined/{log}.im", f"corpus/{log}.slang"), ["entropic_relevance"])
        for log in ["bpic13-i", "bpic20-id", "bpic12"]
    ),
    (LIKELIHOOD + BILLING, ["entropic_relevance"]),
    (["fit", "--time-limit", "4", "--output", "fitted.slpn", *BILLING], ["uemsc"]),
    (["uemsc", *files("frontier/permit.im", "frontier/permit.slang.gz")], ["lower", "upper"]),
    (["uemsc", "--sensitivity", *files("mined/bpic19.im", "mined/bpic19.slang.gz")], ["uemsc", "error"]),
    *(
        (["likeliest", "--top", "5", net_file(net)], ["certain", "covered"])
        for net in ["mined/sepsis.im", "mined/billing.im", "corpus/bpic11.imf-freq"]
    ),
    (["explain", net_file("mined/bpic13-i.hm"), "--log", (DATA / "corpus/bpic13-i.slang").resolve()], ["unexplained"]),
    *((["outcomes", net_file(f"mined/{net}.hm")], ["undecided"]) for net in ["roadfines", "bpic12"]),
]


def cells(program: Path, arguments: list[str | Path], keys: list[str]) -> str:
    """A limit is no failure here: the program then prints what it has found."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        output = subprocess.run([program, *arguments, "--json"], capture_output=True, cwd=folder, check=False).stdout
        seconds = time.perf_counter() - start
    found = json.loads(output or "{}")
    return f"{seconds:.2f} | " + ", ".join(f"{key} {found.get(key)}" for key in keys)


def main() -> None:
    baseline = [Path(os.environ["BASELINE"]).resolve()] if "BASELINE" in os.environ else []
    print("\n| wait | slpn s | result |" + " baseline s | result |" * len(baseline))
    print("|---" + "|--:|---" * (1 + len(baseline)) + "|")
    for arguments, keys in WAITS:
        title = " ".join(own.name if isinstance(own, Path) else own for own in arguments)
        timed = [cells(program, arguments, keys) for program in [Path(PROGRAM).resolve(), *baseline]]
        print(f"| {title} | {' | '.join(timed)} |", flush=True)


if __name__ == "__main__":
    main()
