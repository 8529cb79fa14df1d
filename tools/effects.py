#!/usr/bin/env python3
"""Measures what raising each knob does to the score, for all knobs in the same runs."""

import python_version  # noqa: F401

# isort: split
import argparse
import math
from functools import partial

import numpy as np
from knobs import (
    COLUMNS,
    FIRST_SEED,
    Lab,
    at_least_four,
    read_table,
    robots_for,
    seed_number,
    shifted,
    side_by_side,
)
from scipy.stats import t as student  # type: ignore[import-untyped]

SHIFT = 0.35


def contrast(lab: Lab, args: argparse.Namespace, job: tuple[int, list[int]]) -> float:
    """Two runs on one input, with each knob shifted up in one of them and down in the other."""
    seed, signs = job
    problem = lab.generate(seed, robots_for(args.column, seed))
    sides = [[side * sign * SHIFT for sign in signs] for side in (1, -1)]
    tables = [shifted(read_table(), args.column, args.only, shifts) for shifts in sides]
    one, other = (lab.score(args.time_limit, problem, table) for table in tables)
    return math.log(one / other)


def measure(lab: Lab, args: argparse.Namespace) -> list[tuple[float, float]]:
    """Each knob's effect, and the margin of its 95% interval."""
    rng, shape = np.random.default_rng(args.seed), (args.boards, len(args.only))
    signs = rng.choice([-1, 1], shape)
    while np.linalg.matrix_rank(signs) < len(args.only):
        signs = rng.choice([-1, 1], shape)
    jobs = enumerate(signs.tolist(), FIRST_SEED)
    contrasts = np.array(side_by_side(partial(contrast, lab, args), jobs))
    # On few boards the knobs' signs overlap by chance, which makes each effect less certain.
    inverse, freedom = np.linalg.inv(signs.T @ signs), args.boards - len(args.only)
    effects = inverse @ signs.T @ contrasts
    variance = np.sum((contrasts - signs @ effects) ** 2) / freedom
    margins = student.ppf(0.975, freedom) * np.sqrt(variance * np.diag(inverse))
    return list(zip(effects.tolist(), margins.tolist(), strict=True))


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 65 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, default=list(table), metavar="NAME")
    parser.add_argument("--boards", type=at_least_four, default=300, help="inputs to try (300)")
    parser.add_argument(
        "--time-limit", type=at_least_four, default=1850, metavar="MS", help="(1850)"
    )
    parser.add_argument("--seed", type=seed_number, default=0, help="of the shifts (0)")
    args = parser.parse_args()
    if args.boards <= len(args.only):
        parser.error("--boards must exceed the number of knobs")
    effects = measure(Lab(), args)
    print("Score at the higher value against the lower, with its 95% interval")
    for name, (effect, margin) in zip(args.only, effects, strict=True):
        rows = [shifted(table, args.column, [name], [shift])[name] for shift in (-SHIFT, SHIFT)]
        low, high = (row[COLUMNS.index(args.column)] for row in rows)
        print(f"  {name:<20}{low:>8} to {high:<8}{effect:+.1%} ± {margin:.1%}")


if __name__ == "__main__":
    main()
