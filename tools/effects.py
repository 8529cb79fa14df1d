#!/usr/bin/env python3
"""Measures what raising each knob does to the score, for all knobs in the same runs."""

import python_version  # noqa: F401

# isort: split
import argparse
import math
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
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
)
from scipy.stats import t as student  # type: ignore[import-untyped]

SHIFT = 0.35

# For one input: the sign of each knob's shift in the first run, and the log of the scores' ratio.
Contrast = tuple[list[int], float]


def contrast(
    lab: Lab, args: argparse.Namespace, table: Table, job: tuple[int, list[int]]
) -> Contrast:
    """Two runs on one input, with each knob shifted up in one of them and down in the other."""
    seed, signs = job
    problem = lab.generate(seed, robots_for(args.column, seed))
    sides = [[side * sign * SHIFT for sign in signs] for side in (1, -1)]
    tables = [shifted(table, args.column, args.only, shifts) for shifts in sides]
    one, other = (lab.score(limit_flag(args), problem, knobs) for knobs in tables)
    return signs, math.log(one / other)


def measure(lab: Lab, args: argparse.Namespace) -> Iterator[Contrast]:
    rng, shape = np.random.default_rng(args.seed), (args.boards, len(args.only))
    signs = rng.choice([-1, 1], shape)
    while np.linalg.matrix_rank(signs) < len(args.only):
        signs = rng.choice([-1, 1], shape)
    jobs = enumerate(signs.tolist(), FIRST_SEED)
    return side_by_side(partial(contrast, lab, args, read_table()), jobs, args.jobs)


def estimate(done: list[Contrast]) -> list[tuple[float, float]]:
    """Each knob's effect, and the margin of its 95% interval. Empty if the inputs are too few."""
    signs, contrasts = (np.array([row[part] for row in done]) for part in (0, 1))
    if not done or len(done) <= signs.shape[1] or np.linalg.matrix_rank(signs) < signs.shape[1]:
        return []
    # On few boards the knobs' signs overlap by chance, which makes each effect less certain.
    inverse, freedom = np.linalg.inv(signs.T @ signs), len(done) - signs.shape[1]
    effects = inverse @ signs.T @ contrasts
    variance = np.sum((contrasts - signs @ effects) ** 2) / freedom
    margins = student.ppf(0.975, freedom) * np.sqrt(variance * np.diag(inverse))
    return list(zip(effects.tolist(), margins.tolist(), strict=True))


def report(table: Table, args: argparse.Namespace, done: list[Contrast]) -> None:
    effects = estimate(done)
    if not effects:
        print(f"{len(done)} inputs are too few to tell the knobs apart", file=sys.stderr)
        return
    print(
        f"Score at the higher value against the lower, with its 95% interval, on {len(done)} inputs"
    )
    for name, (effect, margin) in zip(args.only, effects, strict=True):
        rows = [shifted(table, args.column, [name], [shift])[name] for shift in (-SHIFT, SHIFT)]
        low, high = (row[COLUMNS.index(args.column)] for row in rows)
        print(f"  {name:<20}{low:>8} to {high:<8}{effect:+.1%} ± {margin:.1%}")


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 65 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, default=list(table), metavar="NAME")
    parser.add_argument("--boards", type=at_least_four, default=300, help="inputs to try (300)")
    add_run_flags(parser)
    parser.add_argument("--seed", type=whole_number, default=0, help="of the shifts (0)")
    args = parser.parse_args()
    args.only = list(dict.fromkeys(args.only))
    if args.boards <= len(args.only):
        parser.error("--boards must exceed the number of knobs")
    done: list[Contrast] = []
    try:
        done.extend(measure(Lab(), args))
    finally:
        report(table, args, done)


if __name__ == "__main__":
    run_script(main)
