"""tune.py and yardstick.py, on tiny budgets."""

import json
import os
import subprocess
import sys
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory

import knobs


def run(script, *args):
    command = [sys.executable, knobs.WORKSPACE / "tools" / script, *args]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


class Scripts(unittest.TestCase):
    def test_tuning_changes_only_what_it_is_asked_to(self):
        budget = ["--generations", "4", "--population", "4", "--time-limit", "30"]
        tuned = json.loads(run("tune.py", "many", "--only", "gain", "slack", *budget))
        table = knobs.read_table()
        changed = {name for name in table if tuned[name] != table[name]}
        self.assertTrue(changed and changed <= {"gain", "slack"}, changed)
        self.assertEqual([row[0] for row in tuned.values()], [row[0] for row in table.values()])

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
