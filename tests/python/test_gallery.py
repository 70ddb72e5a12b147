"""The examples, and the Python that the manual shows."""

import re

from models import run_python
from support import EXAMPLES, ROOT, Case

# By script: its optimum, and whether it draws.
GALLERY = {
    "toll_setting": (540, True),
    "network_interdiction": (12, True),
    "grid_attack": (60, True),
    "market_offers": (7400, False),
    "knapsack_interdiction": (473, False),
}


class Gallery(Case):
    def test_each_example(self):
        self.assertEqual({path.stem for path in (EXAMPLES / "python").glob("*.py")}, set(GALLERY))
        for name, (optimum, draws) in GALLERY.items():
            with self.subTest(name):
                script = EXAMPLES / "python" / f"{name}.py"
                self.assertLess(len(script.read_text().splitlines()), 60)
                done = run_python(script, cwd=self.folder)
                self.assertEqual((done.returncode, done.stdout[:8]), (0, "optimal "), done.stderr)
                self.assert_near(float(done.stdout.split()[1]), optimum)
                self.assertEqual((self.folder / f"{name}.png").exists(), draws)

    def test_the_manual(self):
        """A comment after a print is what it prints."""
        for page in (ROOT / "README.md", ROOT / "docs" / "python.md"):
            script = "".join(re.findall(r"^```python\n(.*?)^```", page.read_text(), re.S | re.M))
            done = run_python("-c", script, cwd=self.folder)
            self.assertEqual(done.returncode, 0, done.stderr)
            promised = re.findall(r"^print\(.*  # (.*)", script, re.M)
            self.assertGreater(len(promised), 0)
            self.assertEqual([line for line in promised if line not in done.stdout.splitlines()], [])
