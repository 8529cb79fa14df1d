#!/usr/bin/env python3
"""Anneals the schedules that real searches end with, and fits the rating's weights to them."""

import python_version  # noqa: F401

# isort: split
import argparse
import json
import random
import sys
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

import numpy as np
from knobs import (
    FIRST_SEED,
    Lab,
    add_run_flags,
    at_least_four,
    limit_flag,
    read_ranges,
    read_table,
    run_script,
    side_by_side,
)
from numpy.typing import NDArray
from scipy.stats import t as student  # type: ignore[import-untyped]

# The knobs for the terms that the solver prints after the commands, in that order.
WEIGHTS = [
    "scarcity_cost",
    "stop_cost",
    "tangle_cost",
    "solo_cost",
]
# The most by which a search's weight differs from the table's, in either direction. The ranges
# are wide, so that some searches end with too many runs and some with too few.
SPREADS = {"scarcity_cost": 0.04, "stop_cost": 0.02, "tangle_cost": 0.06}
# The work of each search for a schedule, which is somewhat more than a default run gives it.
SCOUTING = 60_000
FOLDS = 4
# A schedule this much worse than its board's best would sway the fit, and is never in question.
HOPELESS = 1.35

Array = NDArray[np.float64]


@dataclass
class Board:
    """One line of the file."""

    seed: int
    robots: int
    scores: dict[str, int]
    # As the seed draws them, if not given.
    walls: int | None = None


@dataclass
class Rated:
    """A board's schedules. Scores and terms are shares of its mean score."""

    scores: Array
    ratings: Array
    terms: Array


def measure(lab: Lab, args: argparse.Namespace, seed: int) -> None:
    """Searches under several weightings, and anneals each schedule that a search ends with."""
    rng, table = random.Random(seed), read_table()
    board = Board(seed, rng.randint(*args.robots), {}, args.walls)
    problem = lab.generate(seed, board.robots, board.walls)
    for climb in range(args.climbs):
        knobs = {}
        for name, spread in SPREADS.items():
            shift, span = rng.uniform(-spread, spread), read_ranges()[name]
            knobs[name] = [min(max(value + shift, span.least), span.most) for value in table[name]]
        for schedule in lab.scout(problem, SCOUTING, climb, knobs):
            stats = lab.stats(problem, [limit_flag(args)], {}, schedule)
            board.scores[schedule] = int(stats["score"])
    with args.file.open("a") as file:
        file.write(json.dumps(asdict(board)) + "\n")
    print(f"seed {seed}: {len(board.scores)} schedules", file=sys.stderr)


def load(path: Path) -> list[Board]:
    try:
        return [Board(**json.loads(line)) for line in path.read_text().splitlines()]
    except (ValueError, TypeError) as error:
        raise SystemExit(f"{path}: not a file that `gather` wrote: {error}") from error


def gather(args: argparse.Namespace) -> None:
    known = load(args.file) if args.file.exists() else []
    first = max((board.seed + 1 for board in known), default=FIRST_SEED)
    seeds = args.seeds or range(first, first + args.boards)
    # Each board is stored as soon as it is done, so an early end loses no other.
    list(side_by_side(partial(measure, Lab(), args), seeds, args.jobs))


def rate(lab: Lab, board: Board) -> Rated:
    problem = lab.generate(board.seed, board.robots, board.walls)
    worst = HOPELESS * min(board.scores.values())
    serious = {schedule: score for schedule, score in board.scores.items() if score <= worst}
    stats = [lab.rate(problem, schedule) for schedule in serious]
    scores = np.array(list(serious.values()), dtype=float)
    terms = np.array([lines["terms"].split() for lines in stats], dtype=float)
    ratings = np.array([lines["rating"] for lines in stats], dtype=float)
    return Rated(scores / scores.mean(), ratings, terms / scores.mean())


def fit(boards: list[Rated]) -> Array:
    """Least squares on the differences within each board."""
    terms = np.vstack([board.terms - board.terms.mean(axis=0) for board in boards])
    scores = np.hstack([board.scores - 1 for board in boards])
    return np.asarray(np.linalg.lstsq(terms, scores, rcond=None)[0], dtype=float)


def judge(args: argparse.Namespace) -> None:
    known = [board for board in load(args.file) if board.scores]
    if len(known) < FOLDS:
        raise SystemExit(f"{args.file}: needs at least {FOLDS} boards")
    boards: list[Rated] = []
    try:
        boards.extend(side_by_side(partial(rate, Lab()), known))
    finally:
        if len(boards) >= FOLDS:
            report(boards)


def report(boards: list[Rated]) -> None:
    fits = [fit([b for n, b in enumerate(boards) if n % FOLDS != fold]) for fold in range(FOLDS)]
    ratings = {
        "fewest commands": [board.terms[:, 0] for board in boards],
        "today's weights": [board.ratings for board in boards],
        "fitted on other boards": [b.terms @ fits[n % FOLDS] for n, b in enumerate(boards)],
    }
    print(f"Score of the schedule picked, against the mean of its board, on {len(boards)} boards")
    for name, values in ratings.items():
        picks = np.array([b.scores[np.argmin(v)] for b, v in zip(boards, values, strict=True)])
        margin = student.ppf(0.975, len(picks) - 1) * picks.std(ddof=1) / np.sqrt(len(picks))
        print(f"  {name:<24}{picks.mean() - 1:+.1%} ± {margin:.1%}")
    weights = fit(boards)
    print("Weights fitted on all boards")
    for name, weight in zip(WEIGHTS, weights[1:] / weights[0], strict=True):
        print(f"  {name:<24}{weight:.3g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    gathering = commands.add_parser("gather", help="add annealed schedules to FILE")
    gathering.add_argument("--boards", type=at_least_four, default=100, help="inputs to add (100)")
    gathering.add_argument("--climbs", type=at_least_four, default=6, help="on each input (6)")
    gathering.add_argument(
        "--robots", type=int, nargs=2, choices=range(1, 101), default=(65, 100), metavar="K"
    )
    gathering.add_argument("--walls", type=int, choices=range(3), help="given segments (as drawn)")
    gathering.add_argument("--seeds", type=int, nargs="+", help="these, such as boards with doors")
    add_run_flags(gathering, milliseconds=1500)
    gathering.set_defaults(command=gather)
    judging = commands.add_parser("judge", help="score the schedules that each rating picks")
    judging.set_defaults(command=judge)
    for command in (gathering, judging):
        command.add_argument("file", type=Path, metavar="FILE")
    args = parser.parse_args()
    if args.file == Path("-"):
        parser.error("FILE is read and added to, so it cannot be stdin or stdout: name a file")
    if args.command is gather and args.robots[0] > args.robots[1]:
        parser.error("--robots takes the least count first")
    args.command(args)


if __name__ == "__main__":
    run_script(main)
