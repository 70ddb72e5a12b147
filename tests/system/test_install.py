"""Installs the committed tree in both ways, and uses it from elsewhere. The package needs root."""

import os
import shutil
import subprocess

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
        self.shell(
            f"test -x {prefix}/share/stackel/slurm/local-cluster -a -f {prefix}/share/stackel/slurm/solve.sbatch"
        )

    def test_a_clone_into_a_prefix_and_then_the_package(self):
        prefix = self.folder / "prefix"
        self.shell(f"git clone file://{ROOT} source")
        self.shell("cmake -S source -B built -DBUILD_TESTING=OFF && cmake --build built --parallel $(nproc)")
        self.shell(f"cmake --install built --prefix {prefix} && cpack --config built/CPackConfig.cmake -B packages")
        for name in ("source", "built"):
            shutil.rmtree(self.folder / name)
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
