"""Print the results of docs/benchmark.md, and draw time against n."""

import argparse
import os
import platform
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import median

import lcbkit as lcb
from lcbkit.base.text import count

from . import auditing, facets, fleet, measures, reading
from .first_start import pip_against_uv
from .growth import growth
from .measures import Measure

MEASURES = {
    **measures.MEASURES,
    **fleet.MEASURES,
    **facets.MEASURES,
    **auditing.MEASURES,
    "sheet": Measure("Reading 3,000 items / 300 items", reading.tenfold_sheet, "≤", 12),
    "sheet_memory": Measure("The same, in peak memory", reading.tenfold_sheet_memory, "≤", 12),
    "start": Measure("From a fresh clone to a live explorer: pip / uv", pip_against_uv, "≥", 2),
}


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def legible(text: str) -> str:
    """For a console such as cp1252, which has no ≥ and no prime."""
    encoding = sys.stdout.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.translate(str.maketrans({"≥": ">=", "≤": "<=", "′": "'"}))
    return text.encode(encoding, "replace").decode(encoding)


def row(measure: Measure, seeds: Sequence[int]) -> tuple[str, float]:
    """The measure's row of the table, and its median."""
    taken = [measure.take(seed) for seed in seeds]
    pairs = [[run.seconds for run in runs] for runs in taken if isinstance(runs, tuple)]
    values = [a / b for a, b in pairs] or [value for value in taken if isinstance(value, float)]
    middle = median(values)
    cells = (
        measure.title,
        f"**{rounded(middle)}**",
        f"{rounded(min(values))} to {rounded(max(values))}",
        " / ".join(rounded(median(times)) for times in zip(*pairs, strict=True)),
    )
    return f"| {' | '.join(cells)} |", middle


def heading(seeds: int) -> str:
    versions = ", ".join(f"{name} {version(name)}" for name in ("cvxpy", "highspy", "numpy"))
    return (
        f"One run over {count(seeds, 'seed')}, on {os.cpu_count()} {platform.machine()} cores, "
        f"with Python {platform.python_version()}, {versions}.\n\n"
        "| Measure | Median | Range over seeds | Median seconds |\n"
        "| --- | --- | --- | --- |"
    )


def main() -> None:
    parts = [*MEASURES, "growth"]
    parser = argparse.ArgumentParser(prog="python start.py benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--seeds", type=int, choices=range(1, 26), default=5, metavar="COUNT")
    parser.add_argument("--plot", type=Path, default="build/time_against_n.png", metavar="FILE")
    options = parser.parse_args()
    seeds = range(options.seeds)

    lcb.compare(lcb.example("bakery"))  # so that no measure pays for an import
    print(heading(options.seeds))
    missed = []
    for name, measure in MEASURES.items():
        if name in options.only:
            text, middle = row(measure, seeds)
            print(legible(text), flush=True)
            if not measure.is_met_by(middle):
                missed.append(f"{name} should be {measure.sense} {measure.target:,}")
    if missed:
        print(legible(f"\nThresholds missed: {'; '.join(missed)}."))
    if "growth" in options.only:
        options.plot.parent.mkdir(parents=True, exist_ok=True)
        lcb.save_figure(growth(seeds), options.plot)
        print(f"\nTime against n is in {options.plot}.")


if __name__ == "__main__":
    main()
