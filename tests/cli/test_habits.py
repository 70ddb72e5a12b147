"""What people bring to .blp from other languages, where it has only one meaning."""

from support import Case

PLAIN = "leader\nvar x >= 1 <= 4\nmax x + y\nfollower\nvar y >= 0\nmin y\ny >= x - 2\n"


class Habits(Case):
    def test_each_means_the_plain_model(self):
        changes = [
            ("y >= x", "subject to\ny >= x"),
            ("y >= x", "Subject To:\n c: y >= x"),
            ("y >= x", "subject to c: y >= x"),
            ("y >= x", "s.t. y >= x"),
            ("y >= x - 2", "st -y <= 2 - x"),
            ("\n", ";\n"),
            ("\n", "; "),
            ("max x", "maximize profit: x"),
            ("max x", "profit: max x"),
            ("var x >= 1 <= 4", "var 1 <= x <= 4"),
            ("var x >= 1 <= 4", "var 4 >= x, z >= 1 integer"),
            ("var x >= 1 <= 4", "var -inf <= x <= 4"),
            ("var x >= 1 <= 4", "var inf >= x <= 4"),
        ]
        for old, new in changes:
            with self.subTest(new):
                self.assert_optimum(self.solve(self.write("m.blp", PLAIN.replace(old, new))), 6)

    def test_a_model_under_another_ending(self):
        for name in ("m.txt", "m.blp.txt", "model"):
            self.assert_optimum(self.solve(self.write(name, "# a note\n" + PLAIN)), 6)

    def test_those_words_are_still_names(self):
        for name in ("st", "s.t.", "subject", "sum", "set", "vra", "folower", "x[1..3]"):
            for row in (f"{name} - y <= 2", f"{name}: y >= {name} - 2", f"{name}:\n y >= {name} - 2"):
                with self.subTest(row):
                    text = PLAIN.replace("y >= x - 2", "ROW").replace(" x", f" {name}").replace("ROW", row)
                    self.assert_optimum(self.solve(self.write("m.blp", text)), 6)

    def test_a_range_in_a_name_gets_a_warning_and_is_written_in_quotes(self):
        model, copy = self.write("m.blp", PLAIN.replace(" x", " x[1..3]")), self.folder / "copy.blp"
        self.assertIn("m.blp:2: warning: 'x[1..3]' declares one variable", self.succeed("convert", model, copy).stderr)
        self.assertEqual(self.succeed("solve", copy).stderr, "")
