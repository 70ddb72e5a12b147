import csv
import json
import shutil
import signal

from support import DATA, EXAMPLES, PATIENCE, Case, listed_examples, wait_until

SMALL = ("--family", "etoa", "--size", "6,6,4")


class Sweep(Case):
    def setUp(self):
        super().setUp()
        self.output = self.folder / "rows.jsonl"

    def sweep(self, *words, **options):
        return self.succeed("sweep", *words, "--output", self.output, **options).stdout

    def rows(self):
        return [json.loads(line) for line in self.output.read_text().splitlines()]

    def assert_each_once(self, count):
        keys = [(row["instance"], row["requested_method"]) for row in self.rows()]
        self.assertEqual((len(keys), len(set(keys))), (count, count))

    def test_families_by_sizes_by_seeds_by_methods(self):
        words = ["--family", "etoa,lifang", "--size", "6,6,4", "--size", "8,5,5", "--seeds", "1-3,7"]
        log = self.sweep(*words, "--method", "bnb,slcp", ranks=3)
        self.assert_each_once(32)
        self.assertRegex(log, r"lifang-8-5-5 +slcp +4 +4 ")
        expected = self.solve(self.generate("lifang", "8,5,5", 7))["objective_value"]
        same = [row for row in self.rows() if row["instance"] == "lifang-8-5-5-7"]
        self.assertEqual(len(same), 2)
        for row in same:
            self.assert_optimum(row, expected)

    def test_a_folder_with_a_bad_file(self):
        models = shutil.copytree(EXAMPLES / "corners", self.folder / "models")
        (models / "=broken.blp").write_text("leader\n var x\n min x +* 2\n")
        self.sweep(models, "--csv", self.folder / "rows.csv", ranks=2)
        rows = {row["name"]: row for row in self.rows()}
        broken = rows.pop("=broken")
        self.assertEqual(broken["status"], "error")
        self.assertIn("=broken.blp:3: ", broken["error"])
        for path, statuses, _ in listed_examples("corners"):
            self.assertIn(rows.pop(path.stem)["status"], statuses)
        self.assertEqual(rows, {})
        with (self.folder / "rows.csv").open(encoding="utf-8-sig") as file:
            names = [row["name"] for row in csv.DictReader(file)]
        self.assertEqual(len(names), len(self.rows()))
        self.assertIn("'=broken", names)

    def test_a_torn_line_is_redone_and_whole_ones_are_kept(self):
        self.sweep(*SMALL, "--seeds", "1-5")
        lines = self.output.read_bytes().splitlines(keepends=True)
        for torn in (lines[3][:1], lines[3][:70], lines[3][:70] + bytes(50), bytes(9)):
            self.output.write_bytes(b"".join(lines[:3]) + torn)
            self.assertIn("3 done before", self.sweep(*SMALL, "--seeds", "1-6"))
            self.assert_each_once(6)
            self.assertEqual(self.output.read_bytes().splitlines(keepends=True)[:3], lines[:3])

    def test_a_released_sweep_file_is_continued(self):
        shutil.copy(DATA / "sweep-1.jsonl", self.output)
        self.assertIn("2 done before", self.sweep(*SMALL, "--seeds", "1-3"))
        self.assert_each_once(3)
        self.assertLessEqual(set(self.rows()[0]), set(self.rows()[2]))

    def test_a_killed_sweep_has_each_row_once(self):
        words = [*SMALL, "--seeds", "1-3000"]
        for ranks, number in ((1, signal.SIGKILL), (2, signal.SIGUSR1), (1, signal.SIGKILL)):
            self.output.touch()
            goal = self.output.stat().st_size + 20000
            process = self.start("sweep", *words, "--output", self.output, ranks=ranks)
            wait_until(lambda goal=goal: self.output.stat().st_size > goal)
            process.send_signal(number)
            process.communicate(timeout=PATIENCE)
        self.sweep(*words, ranks=3)
        self.assert_each_once(3000)

    def test_shards_cover_everything_once(self):
        for shards in (("0/3", "1/3", "2/3"), ("1/3", "2/3", "3/3")):
            text = ""
            for shard in shards:
                self.output.unlink(missing_ok=True)
                self.sweep(*SMALL, "--seeds", "1-10", "--shard", shard)
                text += self.output.read_text()
            self.output.write_text(text)
            self.assert_each_once(10)

    def test_idle_ranks_join_the_last_tree(self):
        self.sweep(self.endless_model(), EXAMPLES / "corners" / "tie.blp", "--time-limit", 3, ranks=3)
        rows = {row["name"][:3]: row for row in self.rows()}
        self.assertEqual((rows["int"]["ranks"], rows["int"]["stopped_by"]), (3, "time"))
        self.assertEqual(rows["tie"]["status"], "optimal")

    def test_a_method_that_does_not_fit_is_an_error_row(self):
        self.sweep("--family", "interdiction", "--size", "5,5,2", "--method", "dca,bnb", ranks=2)
        statuses = {row["requested_method"]: row["status"] for row in self.rows()}
        self.assertEqual(statuses, {"dca": "error", "bnb": "optimal"})

    def test_bad_orders(self):
        notes = self.write("notes.txt", "my notes\n")
        cases = [
            ([*SMALL], "--output"),
            (["--family", "etoa", "--output", self.output], "--size"),
            (["--family", "etao", "--size", "3,3,3", "--output", self.output], "did you mean 'etoa'"),
            ([*SMALL, "--seeds", "5-1", "--output", self.output], "--seeds"),
            ([*SMALL, "--shard", "4/3", "--output", self.output], "--shard"),
            ([*SMALL, "--output", notes], "notes.txt:1: this line is not a row"),
        ]
        for words, cause in cases:
            with self.subTest(cause):
                self.assert_refused(["sweep", *words], cause)
        self.assertEqual(notes.read_text(), "my notes\n")
