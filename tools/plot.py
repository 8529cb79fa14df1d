#!/usr/bin/env python3
"""Plots one or two journals of the search, and prints where their time went."""

import python_version  # noqa: F401

# isort: split
import argparse
import csv
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SHADES = {"last resort": "0.5", "patterns": "0.75", "scout": "0.9", "anneal": "white"}
CURVES = ["commands", "conflicts", "price", "stage"]


@dataclass
class Phase:
    name: str
    began: float
    ended: float
    reroutes: int
    best: int
    schedule: str
    rating: str


@dataclass
class Journal:
    path: Path
    phases: list[Phase] = field(default_factory=list)
    sweeps: list[dict[str, float]] = field(default_factory=list)
    # Older journals lack it.
    bound: int | None = None

    def add(self, row: dict[str, str]) -> None:
        if row.get("bound"):
            self.bound = int(row["bound"])
        if row["event"] == "sweep":
            self.sweeps.append({name: float(row[name]) for name in ["seconds", "best", *CURVES]})
        elif row["event"] in SHADES:
            span = (self.phases[-1].ended if self.phases else 0.0, float(row["seconds"]))
            reroutes = int(row["reroutes"]) - sum(phase.reroutes for phase in self.phases)
            best, schedule, rating = int(row["best"]), row["schedule"], row.get("rating", "")
            self.phases.append(Phase(row["event"], *span, reroutes, best, schedule, rating))
        elif row["event"] not in ("mending", "pattern"):
            raise ValueError(f"{row['event']!r} is no event")


def read(path: Path) -> Journal:
    journal = Journal(path)
    try:
        for row in csv.DictReader(path.read_text("utf-8-sig").splitlines()):
            journal.add(row)
    except (KeyError, ValueError, TypeError, csv.Error) as error:
        raise SystemExit(f"{path}: not a file that --journal wrote: {error}") from error
    if not journal.phases:
        raise SystemExit(f"{path}: not a file that --journal wrote: it holds no phase")
    return journal


def summary(journal: Journal) -> str:
    lines = [f"{journal.path}\n  {'phase':<12}{'ms':>7}{'reroutes':>10}{'best':>7}"]
    for phase in journal.phases:
        figures = f"{1000 * (phase.ended - phase.began):>7.0f}{phase.reroutes:>10}{phase.best:>7}"
        rating = f", rated {phase.rating}" if phase.rating else ""
        lines.append(f"  {phase.name:<12}{figures}  {phase.schedule}{rating}".rstrip())
    return "\n".join(lines)


def draw(journal: Journal, panels: list[Axes]) -> None:
    seconds = [sweep["seconds"] for sweep in journal.sweeps]
    for name, panel in zip(CURVES, panels, strict=True):
        for phase in journal.phases:
            panel.axvspan(phase.began, phase.ended, color=SHADES[phase.name], linewidth=0)
        panel.plot(seconds, [sweep[name] for sweep in journal.sweeps], ".", markersize=1.5)
        panel.set_ylabel(name)
        panel.grid(alpha=0.3)
    # The last resort's score would flatten the rest.
    top = 1.1 * max((sweep["commands"] for sweep in journal.sweeps), default=0)
    records = [sweep for sweep in journal.sweeps if sweep["best"] <= top]
    panels[0].plot([it["seconds"] for it in records], [it["best"] for it in records], "r")
    if journal.bound is not None:
        panels[0].axhline(journal.bound, color="green", linestyle="--")
    # The last few conflicts matter most, and the first are hundreds.
    panels[1].set_yscale("symlog", linthresh=10, linscale=1.5)
    panels[1].yaxis.set_major_formatter("{x:.0f}")
    panels[1].set_yticks([0, 5, 10, 100, 1000])
    panels[0].set_title(f"{journal.path.name}: score {journal.phases[-1].best}", parse_math=False)
    panels[-1].set_xlabel("seconds (grey: before an anneal; red: the best score; green: the bound)")


def plot(paths: list[Path], picture: Path) -> None:
    journals = [read(path) for path in paths]
    for path in paths:
        if picture.exists() and picture.samefile(path):
            raise SystemExit(f"{picture} would overwrite {path}, which this command reads")
    figure = Figure(figsize=(7 * len(journals), 9), layout="constrained")
    grid = figure.subplots(len(CURVES), len(journals), sharex=True, sharey="row", squeeze=False)
    for journal, panels in zip(journals, grid.T, strict=True):
        print(summary(journal))
        draw(journal, list(panels))
    most = max((sweep["conflicts"] for it in journals for sweep in it.sweeps), default=0)
    grid[1][0].set_ylim(-0.5, 1.5 * max(most, 10))
    figure.savefig(picture, format=picture.suffix[1:] or "png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("journal", type=Path, help="a file that `wallplan --journal` wrote")
    parser.add_argument("other", type=Path, nargs="?", help="another, to show beside it")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("journal.png"),
        metavar="FILE",
        help="(journal.png)",
    )
    args = parser.parse_args()
    if args.output == Path("-"):
        parser.error("the picture cannot go to stdout: name a file")
    try:
        plot([path for path in (args.journal, args.other) if path], args.output)
    except (OSError, ValueError) as error:
        raise SystemExit(str(error)) from error


if __name__ == "__main__":
    main()
