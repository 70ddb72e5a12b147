"""generate and convert."""

import hashlib

from support import DATA, EXAMPLES, Case, listed_examples, run

# A seed must give the same bytes on every machine and in every release.
DIGESTS = {
    "judice": "7ecaf1e7cd1b",
    "judice-tpn": "ca98e39e6ae1",
    "etoa": "717d3868accc",
    "lifang": "ee3cd78221e3",
    "multiplicative": "32b639516446",
    "interdiction": "c1dbde1fc4e4",
    "calamai": "97863f3364ba",
    "calamai-scrambled": "a591915c9438",
}
ODD_NAMES = """\
NAME
ROWS
 N cost
 L =row,"1"
COLUMNS
 =1+2 cost -1 =row,"1" 1
 min cost -3 =row,"1" 1
 3e5 cost 1
RHS
 r =row,"1" 4
BOUNDS
 LO b =1+2 1
ENDATA
"""


class Generate(Case):
    def test_every_family_is_stable_and_has_an_optimum(self):
        for family, digest in DIGESTS.items():
            with self.subTest(family):
                model = self.generate(family, "6,6,12", 7)
                files = sorted(self.folder.glob(f"{model.stem}.*"))
                self.assertEqual(hashlib.sha256(b"".join(map(type(model).read_bytes, files))).hexdigest()[:12], digest)
                for seed in range(1, 6):
                    self.assertEqual(self.solve(self.generate(family, "6,6,12", seed))["status"], "optimal")

    def test_calamai_has_its_known_optimum(self):
        for family, size in (("calamai", "1000,1000,2000"), ("calamai-scrambled", "40,40,80")):
            said = self.succeed("generate", family, "--size", size, "--output", self.folder / "c").stdout
            self.assert_optimum(self.solve(self.folder / "c.mps"), float(said.split()[-1]))


class Convert(Case):
    def test_every_example_round_trips_through_every_format(self):
        models = [path for folder in ("papers", "corners", "practice") for path, _, _ in listed_examples(folder)]
        models.remove(EXAMPLES / "corners" / "smooth-leader.blp")  # not quadratic
        for name in ("toll-road", "market-offer", "tuned-regression"):  # only .blp holds these: see test_prices
            models.remove(EXAMPLES / "practice" / f"{name}.blp")
        for model in [*models, DATA / "sections.mps", DATA / "sections.lp"]:
            expected, current = self.solve(model), model
            for step, ending in enumerate(("mps", "lp.gz", "blp", "lp", "mps.gz", "blp.gz")):
                with self.subTest(model.name, ending=ending):
                    target = self.folder / f"step{step}.{ending}"
                    self.succeed("convert", current, target)
                    result, current = self.solve(target), target
                    self.assertEqual(result["status"], expected["status"])
                    if expected["objective_value"] is not None:
                        self.assert_near(result["objective_value"], expected["objective_value"])

    def test_only_blp_holds_a_general_objective(self):
        model = self.write("m.blp", "leader\n var x >= 0\n min exp(x) - 2^y\nfollower\n var y <= 1\n max y\n")
        self.assert_refused(["convert", model, self.folder / "out.mps"], ".blp")
        self.assertEqual(list(self.folder.iterdir()), [model])
        self.succeed("convert", model, self.folder / "out.blp")
        self.assert_near(self.solve(self.folder / "out.blp")["objective_value"], -1)

    def test_odd_names_stay_text(self):
        self.write("m.aux", "N 1 M 1 LC 1 LR 0 LO -1 OS 1")
        model = self.write("m.mps", ODD_NAMES)
        self.assertEqual(self.solve(model)["upper_level_decisions"], {"=1+2": 1, "3e5": 0})
        for ending in ("blp", "lp", "mps"):
            self.succeed("convert", model, self.folder / f"out.{ending}")
            self.assert_optimum(self.solve(self.folder / f"out.{ending}"), -10)

    def test_the_kkt_model_has_a_set_for_each_inequality(self):
        self.succeed("convert", DATA / "sections.mps", self.folder / "kkt.lp", "--kkt")
        self.assertEqual((self.folder / "kkt.lp").read_text().count("S1::"), 4)

    def test_a_model_is_never_written_over_itself(self):
        model = self.write("m.blp", (EXAMPLES / "corners" / "tie.blp").read_text())
        self.assertEqual(run("convert", model, model).returncode, 2)
        self.assertEqual(model.read_text(), (EXAMPLES / "corners" / "tie.blp").read_text())
