#!/usr/bin/env python3
"""Tunes one column of the table in src/planner/params.rs with CMA-ES."""

import python_version  # noqa: F401

# isort: split
import argparse
import json
import sys
from functools import partial

import numpy as np
from cmaes import SepCMA  # type: ignore[import-untyped]
from knobs import (
    COLUMNS,
    FIRST_SEED,
    Lab,
    Table,
    at_least_four,
    read_table,
    robots_for,
    seed_number,
    shifted,
    side_by_side,
    write_table,
)

# The search stays within this shift of each value, which spans nearly all of a range.
WIDEST_SHIFT = 6.0


def optimiser_for(names: list[str], population: int, seed: int) -> SepCMA:
    """It searches among shifts of the table's values."""
    start, bounds = np.zeros(len(names)), np.tile([-WIDEST_SHIFT, WIDEST_SHIFT], (len(names), 1))
    return SepCMA(start, sigma=0.4, bounds=bounds, population_size=population, seed=seed)


def tune(table: Table, names: list[str], args: argparse.Namespace) -> Table:
    lab, optimiser, means = Lab(), optimiser_for(names, args.population, args.seed), []
    for generation in range(args.generations):
        # All candidates meet the same input, so only the solver's own luck blurs their ranks.
        seed = FIRST_SEED + generation
        problem = lab.generate(seed, robots_for(args.column, seed))
        candidates = [optimiser.ask() for _ in range(args.population)]
        tables = [shifted(table, args.column, names, shifts) for shifts in candidates]
        scores = side_by_side(partial(lab.score, args.time_limit, problem), tables)
        if min(scores) < max(scores):
            optimiser.tell(list(zip(candidates, map(float, scores), strict=True)))
        means.append(np.mean(candidates, axis=0))
        print(
            f"generation {generation + 1}: scores {min(scores)} to {max(scores)}", file=sys.stderr
        )
    # Noise keeps the optimiser's mean wandering; its average is far closer to the best.
    return shifted(table, args.column, names, np.mean(means[len(means) // 3 :], axis=0))


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 65 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, metavar="NAME", help="tune just these")
    parser.add_argument("--generations", type=at_least_four, default=60, help="inputs to try (60)")
    parser.add_argument("--population", type=at_least_four, default=20, help="runs on each (20)")
    parser.add_argument(
        "--time-limit", type=at_least_four, default=1850, metavar="MS", help="(1850)"
    )
    parser.add_argument("--seed", type=seed_number, default=0, help="of the search (0)")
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
