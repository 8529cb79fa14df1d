#!/usr/bin/env python3
"""Tunes one column of the table in src/planner/params.rs with CMA-ES."""

import argparse
import json
import random
import sys
from functools import partial

import numpy as np
from cmaes import SepCMA  # type: ignore[import-untyped]
from knobs import FIRST_SEED, Lab, Table, at_least_four, read_table, side_by_side, write_table
from numpy.typing import NDArray

COLUMNS = ["few", "some", "many"]
# The robot counts on which a column has most effect. Under 25 nearly every answer is optimal.
ROBOTS = {"few": (25, 45), "some": (50, 70), "many": (75, 100)}
SHARES = {
    "scout_share",
    "wall_odds",
    "edge_odds",
    "walk_chance",
    "race_share",
    "race_cooling",
    "tail",
    "skip",
    "skip_walker",
    "parking",
}
LARGEST_SHARE = 0.9
LARGEST_VALUE = 10_000.0


def score(lab: Lab, milliseconds: int, problem: str, table: Table) -> int:
    return int(lab.stats(problem, f"--time-limit {milliseconds}", table)["score"])


def scaled(table: Table, column: int, names: list[str], logs: NDArray[np.float64]) -> Table:
    """The table with each named value multiplied by e to the power of its entry in `logs`."""
    result = {name: list(values) for name, values in table.items()}
    for name, factor in zip(names, np.exp(logs), strict=True):
        largest = LARGEST_SHARE if name in SHARES else LARGEST_VALUE
        result[name][column] = float(f"{min(table[name][column] * factor, largest):.3g}")
    return result


def tune(table: Table, names: list[str], args: argparse.Namespace) -> Table:
    lab = Lab()
    column = COLUMNS.index(args.column)
    optimiser = SepCMA(np.zeros(len(names)), sigma=0.4, population_size=args.population)
    means = []
    for generation in range(args.generations):
        # All candidates meet the same input, so only the solver's own luck blurs their ranks.
        problem = lab.generate(FIRST_SEED + generation, random.randint(*ROBOTS[args.column]))
        candidates = [optimiser.ask() for _ in range(args.population)]
        tables = [scaled(table, column, names, logs) for logs in candidates]
        scores = side_by_side(partial(score, lab, args.time_limit, problem), tables)
        if min(scores) < max(scores):
            optimiser.tell(list(zip(candidates, map(float, scores), strict=True)))
        means.append(np.mean(candidates, axis=0))
        print(
            f"generation {generation + 1}: scores {min(scores)} to {max(scores)}", file=sys.stderr
        )
    # Noise keeps the optimiser's mean wandering; its average is far closer to the best.
    return scaled(table, column, names, np.mean(means[len(means) // 3 :], axis=0))


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 60 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, metavar="NAME", help="tune just these")
    parser.add_argument("--generations", type=at_least_four, default=60, help="inputs to try (60)")
    parser.add_argument("--population", type=at_least_four, default=20, help="runs on each (20)")
    parser.add_argument(
        "--time-limit", type=at_least_four, default=1850, metavar="MS", help="(1850)"
    )
    parser.add_argument("--write", action="store_true", help="put the result into params.rs")
    args = parser.parse_args()
    if args.only and len(args.only) < 2:
        parser.error("--only needs at least two names")
    tuned = tune(table, args.only or list(table), args)
    print(json.dumps(tuned))
    if args.write:
        write_table(tuned)


if __name__ == "__main__":
    main()
