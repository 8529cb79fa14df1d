#!/usr/bin/env python3
"""Finds the crowd's patterns: the shapes that long climbs end in most often."""

import python_version  # noqa: F401

# isort: split
import argparse
import re
import sys
from collections import defaultdict
from functools import partial
from itertools import groupby, pairwise
from statistics import mean

from knobs import FIRST_SEED, WORKSPACE, Lab, at_least_four, replace_text, run_script, side_by_side

PATTERNS_FILE = WORKSPACE / "src/planner/scheduling/patterns.rs"
CROWDS_TABLE = re.compile(r"const FOR_CROWDS: .*?\n\];", re.DOTALL)
ROBOTS = range(56, 101)
OPPOSITE = dict(zip("UDLR", "DURL", strict=True))
# Each round climbs from another pattern, so that no shape wins by its start alone.
SEVERAL_ROUNDS = {"rounds": [4.0]}
# Inner runs this short suit one board only, and each run slows the anneal.
LONGEST_DETAIL = 3


def climb(lab: Lab, iterations: int, seed: int) -> str | None:
    problem = lab.generate(seed, ROBOTS[seed % len(ROBOTS)])
    peaks = lab.scout(problem, iterations, 0, SEVERAL_ROUNDS)
    return min(peaks, key=lambda peak: float(lab.rate(problem, peak)["rating"]), default=None)


def outline(schedule: str) -> str:
    """Without its short inner runs, and with the runs joined that those had parted."""
    words = schedule.split()
    kept = words[:1]
    for word, following in pairwise(words[1:]):
        # Without it, the next run would go straight back.
        parts_opposites = following[0] == OPPOSITE[kept[-1][0]]
        if parts_opposites or int(word[1:]) > LONGEST_DETAIL:
            kept.append(word)
    kept += words[1:][-1:]
    joined = groupby(kept, key=lambda word: word[0])
    return " ".join(f"{letter}{sum(int(word[1:]) for word in run)}" for letter, run in joined)


def shape(schedule: str) -> str:
    """Its directions, turned so that it starts with U and first goes sideways by L."""
    letters = [word[0] for word in schedule.split()]
    turned: dict[str, str] = {}
    for letter in letters:
        if letter not in turned:
            first = "L" if turned else "U"
            turned |= {letter: first, OPPOSITE[letter]: OPPOSITE[first]}
    return "".join(turned[letter] for letter in letters)


def commonest(schedules: list[str], count: int) -> list[str]:
    """Those shapes, each with its mean lengths."""
    groups = defaultdict(list)
    for schedule in schedules:
        groups[shape(schedule)].append([int(word[1:]) for word in schedule.split()])
    patterns = []
    for letters, group in sorted(groups.items(), key=lambda item: -len(item[1]))[:count]:
        runs = zip(letters, zip(*group, strict=True), strict=True)
        patterns.append(" ".join(f"{letter}{round(mean(lengths))}" for letter, lengths in runs))
    return patterns


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--boards", type=at_least_four, default=160, help="inputs to climb on (160)"
    )
    parser.add_argument(
        "--iterations", type=at_least_four, default=150_000, help="on each (150000)"
    )
    parser.add_argument("--count", type=at_least_four, default=14, help="patterns to keep (14)")
    parser.add_argument("--write", action="store_true", help="put the result into patterns.rs")
    args = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + args.boards)
    found: list[str | None] = []
    try:
        found.extend(side_by_side(partial(climb, Lab(), args.iterations), seeds))
    finally:
        patterns = commonest([outline(schedule) for schedule in found if schedule], args.count)
        print("\n".join(patterns))
        if len(found) < args.boards:
            print(f"ended after {len(found)} inputs, so nothing is written", file=sys.stderr)
    if args.write:
        rows = "".join(f'    "{pattern}",\n' for pattern in patterns)
        table = f"const FOR_CROWDS: &[&str] = &[\n{rows}];"
        replace_text(PATTERNS_FILE, CROWDS_TABLE.sub(table, PATTERNS_FILE.read_text()))


if __name__ == "__main__":
    run_script(main)
