import csv
import gzip
import json

from support import DATA, Case, run

MPS = (DATA / "sections.mps").read_text()
AUX = (DATA / "sections.aux").read_text()
# The follower sets y1 = x - 3 and y2 = y1 + 3, and the leader fills `cap`: 10 + 7.5 + 1 + 3 + 0.5.
OPTIMUM = 22

BLP = """\
leader
  var x <= 2
  var k integer >= 1 <= 3
  var b binary
  var f = 1/2
  maximize 10 + x + 2 k + b - y1 + y2 + f
  cap: x + 2 k <= 7.5
follower
  var y1, y2, y3
  maximize y2 - 2 y1
  floor: 17 >= y1 - x >= -3
  band: -3 <= y1 - y2 <= 2
  link: y3 + 4 = 0
"""
INTEGER_FOLLOWER = "leader\n var x integer <= 2.5\n max x + y\nfollower\n var y integer\n max y\n 2 y <= 1\n"


class Formats(Case):
    def pair(self, mps=MPS, aux=AUX, endings=("mps", "aux")):
        self.write(f"model.{endings[1]}", aux)
        return self.write(f"model.{endings[0]}", mps)

    def test_every_mps_section_and_its_blp_twin(self):
        for path in (DATA / "sections.mps", DATA / "sections.aux", DATA / "sections.lp", self.write("twin.blp", BLP)):
            result = self.solve(path)
            self.assert_optimum(result, OPTIMUM)
            self.assertEqual(result["upper_level_decisions"]["b"], 1)
            self.assertEqual(result["lower_level_decisions"]["y3"], -4)
            self.assertEqual(result["follower_duals"], {"floor": -1, "band": -1, "link": 0})

    def test_aux_dialects(self):
        costs = "LO 1\nLO 0\nLO -2\nOS -1\n"
        dialects = {
            "unsorted indices": f"N 3\nM 3\nLC 5\nLC 6\nLC 4\nLR 3\nLR 1\nLR 2\n{costs}",
            "names": f"N 3\nM 3\nLC y2\nLC y3\nLC y1\nLR link\nLR floor\nLR band\n{costs}",
            "mixed": "N 3\nM 3\n@VARSBEGIN\ny1 -2\ny2 1\ny3 0\n@CONSTSBEGIN\nfloor\nband\nlink\nOS -1\n",
            "old tags": AUX.replace("CONSTRS", "CONSTR"),
            "no end tags": AUX.replace("@VARSEND\n", "").replace("@CONSTRSEND\n", ""),
        }
        for name, aux in dialects.items():
            with self.subTest(name):
                self.assert_optimum(self.solve(self.pair(aux=aux)), OPTIMUM)

    def test_an_unknown_tag_warns_and_changes_nothing(self):
        done = run("solve", self.pair(aux=AUX + "@OBJESENSE\nMIN\n"), "--json", "-")
        self.assertIn("model.aux:20: warning: the unknown tag @OBJESENSE", done.stderr)
        self.assertIn('"objective_value": 22.0', done.stdout)

    def test_partners_are_found(self):
        model = self.pair(gzip.compress(MPS.encode()), AUX, ("mps.gz", "txt"))
        renamed = self.write("other.aux", AUX.replace("sections.mps", "some/where/model.mps"))
        for words in ([model], [self.folder / "model.txt"], [renamed], [model, "--aux", renamed]):
            self.assert_optimum(self.solve(*words), OPTIMUM)

    def test_fixed_mps_with_blanks_in_names(self):
        mps = (
            "NAME\nROWS\n N  my cost\n L  row one\nCOLUMNS\n"
            "    x one     my cost             -1   row one              1\n"
            "    y one     my cost             -3   row one              1\n"
            "RHS\n              row one              4\n"
            "BOUNDS\n LO           x one                1\nENDATA\n"
        )
        result = self.solve(self.pair(mps, "N 1 M 1 LC 1 LR 0 LO -1 OS 1"))
        self.assert_optimum(result, -10)
        self.assertEqual(result["lower_level_decisions"], {"y one": 3})

    def test_the_interdiction_form(self):
        mps = (
            "NAME\nROWS\n N c\n L w\nCOLUMNS\n a c -5 w 1\n b c -3 w 1\n d c -1 w 1\nRHS\n r w 3\n"
            "BOUNDS\n UP s a 2\n UP s b 2\n UP s d 2\nENDATA\n"
        )
        aux = "N 3 M 4 LC 3 LC 4 LC 5 LR 1 LR 2 LR 3 LR 4 LO -5 LO -3 LO -1 OS 1 IC 2 IC 1 IC 1 IB 2"
        result = self.solve(self.pair(mps, aux))
        self.assert_optimum(result, 7)
        self.assertEqual(result["upper_level_decisions"]["interdict_a"], 1)

    def test_files_as_people_save_them(self):
        changes = {
            "bom": lambda text: text.encode("utf-8-sig"),
            "utf-16": lambda text: text.encode("utf-16"),
            "utf-16 big, no mark": lambda text: text.encode("utf-16-be"),
            "crlf": lambda text: text.replace("\n", "\r\n"),
            "cr": lambda text: text.replace("\n", "\r"),
            "tabs": lambda text: text.replace(" ", "\t"),
            "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
            "blank lines, trailing spaces": lambda text: text.replace("\n", "  \n\n"),
            "no final newline": str.rstrip,
            "upper case": str.upper,
            "lower case": str.lower,
            "fortran": lambda text: text.replace("7.5", "0.75D+01"),
            "minus sign": lambda text: text.replace("-", "\u2212"),
            "latin-1": lambda text: text.replace("y1", "\u00e9t\u00e9").encode("latin-1"),
            "any script": lambda text: text.replace("y1", "\u4ea7\u91cf"),
        }
        for name, change in changes.items():
            with self.subTest(name):
                self.assert_optimum(self.solve(self.write("m.blp", change(BLP))), OPTIMUM)
                self.assert_optimum(self.solve(self.pair(change(MPS), change(AUX))), OPTIMUM)

    def test_other_spellings_in_blp(self):
        text = BLP.replace("<=", "\u2264").replace(">=", "\u2265").replace(" = ", " == ")
        for word in ("max", "maximise", "Maximize:"):
            self.assert_optimum(self.solve(self.write("m.blp", text.replace("maximize", word))), OPTIMUM)

    def test_constants_that_cancel(self):
        model = "leader\n var x >= 0 <= 10\n min y + x\nfollower\n var y >= 0\n min y\n 0.1 + 0.2 + y = 0.3\n"
        self.assert_optimum(self.solve(self.write("m.blp", model)), 0)

    def test_relax(self):
        path = self.write("m.blp", INTEGER_FOLLOWER)
        self.assert_optimum(self.solve(path), 2)
        for relaxed, optimum in (("follower", 2.5), ("all", 3)):
            result = self.solve(path, "--relax", relaxed)
            self.assert_optimum(result, optimum)
            self.assertEqual(result["relaxed"], relaxed)
            self.assertRegex(self.succeed("solve", path, "--relax", relaxed).stdout, f"\nRelaxed +{relaxed}: ")
        self.assertEqual(self.solve(DATA / "sections.mps")["relaxed"], "none")
        self.assertNotIn("Relaxed", self.succeed("solve", DATA / "sections.mps").stdout)

    def test_a_relaxed_sweep_says_so_after_released_rows(self):
        rows, table = self.write("rows.jsonl", (DATA / "sweep-1.jsonl").read_text()), self.folder / "rows.csv"
        models = self.write("m.blp", INTEGER_FOLLOWER), self.write("bad.blp", "")
        self.succeed("sweep", *models, "--relax", "all", "--output", rows, "--csv", table)
        said = [json.loads(line).get("relaxed", "") for line in rows.read_text().splitlines()]
        self.assertEqual(said, ["", "", "all", "all"])
        self.assertEqual([row["relaxed"] for row in csv.DictReader(table.read_text().splitlines())], said)
