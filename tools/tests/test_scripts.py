"""The scripts, on tiny budgets."""

import json
import os
import subprocess
import sys
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory

import knobs
import patterns
import tune


def run(script, *args):
    command = [sys.executable, knobs.WORKSPACE / "tools" / script, *args]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


class Scripts(unittest.TestCase):
    def test_tuning_changes_only_what_it_is_asked_to(self):
        budget = ["--generations", "4", "--population", "4", "--time-limit", "30"]
        tuned = json.loads(run("tune.py", "many", "--only", "gain", "slack", *budget))
        table = knobs.read_table()
        changed = {name for name in table if tuned[name] != table[name]}
        self.assertTrue(changed and changed <= {"gain", "slack"}, changed)
        self.assertEqual([row[0] for row in tuned.values()], [row[0] for row in table.values()])

    def test_a_search_starts_from_exactly_the_shipped_values(self):
        table = knobs.read_table()
        start = tune.optimiser_for(list(table), 4).mean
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
        self.assertRegex(report, r"\n  gain +[\d.]+ to [\d.]+ +[-+][\d.]+%\n  tail ")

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
