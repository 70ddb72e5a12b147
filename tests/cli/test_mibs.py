"""stackel-mibs, read as BilevelJuMP reads it. tests/system runs it under the real PAO."""

import re
import subprocess
from pathlib import Path

from support import PATIENCE, Case, command, environment

# The follower's column comes first, as JuMP may order them.
MPS = """NAME
ROWS
 N  OBJ
 L  c1
 L  c2
 L  c3
 G  c4
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    y         c1        20
    y         c2        2
    y         c3        -1
    y         c4        10
    y         OBJ       -10
    idle      OBJ       1
    x         c1        -25
    x         c2        1
    x         c3        2
    x         c4        2
    x         OBJ       -1
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       c1        30
    rhs       c2        10
    rhs       c3        15
    rhs       c4        15
RANGES
BOUNDS
 UP bounds    y         5
 UP bounds    x         10
ENDATA
"""
AUX = "N 1\nM 4\nLC 0\nLR 0\nLR 1\nLR 2\nLR 3\nLO 1.0\nOS 1\n"
FILES = ["-Alps_instance", "m.mps", "-MibS_auxiliaryInfoFile", "other.aux"]
ANSWER = r"Optimal solution:\nCost = -22\nx\[1\] = 2\ny\[0\] = 2\nNumber of nodes = \d+\n$"


class Mibs(Case):
    def mibs(self, *words, mps=MPS, code=0, ranks=1):
        self.write("m.mps", mps)
        self.write("other.aux", AUX)
        *launcher, program = command([], ranks)
        words = [*launcher, Path(program).with_name("stackel-mibs"), *words]
        options = {"cwd": self.folder, "env": environment(ranks), "timeout": PATIENCE}
        done = subprocess.run(words, capture_output=True, text=True, check=False, **options)
        self.assertEqual((done.returncode, bool(done.stderr)), (code, bool(code)), done.stderr)
        return done.stdout + done.stderr

    def test_the_lines_alone_and_on_ranks(self):
        for ranks in (1, 3):
            output = self.mibs(*FILES, ranks=ranks)
            self.assertRegex(output, ANSWER)
            self.assertEqual(re.findall(r"([xy])\[([0-9]+)\] = (.+)", output), [("x", "1", "2"), ("y", "0", "2")])

    def test_warnings_stay_off_standard_error(self):
        self.assertRegex(
            self.mibs(*FILES, "-param", "mibs.par", mps=MPS + "more\n"), r"(?s)mibs.par.*ENDATA.*" + ANSWER
        )

    def test_a_parameter_file(self):
        self.write("p", "# tuned\nAlps_instance m.mps\nMibS_auxiliaryInfoFile other.aux\nMibS_useBoundCut 1\n")
        self.assertRegex(self.mibs("-param", "p"), r"(?s)MibS_useBoundCut has no effect.*" + ANSWER)
        self.write("p", "Alps_timeLimit soon\n")
        self.assertIn("p:1: ", self.mibs(*FILES, "-param", "p", code=2))

    def test_no_claim_without_a_proof(self):
        self.write("p", "Alps_timeLimit 0\n")
        for output, status in (
            (self.mibs(*FILES, "-param", "p"), "open"),
            (self.mibs(*FILES, mps=MPS.replace("c4        15", "c4        150")), "infeasible"),
        ):
            self.assertNotIn("Optimal", output)
            self.assertIn(f"Status: {status}", output)

    def test_usage(self):
        self.assertIn("usage: stackel-mibs -Alps_instance", self.mibs(code=2))
