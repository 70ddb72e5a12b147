import csv
import json

from support import DATA, EXAMPLES, Case

MODEL = DATA / "resumable.blp"


class Options(Case):
    def test_help_lists_each_commands_options(self):
        options = {"solve": "resume", "sweep": "shard", "verify": "exact", "generate": "size", "convert": "kkt"}
        for name, option in options.items():
            self.assertIn(name, self.succeed("--help").stdout)
            self.assertIn(f"  --{option}", self.succeed(name, "--help").stdout)
            self.assertIn(option, self.succeed("--manual").stdout)
            self.assertIn(f"--{option}", self.succeed("--completion").stdout)

    def test_help_has_the_general_options_first(self):
        text = self.succeed("solve", "--help").stdout
        marks = ["General:", "--time-limit", "--json", "--resume", "Tuning", "--simd", "published methods:", "--dca-k"]
        self.assertEqual(sorted(marks, key=text.index), marks)

    def test_the_man_pages_model_solves(self):
        model = self.succeed("--manual").stdout.split(".EX\n")[1].split(".EE")[0]
        self.assert_optimum(self.solve(self.write("m.blp", model)), 70)

    def test_an_options_file(self):
        path = self.write("run.options", "# a short look\nnode-limit 3\n--seed = 9\n\nno-presolve\n".encode("utf-16"))
        result = self.solve(MODEL, "--options", path)
        self.assertEqual((result["nodes"], result["seed"]), (3, 9))
        self.assertEqual(self.solve(MODEL, "--options", path, "--node-limit", 4)["nodes"], 4)
        path = self.write("bad.options", "seed 2\nnode-limt 3\n")
        self.assert_refused(["solve", MODEL, "--options", path], "bad.options:2: ", "did you mean")

    def test_mibs_flags(self):
        words = ["-Alps_instance", DATA / "sections.mps", "-MibS_auxiliaryInfoFile", DATA / "sections.aux"]
        self.assertRegex(self.succeed(*words).stdout, r"Objective +22\n")
        self.assertEqual(self.solve(*words, "-Alps_timeLimit", 0)["stopped_by"], "time")

    def test_a_start_is_the_first_incumbent(self):
        best = self.solve(MODEL)
        start = self.write("start.json", json.dumps(best))
        self.assert_near(
            self.solve(MODEL, "--start", start, "--time-limit", 0)["objective_value"], best["objective_value"]
        )
        best["lower_level_decisions"]["y1"] += 1
        self.assert_refused(
            ["solve", MODEL, "--start", self.write("bad.json", json.dumps(best))], "not bilevel feasible"
        )

    def test_a_trace_closes_in_on_the_optimum(self):
        result = self.solve(MODEL, "--trace", self.folder / "trace.csv")
        rows = list(csv.DictReader((self.folder / "trace.csv").read_text().splitlines()))
        bounds, incumbents = ([float(row[key]) for row in rows if row[key]] for key in ("bound", "incumbent"))
        self.assertEqual((bounds, incumbents), (sorted(bounds), sorted(incumbents, reverse=True)))
        self.assert_near(bounds[-1], result["objective_value"])
        self.assert_near(incumbents[-1], result["objective_value"])

    def test_infeasible_comes_with_its_reason(self):
        clash = self.write("m.blp", "leader\n var x >= 0\n min x\nfollower\n var y >= 0\n min y\n x + y <= -1\n")
        reasons = {
            clash: "no common point",
            EXAMPLES / "corners" / "follower-unbounded.blp": "unbounded",
            EXAMPLES / "corners" / "coupling-infeasible.blp": "leader's rows",
        }
        for model, reason in reasons.items():
            self.assertIn(reason, self.solve(model)["infeasible_because"])
            self.assertIn(reason, self.succeed("solve", model).stdout)

    def test_no_step_loses_a_known_optimum(self):
        sizes = {
            "etoa": "35,35,25",
            "judice": "50,40,30",
            "lifang": "40,30,25",
            "interdiction": "22,22,3",
            "calamai-scrambled": "12,12,24",
            "multiplicative": "20,15,10",
        }
        for family, size in sizes.items():
            for seed in range(1, 7):
                with self.subTest(family, seed=seed):
                    model = self.generate(family, size, seed)
                    best = self.solve(model, "--lp", "glpk", "--no-presolve")
                    known = self.write("known.json", json.dumps(best))
                    result = self.solve(model, "--debug-optimum", known, ranks=2 if seed == 1 else 1)
                    self.assert_optimum(result, best["objective_value"])
