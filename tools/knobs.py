"""What the scripts share: the table of knobs, and the solver that reads them."""

import argparse
import atexit
import csv
import json
import math
import os
import random
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import TypeVar

import checkout

WORKSPACE = checkout.find()
PARAMS_FILE = WORKSPACE / "src/planner/params.rs"
ROW = re.compile(
    r"(?P<name>\w+): *(?P<values>\[.*?\]) *(/ *\w+ *)?, *(?P<least>\S+?) *\.\.= *(?P<most>\S+?);"
)
COLUMNS = ["few", "some", "many"]
# The robot counts on which a column has most effect. Under 25 nearly every answer is optimal.
ROBOTS = {"few": (25, 48), "some": (49, 77), "many": (78, 100)}
# A value at an end of its range is taken to lie this share of the range within it.
END_ROOM = 0.05
# A larger shift would move no value further.
MOST_SHIFT = 30.0
# Lower seeds are kept for reporting.
FIRST_SEED = 1000
# What a shell reports for a process that Ctrl-C has ended.
INTERRUPTED = 130

Table = dict[str, list[float]]
Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass
class Range:
    least: float
    most: float

    def moved(self, value: float, shift: float) -> float:
        """Shifts the log odds of its place in the range, so that steps shrink near either end."""
        if shift == 0:
            return value
        room = END_ROOM * (self.most - self.least) if value in (self.least, self.most) else 0
        low, high = self.least - room, self.most + room
        factor = math.exp(min(max(shift, -MOST_SHIFT), MOST_SHIFT))
        odds = (value - low) / (high - value) * factor
        rounded = round(float(f"{(low + high * odds) / (1 + odds):.3g}"), 6)
        return min(max(rounded, self.least), self.most)


def read_rows() -> Iterator[tuple[str, list[float], Range]]:
    """Yields each knob's name, values and range. A row that cannot be read ends the script."""
    table = PARAMS_FILE.read_text().partition("\nparams! {\n")[2].partition("\n}")[0]
    for line in filter(None, (line.partition("//")[0].strip() for line in table.splitlines())):
        try:
            if not (row := ROW.fullmatch(line)):
                raise ValueError("a row is one line, `name: [few, some, many], least..=most;`")
            few, some, many = map(float, row["values"].strip("[],").split(","))
            yield row["name"], [few, some, many], Range(float(row["least"]), float(row["most"]))
        except ValueError as error:
            raise SystemExit(f"{PARAMS_FILE}: cannot read `{line}`: {error}") from error


@cache
def read_ranges() -> dict[str, Range]:
    """The file is read only once, so that an edit cannot disturb a run."""
    return {name: span for name, _, span in read_rows()}


def shifted(table: Table, column: str, names: list[str], shifts: Iterable[float]) -> Table:
    result, ranges = {name: list(values) for name, values in table.items()}, read_ranges()
    place = COLUMNS.index(column)
    for name, shift in zip(names, shifts, strict=True):
        result[name][place] = ranges[name].moved(table[name][place], shift)
    return result


@cache
def read_table() -> Table:
    """The file is read only once, so that an edit cannot disturb a run."""
    return {name: values for name, values, _ in read_rows()}


def write_column(column: str, table: Table) -> None:
    """Replaces one column of these knobs. All else stays, even what was edited during the run."""
    source, place = PARAMS_FILE.read_text(), COLUMNS.index(column)
    for name, values, _ in read_rows():
        if name in table:
            values[place] = table[name][place]
            source = re.sub(rf"(?m)^(\s*{name}: *)\[.*?\]", rf"\g<1>{values}", source)
    replace_text(PARAMS_FILE, source)


def replace_text(path: Path, text: str) -> None:
    """Replaces a file in one step, so that a failed write leaves the old text whole."""
    target = path.resolve()
    with TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(shutil.copy(target, folder))
        with draft.open("w") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


def build(package: str, binary: str, target: str, *flags: str) -> Path:
    """Makes a release build, and returns a private copy, which no later build can change.

    The whole build stays in the checkout's folder `target`, whatever cargo is set to. In a folder
    that two checkouts share, cargo would take the binary of one for that of the other.
    """
    command = ["cargo", "build", "--release", "--message-format=json-render-diagnostics"]
    command += ["-p", package, "--bin", binary, "--target-dir", target, *flags]
    env = os.environ | {"CARGO_BUILD_BUILD_DIR": target}
    run = subprocess.run(
        command, cwd=WORKSPACE, env=env, stdout=subprocess.PIPE, text=True, check=True
    )
    paths = [json.loads(line).get("executable") for line in run.stdout.splitlines()]
    built = Path(next(path for path in paths if path))
    folder = mkdtemp(dir=built.parent)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(shutil.copy(built, folder))


class Lab:
    """The generator, and the solver's tuning build."""

    def __init__(self) -> None:
        # Built apart, so that it never replaces the normal build in target/release.
        self.solver = build("wallplan", "wallplan", "target/tuning", "--features=tuning")
        self.generator = build("tools", "gen", "target")

    def generate(self, seed: int, robots: int, walls: int | None = None) -> str:
        flags = ["-K", str(robots), *([] if walls is None else ["-W", str(walls)])]
        with TemporaryDirectory() as folder:
            seeds = Path(folder, "seeds")
            seeds.write_text(str(seed))
            subprocess.run([self.generator, seeds, "--dir", folder, *flags], check=True)
            return Path(folder, "0000.txt").read_text()

    def stats(
        self, problem: str, flags: list[str], knobs: Table, schedule: str = ""
    ) -> dict[str, str]:
        """What --stats prints, with these knobs set, and perhaps on one given schedule."""
        env = {f"WALLPLAN_{name.upper()}": ",".join(map(str, row)) for name, row in knobs.items()}
        env |= {"WALLPLAN_SCHEDULE": schedule} if schedule else {}
        command = [str(self.solver), "--stats", *flags]
        run = subprocess.run(
            command, input=problem, env=env, capture_output=True, text=True, check=False
        )
        if run.returncode != 0:
            raise SystemExit(f"the solver failed: {run.stderr.strip()}")
        return dict(line.split(": ", 1) for line in run.stderr.splitlines())

    def score(self, limit: str, problem: str, knobs: Table) -> int:
        return int(self.stats(problem, [limit], knobs)["score"])

    def rate(self, problem: str, schedule: str) -> dict[str, str]:
        """The stats, with the schedule's `rating` and `terms`, and no time spent on an anneal."""
        return self.stats(problem, ["--iterations=0"], {}, schedule)

    def scout(self, problem: str, iterations: int, seed: int, knobs: Table) -> list[str]:
        """What the scout finds with all the work to itself: a schedule for each round."""
        with TemporaryDirectory() as folder:
            journal = Path(folder, "journal.csv")
            flags = [f"--iterations={iterations}", f"--seed={seed}", f"--journal={journal}"]
            self.stats(problem, flags, {"scout_share": [1.0], "rounds": [0.0]} | knobs)
            rows = csv.DictReader(journal.read_text().splitlines())
            return [row["schedule"] for row in rows if row["event"] == "scout"]


def allowed_cores() -> int:
    """An affinity mask or a container's quota may allow fewer than the machine has."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min([cores or 1, *quotas(Path("/sys/fs/cgroup"), Path("/proc/self/cgroup"))]))


def quotas(root: Path, membership: Path) -> Iterable[int]:
    """The whole cores that this process's control group and those above it allow."""
    lines = membership.read_text().splitlines() if membership.exists() else []
    for group in {Path(line.split(":", 2)[2].lstrip("/")) for line in lines}:
        for folder in [group, *group.parents]:
            older = [root / "cpu" / folder / f"cpu.cfs_{name}_us" for name in ("quota", "period")]
            files = [root / folder / "cpu.max", *older]
            words = " ".join(file.read_text() for file in files if file.exists()).split()
            if len(words) == 2 and words[0].isdigit():
                yield int(words[0]) // int(words[1])


def side_by_side(
    work: Callable[[Job], Result], jobs: Iterable[Job], most_at_once: int | None = None
) -> Iterator[Result]:
    """Yields the results in order. There is at most one job to a core, since each is timed.

    If a job fails or Ctrl-C is pressed, no more jobs start. A list that is being extended with the
    results keeps those that it has, so a `finally` block can report them.
    """
    cores = allowed_cores()
    with ThreadPoolExecutor(min(most_at_once or cores, cores)) as pool:
        yield from pool.map(work, jobs)


def run_script(main: Callable[[], None]) -> None:
    """Runs `main`, and gives an early end its cause and an exit code in place of a traceback."""
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        main()
    except KeyboardInterrupt:
        print("interrupted: only the work that was done counts", file=sys.stderr)
        raise SystemExit(INTERRUPTED) from None
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(str(error)) from error


def add_run_flags(parser: argparse.ArgumentParser, milliseconds: int = 1850) -> None:
    """Adds the flags that limit each run of the solver, and the number of runs at once."""
    parser.add_argument(
        "--time-limit",
        type=at_least_four,
        default=milliseconds,
        metavar="MS",
        help=f"of each run ({milliseconds})",
    )
    parser.add_argument("--iterations", type=whole_number, help="of each run, in place of a time")
    parser.add_argument("-j", "--jobs", type=at_least_one, help="runs at once (one for each core)")


def limit_flag(args: argparse.Namespace) -> str:
    """The solver's flag for the limit that the flags of `add_run_flags` ask for."""
    is_timed = args.iterations is None
    return f"--time-limit={args.time_limit}" if is_timed else f"--iterations={args.iterations}"


def robots_for(column: str, seed: int) -> int:
    return random.Random(seed).randint(*ROBOTS[column])


def whole_number(text: str, least: int = 0) -> int:
    if not least <= int(text) < 2**32:
        raise argparse.ArgumentTypeError(f"must be from {least} to {2**32 - 1}")
    return int(text)


def at_least_one(text: str) -> int:
    return whole_number(text, 1)


def at_least_four(text: str) -> int:
    return whole_number(text, 4)
