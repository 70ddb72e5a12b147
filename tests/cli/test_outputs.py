"""Where results go: streams, files that a kill interrupts, and files that two runs want."""

import fcntl
import json
import os
import signal
import subprocess
import time

from support import EXAMPLES, PATIENCE, SANITIZED, Case, command, wait_until

TINY = EXAMPLES / "corners" / "tie.blp"
EARLIER = "an earlier line\n"


class Streams(Case):
    def shell(self, script, *words):
        """The script's "$@" is the program with these words."""
        words = ["bash", "-c", script, "bash", *command(words)]
        return subprocess.run(words, cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE, check=False)

    def test_a_descriptor_is_added_to_under_any_name(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        scripts = [
            *(f'"$@" {name} >>log' for name in ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "log")),
            '"$@" /dev/stderr 2>>log',
            '"$@" /dev/fd/7 7>>log',
            'exec 7>>log; "$@" /proc/$$/fd/7 7>&-; exit',
        ]
        for script in scripts:
            with self.subTest(script):
                log = self.write("log", EARLIER)
                self.assertEqual(self.shell(script, "solve", TINY, "--quiet", "--json").returncode, 0)
                self.assertTrue(log.read_text().startswith(EARLIER))
                self.assertEqual(json.loads(log.read_text().removeprefix(EARLIER))["status"], "optimal")

    def test_a_log_keeps_what_comes_before_and_after(self):
        cases = {
            '"status"': ["solve", TINY, "--json"],
            "seconds,nodes": ["solve", TINY, "--trace"],
            "name,": ["sweep", TINY, "--output", "rows.jsonl", "--csv"],
        }
        for sign, words in cases.items():
            for name in ("/dev/stdout", "/dev/stderr"):
                with self.subTest(sign, name=name):
                    self.shell(f'exec >log 2>&1; echo before; "$@" {name}; echo after $?', *words)
                    self.assertRegex((self.folder / "log").read_text(), f"(?s)^before\n.*{sign}.*\nafter 0\n$")

    def test_what_cannot_be_a_stream_is_refused(self):
        cases = [
            ('"$@" /dev/stdout >>log', ["solve", TINY, "--checkpoint"], "a file of its own"),
            ('"$@" /dev/stdout >>log', ["sweep", TINY, "--output"], "a file of its own"),
            ('"$@" /dev/stdin <log', ["solve", TINY, "--json"], "cannot be written"),
        ]
        for script, words, cause in cases:
            with self.subTest(words[-1]):
                log = self.write("log", EARLIER)
                done = self.shell(script, *words)
                self.assertEqual((done.returncode, log.read_text()), (2, EARLIER))
                self.assertIn(cause, done.stderr)

    def test_a_link_stays_though_its_file_is_new(self):
        link = self.folder / "latest.json"
        link.symlink_to("result.json")
        self.succeed("solve", TINY, "--json", link)
        self.assertTrue(link.is_symlink())
        self.assertEqual(json.loads((self.folder / "result.json").read_text())["status"], "optimal")


class Leftovers(Case):
    def names(self):
        return {path.name for path in self.folder.iterdir()}

    def test_the_next_run_leaves_nothing_of_a_killed_one(self):
        model, path = self.endless_model(), self.folder / "run.checkpoint"
        expected = self.names() | {path.name}
        for _ in range(5):
            path.unlink(missing_ok=True)
            process = self.start("solve", model, "--checkpoint", path, "--checkpoint-every", 0.001, "--quiet")
            wait_until(path.exists)
            process.kill()
            process.wait()
        self.solve(model, "--resume", path, "--checkpoint", path, "--time-limit", 0)
        self.assertEqual(self.names(), expected)

    def test_where_a_file_cannot_be_nameless(self):
        """It would be named through /proc, so hiding that from the run stands in for such a file system."""
        hidden = ["unshare", "--mount", "sh", "-c", 'mount -t tmpfs none /proc && exec "$@"', "sh"]
        if SANITIZED or subprocess.run([*hidden, "true"], capture_output=True, check=False).returncode:
            self.skipTest("needs a mount namespace, and the sanitizers need /proc")
        self.write("m.blp.stackel-1.part", "half")
        subprocess.run([*hidden, *command(["convert", TINY, self.folder / "m.blp"])], check=True, timeout=PATIENCE)
        self.assertEqual(self.names(), {"m.blp"})
        self.assertEqual(self.solve(self.folder / "m.blp")["status"], "optimal")

    def test_only_the_parts_of_dead_writers_are_removed(self):
        kept = {"r.json.stackel-2.part", "recent.stackel-3.part", "r.json.4.part"}
        for name in (*kept, "r.json.stackel-1.part", "old.stackel-5.part"):
            self.write(name, "half")
        for name in ("old.stackel-5.part", "r.json.4.part"):
            os.utime(self.folder / name, (time.time() - 2 * 24 * 3600,) * 2)
        with (self.folder / "r.json.stackel-2.part").open() as live:
            fcntl.flock(live, fcntl.LOCK_EX)
            self.succeed("solve", TINY, "--json", self.folder / "r.json")
        self.assertEqual(self.names(), kept | {"r.json"})


class Locks(Case):
    def test_two_live_runs_never_write_one_file(self):
        model, checkpoint, rows = self.endless_model(), self.folder / "run.checkpoint", self.folder / "rows.jsonl"
        quick, link = self.write("a.blp", TINY.read_text()), self.folder / "link"
        link.symlink_to(checkpoint)
        solve, sweep = ["solve", model, "--quiet", "--checkpoint"], ["sweep", quick, model, "--output", rows]
        first = [self.start(*solve, checkpoint, "--checkpoint-every", 0.05), self.start(*sweep)]
        wait_until(lambda: checkpoint.exists() and rows.exists() and rows.stat().st_size)
        for process in first:
            process.send_signal(signal.SIGSTOP)
            self.addCleanup(process.kill)
        for second in [self.start(*solve, checkpoint), self.start(*solve, link), self.start(*sweep)]:
            self.assertRegex(second.communicate(timeout=PATIENCE)[1], "another (run|sweep) is writing")
            self.assertEqual(second.returncode, 2)
