#!/usr/bin/env python3
"""Measures what raising each knob does to the score, for all knobs in the same runs."""

import argparse
import math
import random
from functools import partial

import numpy as np
from knobs import COLUMNS, FIRST_SEED, ROBOTS, Lab, at_least_four, read_table, shifted, side_by_side

SHIFT = 0.35


def contrast(lab: Lab, args: argparse.Namespace, job: tuple[int, list[int]]) -> float:
    """Two runs on one input, with each knob shifted up in one of them and down in the other."""
    seed, signs = job
    problem = lab.generate(seed, random.randint(*ROBOTS[args.column]))
    sides = [[side * sign * SHIFT for sign in signs] for side in (1, -1)]
    tables = [shifted(read_table(), args.column, args.only, shifts) for shifts in sides]
    one, other = (lab.score(args.time_limit, problem, table) for table in tables)
    return math.log(one / other)


def main() -> None:
    table = read_table()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for 30, 65 or 90 robots")
    parser.add_argument("--only", nargs="+", choices=table, default=list(table), metavar="NAME")
    parser.add_argument("--boards", type=at_least_four, default=300, help="inputs to try (300)")
    parser.add_argument(
        "--time-limit", type=at_least_four, default=1850, metavar="MS", help="(1850)"
    )
    args = parser.parse_args()
    if args.boards <= len(args.only):
        parser.error("--boards must exceed the number of knobs")
    signs = [[random.choice([-1, 1]) for _ in args.only] for _ in range(args.boards)]
    contrasts = np.array(side_by_side(partial(contrast, Lab(), args), enumerate(signs, FIRST_SEED)))
    effects = np.linalg.lstsq(np.array(signs, dtype=float), contrasts, rcond=None)[0]
    noise = np.std(contrasts - np.array(signs) @ effects, ddof=len(args.only))
    print(f"Score at the higher value against the lower, ± {1.96 * noise / args.boards**0.5:.1%}")
    for name, effect in zip(args.only, effects, strict=True):
        rows = [shifted(table, args.column, [name], [shift])[name] for shift in (-SHIFT, SHIFT)]
        low, high = (row[COLUMNS.index(args.column)] for row in rows)
        print(f"  {name:<20}{low:>8} to {high:<8}{effect:+.1%}")


if __name__ == "__main__":
    main()
