"""MPS and LP as other programs write them. Each variant must give the very same model."""

import itertools
import json

from support import Case, run

AUX = "N 1\nM 1\nLC y\nLR cap\nLO 1\nOS -1\n"
# The follower sets y = 2 + x / 2, and the leader x = 4.
MPS = """\
NAME m
ROWS
 N obj
 L cap
COLUMNS
 x obj 1 cap -0.5
 y obj -3 cap 1
RHS
 rhs cap 2
BOUNDS
 UP bnd x 4
ENDATA
"""
LP = "min\n obj: x - 3 y\nst\n cap: -0.5 x + y <= 2\nbounds\n x <= 4\nend\n"
# A leader's row, x + y <= 9, to hang quadratic terms on.
BOWL = MPS.replace("COLUMNS", " L bowl\nCOLUMNS\n x bowl 1").replace("RHS", " y bowl 1\nRHS\n rhs bowl 9")
EVERY_SECTION = [
    ("NAME",),
    ("OBJNAME",),
    ("", "{obj}"),
    ("ROWS",),
    ("N", "{obj}"),
    ("L", "{cap}"),
    ("L", "{bowl}"),
    ("COLUMNS",),
    ("", "{mark}", "'MARKER'", "", "'INTORG'"),
    ("", "{x}", "{obj}", "1", "{cap}", "-0.5"),
    ("", "{mark}", "'MARKER'", "", "'INTEND'"),
    ("", "{y}", "{cap}", "1", "{obj}", "-3"),
    ("RHS",),
    ("", "{rhs}", "{cap}", "2", "{obj}", "-1"),
    ("", "", "{bowl}", "99"),
    ("RANGES",),
    ("", "{rng}", "{cap}", "7"),
    ("BOUNDS",),
    ("UP", "{bnd}", "{x}", "4"),
    ("FR", "{bnd}", "{y}"),
    ("QUADOBJ",),
    ("", "{x}", "{y}", "3"),
    ("QCMATRIX {bowl}",),
    ("", "{y}", "{y}", "5"),
    ("ENDATA",),
]
NAMES = ("obj", "cap", "bowl", "mark", "x", "y", "rhs", "rng", "bnd")


def every_section(pattern, fixed, comment=""):
    """Each name is written as `pattern` says, and each data line is followed by the comment."""
    names = {name: pattern.format(name) for name in NAMES}
    lines = []
    for fields in EVERY_SECTION:
        words = [field.format(**names) for field in fields]
        if len(words) == 1:
            lines.append(words[0])
        elif fixed:
            line = " {:2} {:8}  {:8}  {:12}   {:8}  {:12}".format(*words, *[""] * 4).rstrip()
            lines.append(line.ljust(next(at for at in (14, 39, 63) if at > len(line))) + comment)
        else:
            lines.append(f" {' '.join(words)} {comment}")
    return "\n".join(lines) + "\n"


def before_end(text, lines):
    head, _, end = text.rstrip().rpartition("\n")
    return f"{head}\n{lines}\n{end}\n"


class Dialects(Case):
    def pair(self, text, aux=AUX):
        self.write("m.aux", aux)
        return self.write("m.mps" if "ROWS" in text else "m.lp", text)

    def read(self, text, aux=AUX):
        """The model as .blp, and the warnings."""
        said = self.succeed("convert", self.pair(text, aux), self.folder / "out.blp").stderr
        return (self.folder / "out.blp").read_text(), said

    def assert_same(self, plain, *variants):
        expected, _ = self.read(plain)
        for variant in variants:
            with self.subTest(variant):
                self.assertEqual(self.read(variant), (expected, ""))

    def assert_warns(self, text, *fragments, aux=AUX):
        _, said = self.read(text, aux)
        self.assertEqual(len(said.splitlines()), 1, said)
        for fragment in fragments:
            self.assertIn(fragment, said)

    def assert_bad(self, text, *fragments):
        self.assert_refused(["solve", self.pair(text)], *fragments)

    def test_names_may_start_like_comments_in_every_section(self):
        aux = "N 1 M 1 LC 1 LR 0 LO 1 OS -1"
        expected, _ = self.read(every_section("{}", False), aux)
        forms = [*itertools.product(("{}", "*{}*", "${}"), (False, True)), ("*a {}", True), ("$a {}", True)]
        for (pattern, fixed), comment in itertools.product(forms, ("", "$ 2 more words, or even a lot more")):
            with self.subTest(pattern, fixed=fixed, comment=comment):
                model, said = self.read(every_section(pattern, fixed, comment), aux)
                for name in NAMES:
                    model = model.replace(f'"{pattern.format(name)}"', name)
                self.assertEqual((model.split(), said), (expected.split(), ""))

    def test_a_right_hand_side_named_as_by_xpress(self):
        self.assert_optimum(self.solve(self.pair(MPS.replace("rhs", "*RHS*").replace("obj", "*OBJ*"))), -8)

    def test_comments_stay_comments(self):
        comments = ("* x", "*rhs cap 5", "  * rhs cap 5", "  * x obj 7", "  *** the rest ***", "\t*", " *note", "$ a b")
        self.assert_same(MPS, *(MPS.replace("\n", f"\n{comment}\n") for comment in comments))
        self.assert_same(MPS, MPS.replace("\n", " $ note\n"), MPS.replace("cap 2", "cap 2 $note"))

    def test_a_column_that_is_only_a_comment(self):
        forms = (" idle obj 0", " idle cap 0 $ empty column", " idle $ empty column")
        self.assert_same(*(MPS.replace("RHS", f"{line}\nRHS") for line in forms))

    def test_a_faulty_entry_is_not_taken_for_a_comment(self):
        self.assert_bad(MPS.replace("rhs cap", "*RHS* cpa"), "m.mps:9: ", "unknown row 'cpa'")
        self.assert_bad(MPS.replace("rhs cap 2", "*RHS* cap two"), "m.mps:9: ", "not a number")
        self.assert_bad(MPS.replace("cap 1", "$cap 1"), "m.mps:7: ", "unknown row '$cap'")
        self.assert_warns(MPS.replace("rhs", "*"), "m.mps:9: ", "read as a name")

    def test_the_sense_anywhere_before_the_rows(self):
        senses = [f"OBJSENSE{gap}{word}\n" for gap in (" ", "\n ", "\n") for word in ("MAX", "Maximize", "MAXIMISE")]
        after = [MPS.replace("ROWS", f"{sense}ROWS") for sense in senses]
        self.assert_same(*after, *(sense + MPS for sense in senses), "OBJNAME\n obj\nOBJSENSE MAX\n" + MPS)
        self.assert_optimum(self.solve(self.pair(after[0])), -6)
        self.assert_bad("OBJSENSE MIN\n" + after[0], "m.mps:3: ", "both")

    def test_repeated_zeros(self):
        zeros = " x obj 0 cap 0\n"
        self.assert_same(MPS, MPS.replace(" x obj", f"{zeros} x obj").replace(" y obj", f"{zeros}{zeros} y obj"))
        self.assert_bad(MPS.replace(" y obj", f"{zeros} x cap 1\n y obj"), "m.mps:8: ", "two entries")

    def test_a_negative_upper_bound(self):
        negative = MPS.replace("x 4", "x -1")
        self.assert_warns(negative, "m.mps:11: ", "-infinity")
        self.assert_same(negative.replace("BOUNDS", "BOUNDS\n LO bnd x -3"), before_end(negative, " LO bnd x -3"))

    def test_quadratic_objectives(self):
        triangle = "\n x x 2\n y x 3"
        self.assert_same(
            before_end(LP, "").replace("3 y", "3 y + [ 2 x^2 + 6 y * x ] / 2"),
            *(before_end(MPS, heading + triangle) for heading in ("QUADOBJ", "QSECTION", "QSECTION obj")),
            before_end(MPS, f"QSECTION spare\n x x 9\nQUADOBJ{triangle}").replace(" L cap", " L cap\n N spare"),
        )
        self.assert_optimum(self.solve(self.pair(before_end(MPS, "QSECTION obj\n x x 2"))), -6.0625)

    def test_quadratic_rows(self):
        # On the follower's response, x + y + 4 x^2 + 2 x y is 2 + 5.5 x + 5 x^2, which is 9 at:
        x = (-5.5 + (5.5**2 + 140) ** 0.5) / 10
        for section in (
            "QSECTION bowl\n x x 8\n x y 2",
            "QCMATRIX bowl\n x x 4\n x y 1\n y x 1",
            "QCMATRIX bowl\n x x 2\n x x 2\n x y 1\n y x 1",
        ):
            with self.subTest(section):
                self.assert_near(self.solve(self.pair(before_end(BOWL, section)))["objective_value"], -6 - x / 2)

    def test_quadratic_terms_that_are_refused(self):
        for section, *fragments in (
            ("QCMATRIX cap\n x x 1", "m.aux:4: ", "follower's row 'cap' is not linear"),
            ("QSECTION cap\n x x 1", "follower's row 'cap' is not linear"),
            ("QCMATRIX obj\n x x 1", "belongs in QMATRIX"),
            ("QCMATRIX\n x x 1", "must name"),
            ("QCMATRIX bowel\n x x 1", "did you mean 'bowl'"),
            ("QSECTION bowl\n x y 1\n y x 1", "paired twice"),
        ):
            with self.subTest(section):
                self.assert_bad(before_end(BOWL, section), *fragments)
        self.assert_same(BOWL, before_end(BOWL, "QCMATRIX cap\n x x 0"))

    def test_interdiction_keeps_a_quadratic_row_on_its_variable(self):
        text = "min\n - y\nst\n bowl: [ y^2 ] <= 9\nbounds\n y <= 2\nend\n"
        model, _ = self.read(text, "N 1 M 1 LC 1 LR 2 LO -1 OS 1 IC 1 IB 1")
        self.assertRegex(model, r"bowl: (1 \* )?y \* y <= 9")

    def test_sections_that_are_read_only_if_empty(self):
        headings = ("semi", "semis", "Semi-Continuous", "SOS", "General Constraints", "User  Cuts", "semi\nsos")
        self.assert_same(LP, *(before_end(LP, heading) for heading in headings))
        for heading in headings[:-1]:
            self.assert_bad(before_end(LP, f"{heading}\n x"), "m.lp:7: ", f"entries under '{heading}'")
        self.assert_bad(before_end(LP.replace("x", "semi"), "general\n semi"), "rename the variable")
        for heading in ("SOS", "INDICATORS", "USERCUTS"):
            self.assert_same(MPS, before_end(MPS, heading))
            self.assert_bad(before_end(MPS, f"{heading}\n S1 SOS set 1"), "m.mps:13: ", f"entries under {heading}")
        self.assert_bad(MPS.replace("UP", "SC"), "semi-continuous")

    def test_lazy_rows_are_rows(self):
        rows = [LP.replace("bounds", f"{heading}\n bowl: x + y <= 9\nbounds") for heading in ("", "Lazy Constraints 2")]
        self.assert_same(BOWL, *rows, *(BOWL.replace(" L bowl", f"LAZYCONS{level}\n L bowl") for level in ("", " 3")))

    def test_empty_rows(self):
        for row, plain in (("= +0", "0 x = 0"), (">= -1", "0 x >= -1"), ("-1 <= <= 2", "-1 <= 0 x <= 2")):
            for label in ("spare:", ""):
                self.assert_same(*(LP.replace(" cap", f" {label} {form}\n cap") for form in (plain, row)))
        self.assertEqual(self.solve(self.pair(LP.replace("bounds", " spare: >= 1\nbounds")))["status"], "infeasible")

    def test_text_after_the_end(self):
        for text, line in ((MPS, 13), (LP, 8)):
            self.assertEqual(self.read(text + "IMPORTANCES\nx 2,5 :\n")[0], self.read(text)[0])
            self.assert_warns(text + "IMPORTANCES\nx 2\n", f":{line}: ", "is ignored")
        self.assert_same(MPS, MPS + "\n* note\nENDATA\n", LP + "\n\\ note\n")
        self.assert_bad(MPS + "NAME m\nQMATRIX\n x x 2\nENDATA\n", "m.mps:14: ", "goes on after ENDATA")
        self.assert_bad(LP + "Generals\n x\n", "m.lp:8: ", "goes on after 'End'")

    def test_the_slack_of_a_ranged_row(self):
        for slack in ("Rgcap", "MPS_Rgcap", "~r_1"):
            mps = before_end(MPS, f" UP bnd {slack} 2").replace(" L ", " E ").replace("RHS", f" {slack} cap 1\nRHS")
            lp = before_end(LP, f" {slack} <= 2").replace("<= 2", f"+ {slack} = 2", 1)
            for text in (mps, lp):
                self.assert_warns(text, f"'{slack}'", "ranged row 'cap'", "cost 0")
                self.assertEqual(self.read(text, AUX.replace("N 1", f"N 2 LC {slack} LO 0"))[1], "")
                self.assertEqual(self.read(text, "N 1 M 0 LC y LO 1")[1], "")
        self.assertEqual(self.read(LP.replace("<= 2", "+ Rgas = 2"))[1], "")

    def test_the_halves_of_a_ranged_row(self):
        def halves(first, second):
            return LP.replace(" cap:", f" {first}: -0.5 x + y >= 1\n {second}")

        for first, second in (("caplo", "capup:"), ("cap_lhs", "cap_rhs:"), ("cap", "cap_upper:"), ("cap", "")):
            self.assert_warns(halves(first, second), "m.lp:5: ", f"ranged row '{first}'", aux=AUX.replace("cap", first))
            self.assertEqual(self.read(halves(first, second), "N 1 M 2 LC y LR 0 LR 1 LO 1")[1], "")
        self.assertEqual(self.read(halves("floor", "cap:"))[1], "")

    def test_what_writers_leave_in_comments(self):
        self.assert_warns("*SENSE:Maximize\n" + MPS, "m.mps:1: ", "minimises", "OBJSENSE MAX")
        self.assert_optimum(self.solve(self.folder / "m.mps"), -8)
        self.assert_same(MPS, "*SENSE:Minimize\n" + MPS, "*SENSE:Maximize\nOBJSENSE MIN\n" + MPS)
        self.assert_same(MPS, "* Format:     Free MPS\n" + MPS)
        self.assert_warns("* Format:     Free MPS\n" + MPS.replace("cap 2", "cap 2 obj 7"), "m.mps:10: ", "GLPK")
        self.assert_warns(LP.replace("st\n", "\\* constant term = 7 *\\\nst\n"), "m.lp:3: ", "constant")

    def test_a_sweep_passes_warnings_on(self):
        rows = self.folder / "rows.jsonl"
        done = run("sweep", self.pair("*SENSE:Maximize\n" + MPS), "--output", rows, "--quiet", ranks=2)
        (warning,) = json.loads(rows.read_text())["warnings"]
        self.assertIn("m.mps:1: warning: *SENSE:Maximize", warning)
        self.assertEqual(done.stderr.count(warning), 1)
