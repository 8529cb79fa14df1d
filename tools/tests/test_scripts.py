"""The scripts, on tiny budgets."""

import json
import math
import os
import random
import signal
import subprocess
import sys
import unittest
from argparse import Namespace
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import effects
import knobs
import patterns
import plot
import tune
from matplotlib.figure import Figure


def run(script, *args):
    command = [sys.executable, knobs.WORKSPACE / "tools" / script, *args]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


# Runs a script, and sends Ctrl-C to its whole process group, as a terminal does, while the solver
# works on one input more than the script is allowed. That run of the solver has no other end.
INTERRUPTER = """
import os, runpy, signal, sys, tempfile, time, knobs
from pathlib import Path
from threading import Thread
allowed, inputs, generate, stats = int(sys.argv[1]), [], knobs.Lab.generate, knobs.Lab.stats
folder = tempfile.TemporaryDirectory()
answer = Path(folder.name, "out.txt")
def counted(*args):
    inputs.append(args)
    return generate(*args)
def interrupt():
    while not answer.exists():
        time.sleep(0.01)
    time.sleep(0.5)
    os.killpg(0, signal.SIGINT)
def endless(lab, problem, flags, *rest):
    if len(inputs) <= allowed or answer.exists():
        return stats(lab, problem, flags, *rest)
    Thread(target=interrupt, daemon=True).start()
    try:
        return stats(lab, problem, [*flags, "--iterations=4000000000", f"--output={answer}"], *rest)
    finally:
        time.sleep(0.5)
signal.signal(signal.SIGINT, signal.default_int_handler)
knobs.Lab.generate, knobs.Lab.stats = counted, endless
knobs.allowed_cores, sys.argv = lambda: 1, sys.argv[2:]
runpy.run_path(sys.argv[0], run_name="__main__")
"""


@unittest.skipUnless(os.name == "posix", "needs process groups")
class EarlyEnds(unittest.TestCase):
    def interrupted(self, inputs, script, *args):
        sources = [knobs.PARAMS_FILE, patterns.PATTERNS_FILE]
        before = [source.read_text() for source in sources]
        done = subprocess.run(
            [sys.executable, "-c", INTERRUPTER, str(inputs), script, *args],
            cwd=knobs.WORKSPACE / "tools",
            capture_output=True,
            text=True,
            check=False,
            start_new_session=True,
        )
        self.assertEqual(done.returncode, 128 + signal.SIGINT, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual([source.read_text() for source in sources], before)
        return done

    def test_tuning_prints_its_estimate_and_writes_nothing(self):
        budget = ["many", "--population=4", "--iterations=1000"]
        done = self.interrupted(4, "tune.py", *budget, "--write")
        self.assertEqual(done.stdout, run("tune.py", *budget, "--generations=4"))
        self.assertIn("ended after 4 generations, so nothing is written", done.stderr)
        self.assertEqual(self.interrupted(0, "tune.py", *budget).stdout, "")

    def test_effects_are_reported_if_the_inputs_suffice(self):
        budget = ["many", "--only", "gain", "tail", "--iterations=1000"]
        self.assertRegex(self.interrupted(8, "effects.py", *budget).stdout, r"on 8 inputs\n  gain ")
        self.assertIn("2 inputs are too few", self.interrupted(2, "effects.py", *budget).stderr)

    def test_patterns_are_printed_and_not_written(self):
        done = self.interrupted(2, "patterns.py", "--iterations=5000", "--write")
        self.assertRegex(done.stdout, r"^(U\d+( [UDLR]\d+)+\n){1,2}$")
        self.assertIn("ended after 2 inputs, so nothing is written", done.stderr)

    def test_the_yardstick_keeps_and_judges_the_boards_that_are_done(self):
        with TemporaryDirectory() as folder:
            file = Path(folder, "boards.jsonl")
            self.interrupted(1, "yardstick.py", "gather", file, "--climbs=4", "--iterations=500")
            self.assertEqual(file.read_text().count("\n"), 1)
            file.write_text(6 * file.read_text())
            self.assertIn("on 4 boards", self.interrupted(4, "yardstick.py", "judge", file).stdout)


class Rows(unittest.TestCase):
    def add_row(self, row):
        source = knobs.PARAMS_FILE.read_text().replace("\nparams! {\n", f"\nparams! {{\n{row}\n")
        copy = Path(self.enterContext(TemporaryDirectory()), "params.rs")
        copy.write_text(source)
        self.enterContext(mock.patch.object(knobs, "PARAMS_FILE", copy))
        for reader in (knobs.read_ranges, knobs.read_table):
            reader.cache_clear()
            self.addCleanup(reader.cache_clear)

    def test_a_row_may_have_a_negative_range_and_a_comment(self):
        self.add_row("    bias: [-0.5, 0.0, 1e-1] / 64, -1.0..=1_000.0; // as in [1], roughly")
        table = knobs.shifted(knobs.read_table(), "few", ["bias"], [-1.0])
        self.assertEqual(table["bias"], [-0.816, 0.0, 0.1])
        knobs.write_column("few", table)
        row = "    bias: [-0.816, 0.0, 0.1] / 64, -1.0..=1_000.0; // as in [1], roughly\n"
        self.assertIn(row, knobs.PARAMS_FILE.read_text())

    def test_an_edit_during_a_run_changes_no_measurement_and_is_not_written_over(self):
        self.add_row("    bias: [1.0, 2.0, 3.0], 0.0..=9.0;")
        knobs.read_table()
        edited = knobs.PARAMS_FILE.read_text().replace("bias: [1.0,", "bias: [7.0,")
        knobs.PARAMS_FILE.write_text(edited)
        self.assertEqual(knobs.read_table()["bias"], [1.0, 2.0, 3.0])
        knobs.write_column("many", {"bias": [1.0, 2.0, 4.0]})
        expected = edited.replace("[7.0, 2.0, 3.0]", "[7.0, 2.0, 4.0]")
        self.assertEqual(knobs.PARAMS_FILE.read_text(), expected)

    def test_tuning_shows_what_it_has_changed_or_says_that_it_has_learnt_nothing(self):
        self.add_row("    bias: [1.0, 2.0, 3.0], 0.0..=9.0;")
        argv = ["tune.py", "many", "--only", "bias", "--generations=4", "--write"]

        def tuned(score):
            lab = mock.Mock(score=lambda limit, problem, table: score(table["bias"][2]))
            with (
                mock.patch.object(tune, "Lab", lambda: lab),
                mock.patch.object(sys, "argv", argv),
                redirect_stdout(StringIO()) as stdout,
                redirect_stderr(StringIO()) as stderr,
            ):
                tune.main()
            return json.loads(stdout.getvalue())["bias"][2], stderr.getvalue().splitlines()[-1]

        before = knobs.PARAMS_FILE.read_text()
        value, message = tuned(lambda bias: 100)
        self.assertEqual((value, knobs.PARAMS_FILE.read_text()), (3.0, before))
        self.assertIn("nothing was learnt", message)
        value, message = tuned(lambda bias: bias)
        self.assertEqual((value < 3, message), (True, f"bias: 3.0 -> {value}"))
        self.assertIn(f"bias: [1.0, 2.0, {value}]", knobs.PARAMS_FILE.read_text())

    def test_a_row_that_cannot_be_read_is_named(self):
        for row in ["bias: [1.0; 3], 0.0..=1.0;", "bias: [1.0, 1.0, 1.0], 0.0..=MOST;", "bias:"]:
            self.add_row(f"    {row}")
            with self.assertRaises(SystemExit) as failure:
                knobs.read_table()
            self.assertIn(f"cannot read `{row}`", failure.exception.code)


# Runs a script on a copy of the file that it writes, with a stand-in for the solver. No file may
# grow as large as that copy, as on a full disk.
FULL_DISK = """
import itertools, resource, sys, knobs, patterns, tune
from pathlib import Path
from unittest import mock
copy, script = Path(sys.argv[1]), {"tune": tune, "patterns": patterns}[sys.argv[2]]
knobs.PARAMS_FILE = patterns.PATTERNS_FILE = copy
scores = itertools.count()
script.Lab = lambda: mock.Mock(score=lambda *_: next(scores))
patterns.climb = lambda *_: "U5 L5"
resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
sys.argv = sys.argv[2:]
knobs.run_script(script.main)
"""


@unittest.skipUnless(os.name == "posix", "needs a limit on the size of files")
class Writing(unittest.TestCase):
    def test_a_full_disk_leaves_the_source_whole(self):
        for source, args in [
            (knobs.PARAMS_FILE, ["tune", "many", "--generations=4"]),
            (patterns.PATTERNS_FILE, ["patterns"]),
        ]:
            copy = Path(self.enterContext(TemporaryDirectory()), "source.rs")
            copy.write_text(source.read_text())
            done = subprocess.run(
                [sys.executable, "-c", FULL_DISK, copy, *args, "--write"],
                cwd=knobs.WORKSPACE / "tools",
                capture_output=True,
                text=True,
                check=False,
            )
            self.assertIn("File too large", done.stderr)
            self.assertEqual(copy.read_text(), source.read_text())
            self.assertEqual(list(copy.parent.iterdir()), [copy])

    def test_a_replaced_file_keeps_its_permissions_and_its_symbolic_link(self):
        folder = Path(self.enterContext(TemporaryDirectory()))
        file, link = folder / "file", folder / "link"
        file.write_text("old")
        file.chmod(0o640)
        link.symlink_to(file)
        knobs.replace_text(link, "new")
        self.assertEqual((file.read_text(), file.stat().st_mode & 0o777), ("new", 0o640))
        self.assertTrue(link.is_symlink())


class Folders(unittest.TestCase):
    def run_in(self, folder, script, *args):
        command = [sys.executable, knobs.WORKSPACE / "tools" / script, *args]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)

    def test_a_script_takes_the_checkout_that_holds_the_current_folder_or_names_its_own(self):
        root = Path(self.enterContext(TemporaryDirectory()))
        (root / "src/planner").mkdir(parents=True)
        table = "\nparams! {\nonly_here: [1, 2, 3], 0..=9;\n}"
        (root / "src/planner/params.rs").write_text(table)
        for package, is_checkout in [("wallplan", True), ("other", False)]:
            (root / "Cargo.toml").write_text(f"[package]\nname = '{package}'")
            refusal = self.run_in(root / "src", "tune.py", "many", "--only", "nothing").stderr
            self.assertEqual("only_here" in refusal, is_checkout, refusal)
            self.assertEqual(f"so {knobs.WORKSPACE} is used" in refusal, not is_checkout, refusal)

    def test_two_checkouts_never_share_a_build_and_each_build_is_announced(self):
        root = Path(self.enterContext(TemporaryDirectory()))
        for name in "ab":
            (root / name / "src").mkdir(parents=True)
            (root / name / "Cargo.toml").write_text("[package]\nname = 'wallplan'\n[workspace]")
            main = f'fn main() {{ print!("{name} {{}}", cfg!(debug_assertions)) }}'
            (root / name / "src/main.rs").write_text(main)
        shared = dict.fromkeys(["CARGO_BUILD_BUILD_DIR", "CARGO_TARGET_DIR"], str(root / "all"))
        env = os.environ | shared | {"PYTHONPATH": str(knobs.WORKSPACE / "tools")}
        code = "import knobs, os; os.system(knobs.build('wallplan', 'wallplan', 'target'))"
        for name in "ab":
            done = subprocess.run(
                [sys.executable, "-c", code],
                cwd=root / name,
                env=env,
                capture_output=True,
                text=True,
                check=True,
            )
            self.assertEqual(done.stdout, f"{name} false")
            self.assertIn("Compiling wallplan", done.stderr)

    def test_a_dash_makes_no_file(self):
        root = Path(self.enterContext(TemporaryDirectory()))
        journal = knobs.WORKSPACE / "tools/tests/written-by-36d51f2.csv"
        gather = ["gather", "-", "--seeds", "0", "--climbs=4", "--iterations=0"]
        for command in (["plot.py", journal, "-o", "-"], ["yardstick.py", *gather]):
            self.assertIn("name a file", self.run_in(root, *command).stderr)
        self.assertEqual(list(root.iterdir()), [])


class StandIn:
    """A solver whose score `gain` alone sways, by this much between its two shifted values."""

    EFFECT = 0.2

    def __init__(self, luck):
        self.luck, self.middle = luck, knobs.read_table()["gain"][2]

    def generate(self, seed, robots):
        return f"{seed} {robots}"

    def score(self, limit, problem, table):
        noise = random.Random(f"{self.luck} {problem} {table}").gauss(0, 0.03)
        return 1000 * math.exp(self.EFFECT * (table["gain"][2] > self.middle) + noise)


class Scripts(unittest.TestCase):
    def test_tuning_changes_only_what_it_is_asked_to(self):
        budget = ["--generations", "4", "--population", "4", "--time-limit", "30"]
        tuned = json.loads(run("tune.py", "many", "--only", "gain", "slack", *budget))
        table = knobs.read_table()
        changed = {name for name in table if tuned[name] != table[name]}
        self.assertTrue(changed and changed <= {"gain", "slack"}, changed)
        self.assertEqual([row[0] for row in tuned.values()], [row[0] for row in table.values()])

    def test_one_knob_is_tuned_alike_by_any_number_of_jobs_at_fixed_iterations(self):
        budget = [
            "many",
            "--only",
            "gain",
            "--generations=4",
            "--population=4",
            "--iterations=2000",
        ]
        one, two = (json.loads(run("tune.py", *budget, "-j", jobs)) for jobs in "12")
        table = knobs.read_table()
        self.assertEqual(
            (one, [name for name in table if one[name] != table[name]]), (two, ["gain"])
        )

    def test_a_search_starts_from_exactly_the_shipped_values(self):
        table = knobs.read_table()
        start = tune.optimiser_for(list(table), 4, 0).mean
        for column in knobs.COLUMNS:
            for shifts in (start, start + 1e-9):
                self.assertEqual(knobs.shifted(table, column, list(table), shifts), table)

    def test_every_value_can_move_and_stays_in_its_range(self):
        table, ranges = knobs.read_table(), knobs.read_ranges()
        self.assertEqual(list(ranges), list(table))
        for name, span in ranges.items():
            for value in [*table[name], span.least, span.most]:
                low, high = span.moved(value, -0.4), span.moved(value, 0.4)
                self.assertTrue(span.least <= low <= value <= high <= span.most, name)
                self.assertEqual(
                    (low < value, high > value), (value > span.least, value < span.most)
                )

    def test_the_effect_of_each_knob_is_listed(self):
        report = run(
            "effects.py", "many", "--only", "gain", "tail", "--boards=4", "--time-limit=20"
        )
        self.assertRegex(report, r"\n  gain +[\d.]+ to [\d.]+ +[-+][\d.]+% ± [\d.]+%\n  tail ")

    def test_intervals_hold_the_true_effects_even_on_few_boards(self):
        names, misses = list(knobs.read_table()), []
        for luck in range(25):
            args = Namespace(
                column="many", only=names, boards=len(names) + 6, iterations=0, jobs=1, seed=luck
            )
            found = effects.estimate(list(effects.measure(StandIn(luck), args)))
            for name, (effect, margin) in zip(names, found, strict=True):
                misses.append(abs(effect - StandIn.EFFECT * (name == "gain")) > margin)
            self.assertGreater(*found[names.index("gain")])
        self.assertTrue(0.01 < sum(misses) / len(misses) < 0.1, sum(misses) / len(misses))
        self.assertEqual(effects.estimate(list(effects.measure(StandIn(luck), args))), found)

    def test_a_search_is_seeded_and_bounded_and_no_shift_overflows(self):
        one, twin, other = (tune.optimiser_for(["a", "b"], 4, seed) for seed in (1, 1, 2))
        self.assertTrue(list(one.ask()) == list(twin.ask()) != list(other.ask()))
        for _ in range(200):
            candidates = [one.ask() for _ in range(4)]
            one.tell([(shifts, -sum(shifts)) for shifts in candidates])
        self.assertTrue(5 < max(candidates[0]) <= tune.WIDEST_SHIFT)
        self.assertEqual([knobs.Range(0, 8).moved(2, shift) for shift in (-1e9, 1e9)], [0, 8])

    def test_an_old_python_gets_a_clear_error(self):
        code = "import sys, runpy; sys.version_info = (3, 10, 0); runpy.run_path(sys.argv[1])"
        for script in ("tune", "effects", "plot", "yardstick", "patterns"):
            command = [sys.executable, "-c", code, f"{script}.py"]
            folder = knobs.WORKSPACE / "tools"
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            self.assertEqual(done.stderr, "these scripts need Python 3.11 or newer\n")

    def test_a_plot_shows_the_bound_and_the_last_conflicts_and_opens_an_old_journal(self):
        old = knobs.WORKSPACE / "tools/tests/written-by-36d51f2.csv"
        lab = knobs.Lab()
        with TemporaryDirectory() as folder:
            new = Path(folder, "a.csv")
            stats = lab.stats(lab.generate(0, 70), ["--iterations=9000", f"--journal={new}"], {})
            for path, bounds in [(old, []), (new, [int(stats["lower bound"])])]:
                journal, panels = plot.read(path), list(Figure().subplots(4))
                self.assertEqual(len(journal.sweeps), path.read_text().count("\nsweep,"))
                plot.draw(journal, panels)
                self.assertEqual([line.get_ydata()[0] for line in panels[0].lines[2:]], bounds)
                self.assertEqual(panels[1].get_yscale(), "symlog")
                self.assertEqual(", rated " in plot.summary(journal), path == new)

    def test_patterns_are_the_commonest_shapes_in_any_symmetry(self):
        schedules = ["U9 R9", "D1 R4 U6 L2", "L3 U8 R6 D4"]
        self.assertEqual(patterns.commonest(schedules, 1), ["U2 L6 D6 R3"])
        self.assertEqual(patterns.outline("U1 L6 D2 L4 U9 R3 D1"), "U1 L10 U9 R3 D1")
        self.assertEqual(patterns.outline("U1 L6 D2 R1 U9 L3 U4"), "U1 L6 D2 R1 U13")
        self.assertEqual([patterns.outline(short) for short in ("U1", "U1 L2")], ["U1", "U1 L2"])
        found = run("patterns.py", "--boards=4", "--iterations=5000")
        self.assertRegex(found, r"^(U\d+( [UDLR]\d+)+\n){1,4}$")
        self.assertRegex(patterns.PATTERNS_FILE.read_text(), patterns.CROWDS_TABLE)

    def test_journals_are_plotted_and_never_overwritten(self):
        lab = knobs.Lab()
        with TemporaryDirectory() as folder:
            journal, picture = Path(folder, "a.csv"), Path(folder, "a.png")
            stats = lab.stats(
                lab.generate(0, 70), ["--iterations=9000", f"--journal={journal}"], {}
            )
            summary = run("plot.py", journal, journal, "-o", picture)
            self.assertRegex(summary, rf"\n  anneal +\d+ +\d+ +{stats['score']}\n$")
            self.assertTrue(picture.read_bytes().startswith(b"\x89PNG"))
            for args, cause in [
                ([journal, "-o", journal], "would overwrite"),
                ([picture], "not a file"),
            ]:
                with self.assertRaises(subprocess.CalledProcessError) as failure:
                    run("plot.py", *args)
                self.assertIn(cause, failure.exception.stderr)

    def test_the_table_is_read_whole_and_in_the_form_that_is_written(self):
        source, table = knobs.PARAMS_FILE.read_text(), knobs.read_table()
        self.assertEqual(len(table), source.split("\nparams! {")[1].split("}")[0].count(";\n"))
        for name, values in table.items():
            self.assertIn(f"    {name}: {values}", source)

    def test_the_yardstick_judges_what_it_has_gathered(self):
        with TemporaryDirectory() as folder:
            file = Path(folder, "boards.jsonl")
            budget = ["--boards", "4", "--climbs", "4", "--time-limit", "20"]
            run("yardstick.py", "gather", file, *budget)
            self.assertRegex(run("yardstick.py", "judge", file), r"today's weights +[-+]\d")

    def test_every_quota_above_the_process_counts(self):
        with TemporaryDirectory() as folder:
            root = Path(folder)
            (root / "outer/inner").mkdir(parents=True)
            (root / "outer/cpu.max").write_text("350000 100000\n")
            (root / "outer/inner/cpu.max").write_text("max 100000\n")
            (root / "membership").write_text("0::/outer/inner\n")
            self.assertEqual(list(knobs.quotas(root, root / "membership")), [3])

    @unittest.skipUnless(hasattr(os, "sched_setaffinity"), "needs an affinity mask")
    def test_an_affinity_mask_counts(self):
        mask = os.sched_getaffinity(0)
        self.addCleanup(os.sched_setaffinity, 0, mask)
        os.sched_setaffinity(0, {min(mask)})
        self.assertEqual(knobs.allowed_cores(), 1)
