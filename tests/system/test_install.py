"""Installs the committed tree in both ways, and uses it from elsewhere. The package needs root."""

import os
import re
import shutil
import subprocess
import sys

from support import MPI_ENVIRONMENT, ROOT, Case

EMBEDDED = "-11 at x = 4, y = 4\n"


class Install(Case):
    def shell(self, script, **variables):
        env = os.environ | MPI_ENVIRONMENT | variables
        done = subprocess.run(
            ["bash", "-ec", script], cwd=self.folder, env=env, text=True, capture_output=True, check=False
        )
        self.assertEqual(done.returncode, 0, script + done.stdout + done.stderr)
        return done.stdout

    def use(self, prefix, **variables):
        examples = f"{prefix}/share/stackel/examples"
        launch = f"mpirun --oversubscribe --bind-to none -n 2 {prefix}/bin/stackel"
        self.assertRegex(self.shell(f"{launch} solve {examples}/practice/subsidy.blp"), r"optimal\nObjective +105\n")
        self.shell(f"cmake -S {examples}/library -B user && cmake --build user", **variables)
        self.assertEqual(self.shell("user/embed"), EMBEDDED)
        compile_it = f"cc {examples}/library/embed.c $(pkg-config --cflags --libs stackel) -o embed"
        self.assertEqual(self.shell(f"{compile_it} && ./embed", **variables), EMBEDDED)
        self.assertIn("SYNOPSIS", self.shell(f"zcat -f {prefix}/share/man/man1/stackel.1*"))
        completion = f"source {prefix}/share/bash-completion/completions/stackel; complete -p stackel"
        self.assertIn("stackel", self.shell(completion))
        plot = f"{sys.executable} {prefix}/bin/stackel-plot region {examples}/corners/integer-leader.blp"
        self.assertEqual(self.shell(plot), "Wrote region.png\n")
        self.assertIn("stackel", self.shell(f"{prefix}/bin/stackel-mibs --version"))
        self.shell(
            f"test -x {prefix}/share/stackel/slurm/local-cluster -a -f {prefix}/share/stackel/slurm/solve.sbatch"
        )

    def follow_the_manual(self):
        """Word for word, in a home of its own. Only the tests are left out of the build."""
        page = (ROOT / "docs" / "library.md").read_text()
        self.write("source/main.c", re.search(r"^```c\n(.*?)^```", page, re.S | re.M)[1])
        steps = "".join(re.findall(r"^```bash\n(.*?)^```", page, re.S | re.M))
        output = self.shell(f"cd source; cmake -S . -B build -DBUILD_TESTING=OFF\n{steps}", HOME=str(self.folder))
        self.assertTrue(output.endswith("105\n-11 at x = 4, y = 4\n"), output[-300:])

    def test_a_clone_into_a_prefix_and_then_the_package(self):
        prefix = self.folder / ".local"
        self.shell(f"git clone file://{ROOT} source")
        self.follow_the_manual()
        self.shell("cpack --config source/build/CPackConfig.cmake -B packages")
        shutil.rmtree(self.folder / "source")
        libraries = next(prefix.glob("lib*"))
        self.use(
            prefix,
            CMAKE_PREFIX_PATH=str(prefix),
            PKG_CONFIG_PATH=f"{libraries}/pkgconfig",
            LD_LIBRARY_PATH=str(libraries),
        )

        for path in (prefix, self.folder / "user"):
            shutil.rmtree(path)
        self.addCleanup(self.shell, "dpkg --remove stackel")
        self.shell("dpkg --install packages/stackel_*.deb")
        self.use("/usr")
