#!/usr/bin/env python3
"""Tunes one column of the table in src/planner/params.rs with CMA-ES."""

import python_version  # noqa: F401

# isort: split
import argparse
import json
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from cmaes import SepCMA  # type: ignore[import-untyped]
from knobs import (
    COLUMNS,
    FIRST_SEED,
    Lab,
    Table,
    add_run_flags,
    at_least_four,
    limit_flag,
    read_table,
    robots_for,
    run_script,
    shifted,
    side_by_side,
    whole_number,
    write_column,
)

# The search stays within this shift of each value, which spans nearly all of a range.
WIDEST_SHIFT = 6.0


def optimiser_for(names: list[str], population: int, seed: int) -> SepCMA:
    """It searches among shifts of the table's values. A single knob gets a second shift that is
    never used, because CMA-ES needs two dimensions."""
    size = max(len(names), 2)
    start, bounds = np.zeros(size), np.tile([-WIDEST_SHIFT, WIDEST_SHIFT], (size, 1))
    return SepCMA(start, sigma=0.4, bounds=bounds, population_size=population, seed=seed)


def tune(table: Table, names: list[str], args: argparse.Namespace) -> Iterator[list[float]]:
    """Yields the optimiser's mean shift of each knob after each generation. A generation in which
    all scores tie does not move that mean."""
    lab, optimiser = Lab(), optimiser_for(names, args.population, args.seed)
    for generation in range(args.generations):
        # All candidates meet the same input, so only the solver's own luck blurs their ranks.
        seed = FIRST_SEED + generation
        problem = lab.generate(seed, robots_for(args.column, seed))
        candidates = [optimiser.ask() for _ in range(args.population)]
        shifts = np.array(candidates)[:, : len(names)]
        tables = [shifted(table, args.column, names, row) for row in shifts]
        scores = list(
            side_by_side(partial(lab.score, limit_flag(args), problem), tables, args.jobs)
        )
        if min(scores) < max(scores):
            optimiser.tell(list(zip(candidates, map(float, scores), strict=True)))
        yield optimiser.mean[: len(names)].tolist()
        print(
            f"generation {generation + 1}: scores {min(scores)} to {max(scores)}", file=sys.stderr
        )


def estimate(table: Table, column: str, names: list[str], means: list[list[float]]) -> Table:
    """Noise keeps the optimiser's mean wandering; its average is far closer to the best."""
    return shifted(table, column, names, np.mean(means[len(means) // 3 :], axis=0))


def report(table: Table, tuned: Table, column: str, names: list[str], has_learnt: bool) -> None:
    """Prints the tuned table on stdout, and on stderr how it differs from the present one."""
    place = COLUMNS.index(column)
    print(json.dumps(tuned))
    if not has_learnt:
        cause = "all scores tied in every generation"
        print(f"nothing was learnt, so no value changes: {cause}", file=sys.stderr)
        return
    for name in names:
        print(f"{name}: {table[name][place]} -> {tuned[name][place]}", file=sys.stderr)


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 65 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, metavar="NAME", help="tune just these")
    parser.add_argument("--generations", type=at_least_four, default=60, help="inputs to try (60)")
    parser.add_argument("--population", type=at_least_four, default=20, help="runs on each (20)")
    add_run_flags(parser)
    parser.add_argument("--seed", type=whole_number, default=0, help="of the search (0)")
    parser.add_argument("--write", action="store_true", help="put the result into params.rs")
    args = parser.parse_args()
    names = list(dict.fromkeys(args.only or table))
    means: list[list[float]] = []
    try:
        means.extend(tune(table, names, args))
    finally:
        has_learnt = bool(np.any(means))
        if means:
            tuned = estimate(table, args.column, names, means)
            report(table, tuned, args.column, names, has_learnt)
        if len(means) < args.generations:
            print(f"ended after {len(means)} generations, so nothing is written", file=sys.stderr)
    if args.write and has_learnt:
        write_column(args.column, {name: tuned[name] for name in names})


if __name__ == "__main__":
    run_script(main)
