#!/usr/bin/env python3
"""Tunes one column of the table in src/planner/params.rs with CMA-ES."""

import argparse
import json
import os
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from cmaes import SepCMA  # type: ignore[import-untyped]
from numpy.typing import NDArray

WORKSPACE = Path(__file__).resolve().parent.parent
PARAMS_FILE = WORKSPACE / "src/planner/params.rs"
TABLE_ROW = re.compile(r"^    (\w+): ([\d.]+), ([\d.]+);$", re.MULTILINE)
COLUMNS = ["few", "many"]
# The robot counts on which a column has most effect. Under 35 nearly every answer is optimal.
ROBOTS = {"few": (35, 60), "many": (65, 100)}
FIRST_SEED = 1000
SHARES = {
    "scout_share",
    "opening",
    "optimism",
    "race_share",
    "race_cooling",
    "tail",
    "skip",
    "skip_walker",
    "parking",
}
LARGEST_SHARE = 0.9
LARGEST_VALUE = 10_000.0

Table = dict[str, list[float]]


def build(package: str, binary: str, *flags: str) -> Path:
    command = ["cargo", "build", "-qr", "--message-format=json-render-diagnostics"]
    command += ["-p", package, "--bin", binary, *flags]
    run = subprocess.run(command, cwd=WORKSPACE, stdout=subprocess.PIPE, text=True, check=True)
    paths = [json.loads(line).get("executable") for line in run.stdout.splitlines()]
    return Path(next(path for path in paths if path))


def generate(generator: Path, seed: int, robots: int) -> str:
    with TemporaryDirectory() as folder:
        seeds = Path(folder, "seeds")
        seeds.write_text(str(seed))
        subprocess.run([generator, seeds, "--dir", folder, "-K", str(robots)], check=True)
        return Path(folder, "0000.txt").read_text()


def score(solver: Path, milliseconds: int, problem: str, table: Table) -> int:
    overrides = {f"WALLPLAN_{name.upper()}": f"{few},{many}" for name, (few, many) in table.items()}
    command = [str(solver), "--stats", "--time-limit", str(milliseconds)]
    run = subprocess.run(
        command, input=problem, env=overrides, capture_output=True, text=True, check=True
    )
    return int(run.stderr.split("score: ")[1].split()[0])


def scaled(table: Table, column: int, names: list[str], logs: NDArray[np.float64]) -> Table:
    """The table with each named value multiplied by e to the power of its entry in `logs`."""
    result = {name: list(values) for name, values in table.items()}
    for name, factor in zip(names, np.exp(logs), strict=True):
        largest = LARGEST_SHARE if name in SHARES else LARGEST_VALUE
        result[name][column] = float(f"{min(table[name][column] * factor, largest):.3g}")
    return result


def tune(table: Table, names: list[str], args: argparse.Namespace) -> Table:
    # Built apart, so that the solver in target/release never reads the environment.
    solver = build("wallplan", "wallplan", "--features", "tuning", "--target-dir", "target/tuning")
    generator = build("tools", "gen")
    column = COLUMNS.index(args.column)
    optimiser = SepCMA(np.zeros(len(names)), sigma=0.4, population_size=args.population)
    means = []
    for generation in range(args.generations):
        # All candidates meet the same input, so only the solver's own luck blurs their ranks.
        problem = generate(generator, FIRST_SEED + generation, random.randint(*ROBOTS[args.column]))
        candidates = [optimiser.ask() for _ in range(args.population)]
        tables = [scaled(table, column, names, logs) for logs in candidates]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            scores = list(
                pool.map(score, repeat(solver), repeat(args.time_limit), repeat(problem), tables)
            )
        if min(scores) < max(scores):
            optimiser.tell(list(zip(candidates, map(float, scores), strict=True)))
        means.append(np.mean(candidates, axis=0))
        print(
            f"generation {generation + 1}: scores {min(scores)} to {max(scores)}", file=sys.stderr
        )
    # Noise keeps the optimiser's mean wandering; its average is far closer to the best.
    return scaled(table, column, names, np.mean(means[len(means) // 3 :], axis=0))


def at_least_four(text: str) -> int:
    if int(text) < 4:
        raise argparse.ArgumentTypeError("must be at least 4")
    return int(text)


def main() -> None:
    source = PARAMS_FILE.read_text()
    table = {name: [float(few), float(many)] for name, few, many in TABLE_ROW.findall(source)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("column", choices=COLUMNS, help="the values for few robots or for many")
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
        rows = {name: f"    {name}: {few}, {many};" for name, (few, many) in tuned.items()}
        PARAMS_FILE.write_text(TABLE_ROW.sub(lambda row: rows[row[1]], PARAMS_FILE.read_text()))


if __name__ == "__main__":
    main()
