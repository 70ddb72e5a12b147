"""Runs what the README and the manual show, in an empty folder."""

import re
import subprocess
from pathlib import Path

from support import EXAMPLES, MPI_ENVIRONMENT, PATIENCE, PROGRAM, ROOT, SANITIZED, Case, environment

BUILD = Path(PROGRAM).parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def links():
    """Each link within the project, as (file, anchor)."""
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", page.read_text()):
            yield page.parent / (path or page.name), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Manual(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "examples").symlink_to(EXAMPLES)

    def shell(self, script):
        env = environment(2) | MPI_ENVIRONMENT | {"OMPI_MCA_rmaps_base_oversubscribe": "1"}
        return subprocess.check_output(["bash", "-ec", script], cwd=self.folder, env=env, text=True, timeout=PATIENCE)

    def test_models_commands_and_their_output(self):
        shown = 0
        for page in PAGES:
            for model in blocks(page, "blp"):
                self.assertEqual(self.solve(self.write(re.search(r"\w+\.blp", model)[0], model))["status"], "optimal")
            # ./run would start these tests again.
            output = "".join(self.shell(re.sub(r"^\./run.*", "", script, flags=re.M)) for script in blocks(page, "sh"))
            for line in "".join(blocks(page, "text")).splitlines():
                self.assertIn(line, output.splitlines())
                shown += 1
        self.assertGreater(shown, 5)

    def test_the_library_example(self):
        self.write("main.c", *blocks(ROOT / "docs" / "library.md", "c"))
        flags = f"-I{ROOT}/include -L{BUILD} -Wl,-rpath,{BUILD} -lstackel" + (
            " -fsanitize=address,undefined" * SANITIZED
        )
        self.assertEqual(self.shell(f"cc main.c {flags} && ./a.out"), "105\n")

    def test_links_lead_somewhere(self):
        files = [path for path, _ in links()]
        self.assertGreater(len(files), 5)
        self.assertEqual([path for path in files if not path.exists()], [])

    def test_links_lead_to_headings(self):
        headings = [(path, anchor) for path, anchor in links() if anchor]
        self.assertGreater(len(headings), 5)
        self.assertEqual([(path, anchor) for path, anchor in headings if anchor not in anchors(path)], [])
