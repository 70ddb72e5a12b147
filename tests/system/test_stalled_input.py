"""Apart from tests/cli, since it has to outwait the program's patience."""

import os
import signal

from support import PATIENCE, Case


class StalledInput(Case):
    def test_term_ends_a_run_whose_model_never_comes(self):
        pipe = self.folder / "pipe.blp"
        os.mkfifo(pipe)
        process = self.start("solve", pipe)
        with pipe.open("w"):
            process.terminate()
            self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
