"""One solve. The library runs on a thread of its own, so that the calling thread can take Ctrl-C, and
print where a notebook shows it."""

from __future__ import annotations

import ctypes
import json
import queue
import tempfile
import threading
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np

from ._library import Callbacks, ErrorText, Handle, OnState, OnText, decoded, failure, load
from ._options import in_python_terms, library_options, with_options_file
from ._ranks import Ranks
from ._reports import Progress as Progress
from ._reports import Reports
from ._store import Store
from ._terms import Floats
from .errors import Error, InputError, InputWarning, SolverError
from .result import Answer, Result

Watcher = Callable[[Progress], object]


def _copied(address: int | None, count: int) -> Floats | None:
    return np.frombuffer(ctypes.string_at(address, 8 * count)) if address else None


class Run:
    def __init__(self, problem: Handle | None, options: Handle, reports: Reports, watcher: Watcher | None) -> None:
        self.problem, self.options, self.reports, self.watcher = problem, options, reports, watcher
        self.events: queue.SimpleQueue[tuple[str, Any] | None] = queue.SimpleQueue()
        self.stop = ctypes.c_int()
        self.ended = False
        self.answer: Answer | None = None
        self.error: Error | None = None

    def callbacks(self) -> Callbacks:
        def pass_on(kind: str) -> Any:
            return OnText(lambda _, text: self.events.put((kind, decoded(text))))

        def on_state(_: object, state: Any) -> None:
            s = state.contents
            values = s.seconds, s.bound, s.incumbent, s.nodes, s.open_nodes, s.busy_ranks, bool(s.improved)
            self.events.put(("progress", Progress(*values)))

        # `cancel` is asked at every node, so it must not wait for the interpreter.
        cancel = ctypes.cast(load().stackel_cancel_if_set, ctypes.c_void_p)
        callbacks = Callbacks(ctypes.addressof(self.stop), cancel=cancel, warning=pass_on("warning"))
        if not self.reports.quiet:
            callbacks.log = pass_on("log")
        if self.watcher or self.reports.trace:
            callbacks.progress = OnState(on_state)
        return callbacks

    def call_library(self, communicator: int | None) -> None:
        try:
            library, result, cause, callbacks = load(), Handle("result"), ErrorText(), self.callbacks()
            library.stackel_options_set_callbacks(self.options, ctypes.byref(callbacks))
            code = library.stackel_solve(self.problem, self.options, communicator, result.target, ctypes.byref(cause))
            if result._as_parameter_:
                self.answer = Answer(
                    decoded(library.stackel_result_json(result)),
                    _copied(library.stackel_result_point(result), library.stackel_problem_variables(self.problem)),
                    _copied(library.stackel_result_follower_duals(result), library.stackel_problem_rows(self.problem)),
                )
            self.error = failure(code, cause) if code else None
        except MemoryError:
            self.error = SolverError("out of memory")
        finally:
            self.ended = True
            self.events.put(None)

    def attend(self) -> None:
        while not (self.ended and self.events.empty()) and (event := self.events.get()):
            kind, content = event
            if kind == "log":
                self.reports.show(content)
            elif kind == "warning":
                warnings.warn(content, InputWarning, stacklevel=5)
            else:
                self.reports.note(content)
                if self.watcher and self.watcher(content):
                    self.stop.value = 1

    def complete(self, ranks: Ranks) -> BaseException | None:
        """Returns what went wrong on this thread. A second Ctrl-C leaves the run to end by itself."""
        thread = threading.Thread(target=self.call_library, args=[ranks.address], name="stackel", daemon=True)
        try:
            thread.start() if ranks.allows_thread else self.call_library(ranks.address)
        except BaseException:
            self.stop.value = 1
            raise
        try:
            try:
                self.attend()
            except KeyboardInterrupt:
                self.stop.value = 1
                self.attend()
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            self.stop.value = 1
            while not self.ended:
                self.events.get()
            return error
        return None


def _prepare(
    build: Callable[[Handle], Handle], given: dict[str, Any], watcher: Watcher | None, ranks: Ranks, files: ExitStack
) -> Run:
    values = with_options_file(given)
    if "aux" in values:
        raise InputError("aux belongs to reading a file: pass it to stackel.read")
    values.pop("alone", None)  # as every run without comm is
    reports = Reports(values if ranks.is_master else {})
    for name in ("quiet", "json", "trace"):
        values.pop(name, None)
    for name in ("start", "debug_optimum"):
        if isinstance(values.get(name), Result):
            file = files.enter_context(tempfile.NamedTemporaryFile("w", suffix=".json"))  # noqa: SIM115
            json.dump(values[name].to_dict(), file)
            file.flush()
            values[name] = file.name
    options = library_options(values)
    try:
        return Run(build(options) if ranks.is_master else None, options, reports, watcher)
    except InputError as error:
        raise InputError(in_python_terms(str(error))) from None


def solve(
    build: Callable[[Handle], Handle], store: Store | None, options: dict[str, Any], watcher: Watcher | None, comm: Any
) -> Result:
    ranks = Ranks(comm)
    counts = (len(store.variables.names), len(store.rows.names)) if store else (0, 0)
    with ExitStack() as files:
        run = ranks.together(lambda: _prepare(build, options, watcher, ranks, files))
        mishap = run.complete(ranks)
    answer, error = ranks.from_master((run.answer, run.error))
    result = Result(answer, store, *counts) if answer else None
    try:
        if answer:
            run.reports.save(answer.json)
        if mishap:
            raise mishap
    except OSError as cause:
        error = SolverError(f"an output of the run failed: {cause}")
    if error:
        error = type(error)(in_python_terms(str(error)))
        error.result = result
        raise error
    assert result is not None
    return result
