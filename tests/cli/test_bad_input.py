import gzip

from support import DATA, EXAMPLES, Case, run

MPS = (DATA / "sections.mps").read_text()
AUX = (DATA / "sections.aux").read_text()
GOOD = EXAMPLES / "corners" / "tie.blp"


def blp(leader="", follower=""):
    """The two extra lines are lines 4 and 8."""
    return f"leader\n var price\n min price\n{leader}\nfollower\n var y\n min y\n{follower}\n"


class BadInput(Case):
    def test_blp(self):
        cases = [
            (blp("prise + y <= 1"), 4, "did you mean 'price'"),
            (blp("y <= 1,5"), 4, "comma"),
            (blp("y < 1"), 4, "write '<='"),
            (blp("y + 1"), 4, "expected '<='"),
            (blp("price y <= 1"), 4, "operator"),
            (blp("(y <= 1"), 4, "never closed"),
            (blp("y) <= 1"), 4, "no '('"),
            (blp("y / 0 <= 1"), 4, "division by zero"),
            (blp("log(-1) * y <= 1"), 4, "not finite"),
            (blp("2 * tan(y) <= 1"), 4, "unknown function 'tan'"),
            (blp("1e25 y <= 1"), 4, "too large"),
            (blp("y >= 1e30"), 4, "no finite value"),
            (blp("y <= nan"), 4, "unknown variable 'nan'"),
            (blp("1 <= y >= 0"), 4, "twice"),
            (blp("price <= y <= 3"), 4, "constants"),
            (blp("max y"), 4, "already has an objective on line 3"),
            (blp("minimze y"), 4, "did you mean 'minimize'"),
            (blp("var z >= price"), 4, "constants"),
            (blp("var log"), 4, "keyword"),
            (blp("var e1", "2e1 <= y"), 8, "a number or a product"),
            (blp("y <= " + "(" * 5000 + "1" + ")" * 5000), 4, "limit of 200"),
            (blp("var " + "z" * 5000), 4, "limit of 1024"),
            (blp(follower="var price"), 8, "already declared on line 2"),
            (blp("a: y <= 1", "a: y <= 2"), 8, "already used on line 4"),
            (blp(follower="price * y <= 1"), 8, "it holds price * y"),
            (blp(follower="y <= 1 +"), 8, "end of the file"),
            (blp("y <= \0"), 4, "not a text file"),
            (blp().replace("min y", "max y^2"), 7, "y * y keeps the follower's objective from being concave"),
            (blp() + "follower north\n", 9, "each need a name"),
            (blp("sum(price, y) <= 1"), 4, "'sum(' cannot be read: .blp has no sums"),
            (blp("2 * sum{i in 1..3} y[i] <= 1"), 4, "the Python package"),
            (blp("var x[1..3] >= 0", "y >= x[2]"), 4, "one variable of that name, not the 'x[2]' of line 8"),
            (blp("var x[1:3]"), 4, "no sums, sets"),
            (blp("var x[i in I]"), 4, "no sums, sets"),
            (blp("var x{1..3}"), 4, "no sums, sets"),
            (blp("param n := 3"), 4, "no sums, sets"),
            (blp("y <= 1 subject to"), 4, "must begin a line"),
            (blp("subjet to"), 4, "did you mean 'subject'"),
            (blp("y <= ;"), 4, "end of the statement"),
            (blp("var 0 x"), 4, "unknown variable 'x'"),
            (blp("var z intger"), 4, "did you mean 'integer'"),
            (blp("var z Bin"), 4, "did you mean 'binary'"),
            (blp("z <= 1", "vra z"), 8, "did you mean 'var'"),
            (blp("y <= 1").replace("follower", "folower"), 5, "did you mean 'follower'"),
            (blp("y <= 1").replace("follower", "folower:"), 5, "did you mean 'follower'"),
            (blp().replace("min y", "minimze: y"), 7, "did you mean 'minimize'"),
            (blp().replace("leader", "leadr"), 1, "did you mean 'leader'"),
            ("var x\n", 1, "'leader' or 'follower'"),
            ("", 1, "without a 'leader'"),
        ]
        for text, line, cause in cases:
            with self.subTest(cause):
                self.assert_refused(["solve", self.write("m.blp", text)], f"m.blp:{line}: ", cause)

    def test_mps(self):
        self.write("m.aux", AUX)
        cases = [
            ("band       1", "bend       1", 21, "unknown row 'bend'; did you mean 'band'"),
            ("7.5", "7,5", 25, "comma"),
            ("7.5", "NaN", 25, "'NaN' is not a number"),
            ("unused     9", "cap 9", 14, "two entries"),
            ("y3        link", "x link", 23, "already declared on line 13"),
            (" E  link", " E  cap", 11, "already used on line 6"),
            (" E  link", " Q  link", 11, "row type"),
            ("RANGES", "RANGS", 28, "did you mean 'RANGES'"),
            (" MI bnd", " SC bnd", 31, "bound type"),
            ("x          2", "x", 32, "lacks its value"),
            ("rhs       floor", "other floor", 26, "two sets"),
            ("    link      -4", " cap 1", 27, "two values"),
            ("ENDATA\n", "", 39, "cut off"),
        ]
        for old, new, line, cause in cases:
            with self.subTest(cause):
                path = self.write("m.mps", MPS.replace(old, new))
                self.assert_refused(["solve", path], f"m.mps:{line}: ", cause)

    def test_lp(self):
        self.write("m.aux", AUX)
        cases = [
            ("7.5", "7,5", 6, "comma"),
            ("link:", "cap:", 9, "already used on line 6"),
            ("y3 = -4", "y3 -4", 10, "expected"),
            ("End\n", "", 20, "cut off"),
        ]
        for old, new, line, cause in cases:
            with self.subTest(cause):
                path = self.write("m.lp", (DATA / "sections.lp").read_text().replace(old, new))
                self.assert_refused(["solve", path], f"m.lp:{line}: ", cause)

    def test_aux(self):
        model = self.write("m.mps", MPS)
        cases = [
            (AUX.replace("y3 0\n", ""), 2, "is 3, but 2 are listed"),
            (AUX.replace("y3 0", "y2 0"), 9, "'y2' is listed twice"),
            (AUX.replace("link", "lnk"), 14, "did you mean 'link'"),
            (AUX.replace("MAX", "UP"), 5, "sense"),
            ("N 1\nM 1\nLC 7\nLR 0\nLO 1\n", 3, "index 7 is out of range"),
            ("N 1\nM 1\nLC 4\nLR -1\nLO 1\n", 4, "index -1 is out of range"),
            ("N 1\nM 0\nLC 4\n", 1, "follower costs"),
            ("N 1\nM 0\nLC 4\nLO\n", 4, "lacks its value"),
            ("N 1\nM 0\nLC 4\nLO 1\nIC 1\nIB 1\n", 5, "1 interdiction costs"),
            ("", 1, "without @NUMVARS"),
        ]
        for text, line, cause in cases:
            with self.subTest(cause):
                self.write("m.aux", text)
                self.assert_refused(["solve", model], f"m.aux:{line}: ", cause)

    def test_files(self):
        self.assert_refused(["solve", self.folder / "absent.blp"], "absent.blp: cannot be opened")
        self.assert_refused(["solve", self.write("alone.mps", MPS)], "--aux")
        self.assert_refused(["solve", self.write("m.xls", "")], "must end in")
        self.assert_refused(["solve", self.write("m.txt", MPS)], "give it the ending .mps")
        packed = gzip.compress(GOOD.read_bytes())
        self.assert_refused(["solve", self.write("m.blp.gz", packed[:-6])], "cut off")
        (self.folder / "folder.blp").mkdir()
        self.assert_refused(["solve", self.folder / "folder.blp"], "directory")

    def test_usage(self):
        cases = [
            ([], "command"),
            (["slove"], "did you mean 'solve'"),
            (["solve"], "usage"),
            (["solve", GOOD, GOOD], "unexpected"),
            (["solve", GOOD, "--timelimit", "1"], "did you mean --time-limit"),
            (["solve", GOOD, "--threads", "4"], "mpirun -n N"),
            (["solve", GOOD, "--time-limit"], "needs a value"),
            (["solve", GOOD, "--time-limit", "-1"], "at least 0"),
            (["solve", GOOD, "--gap", "0,1"], "decimal point"),
            (["solve", GOOD, "--gap", "nan"], "takes a number"),
            (["solve", GOOD, "--node-limit", "1.5"], "whole number"),
            (["solve", GOOD, "--lp", "glkp"], "did you mean 'glpk'"),
            (["solve", GOOD, "--json", self.folder / "no" / "r.json"], "cannot be written"),
        ]
        for words, cause in cases:
            with self.subTest(cause):
                self.assert_refused(words, cause)

    def test_a_result_never_replaces_its_model(self):
        model, aux = self.write("m.mps", MPS), self.write("m.aux", AUX)
        for target in (model, aux):
            self.assert_refused(["solve", model, "--json", target], "model's name")
        self.assertEqual((model.read_text(), aux.read_text()), (MPS, AUX))

    def test_one_message_from_many_ranks(self):
        bad = self.write("m.blp", blp("y < 1"))
        for words, cause in (([bad], "m.blp:4: "), ([GOOD, "--gapp", "1"], "did you mean")):
            done = run("solve", *words, ranks=3)
            self.assertEqual(done.returncode, 2)
            self.assertEqual(done.stderr.count(cause), 1)
