"""libstackel through ctypes, which lets go of the interpreter's lock for each call."""

import ctypes
import functools
import os
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any

from .errors import Error, InputError, SolverError

LEADER = -1
BAD_INPUT = 2


class ErrorText(Structure):
    _fields_ = [("text", c_char * 2048)]


class Step(Structure):
    _fields_ = [("operation", c_int), ("variable", c_int), ("number", c_double)]


class Sum(Structure):
    _fields_ = [
        ("constant", c_double),
        ("terms", c_int),
        ("variable", c_void_p),
        ("coefficient", c_void_p),
        ("products", c_int),
        ("first", c_void_p),
        ("second", c_void_p),
        ("weight", c_void_p),
        ("steps", c_int),
        ("step", POINTER(Step)),
    ]


class State(Structure):
    _fields_ = [
        ("seconds", c_double),
        ("bound", c_double),
        ("incumbent", c_double),
        ("nodes", c_int64),
        ("open_nodes", c_int64),
        ("busy_ranks", c_int),
        ("improved", c_int),
    ]


OnText = CFUNCTYPE(None, c_void_p, c_char_p)
OnState = CFUNCTYPE(None, c_void_p, POINTER(State))


class Callbacks(Structure):
    _fields_ = [
        ("user", c_void_p),
        ("progress", OnState),
        ("cancel", c_void_p),
        ("log", OnText),
        ("warning", OnText),
        ("finished", c_void_p),
    ]


# By name: the result's type, then the arguments'. Every pointer but a string is an address.
ADDRESS, TEXT, INT, REAL = c_void_p, c_char_p, c_int, c_double
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (TEXT,),
    "mpi": (TEXT,),
    "options_new": (ADDRESS,),
    "options_free": (None, ADDRESS),
    "options_set": (INT, ADDRESS, TEXT, TEXT, ADDRESS),
    "options_set_callbacks": (None, ADDRESS, ADDRESS),
    "problem_read": (INT, TEXT, ADDRESS, ADDRESS, ADDRESS),
    "problem_relax": (INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS),
    "problem_write": (INT, ADDRESS, TEXT, INT, ADDRESS, ADDRESS),
    "problem_free": (None, ADDRESS),
    "problem_variables": (INT, ADDRESS),
    "problem_rows": (INT, ADDRESS),
    "model_new": (ADDRESS,),
    "model_free": (None, ADDRESS),
    "model_set_name": (INT, ADDRESS, TEXT, ADDRESS),
    "model_add_follower": (INT, ADDRESS, TEXT, ADDRESS, ADDRESS),
    "model_add_variable": (INT, ADDRESS, INT, TEXT, REAL, REAL, INT, ADDRESS, ADDRESS),
    "model_add_row": (INT, ADDRESS, INT, TEXT, REAL, ADDRESS, REAL, ADDRESS, ADDRESS),
    "model_dual": (INT, ADDRESS, INT, ADDRESS, ADDRESS),
    "model_set_objective": (INT, ADDRESS, INT, INT, ADDRESS, ADDRESS),
    "model_build": (INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS),
    "solve": (INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS),
    "result_free": (None, ADDRESS),
    "result_point": (ADDRESS, ADDRESS),
    "result_follower_duals": (ADDRESS, ADDRESS),
    "result_json": (TEXT, ADDRESS),
}


def find() -> Path:
    """Beside this file once installed; in a checkout, under build/."""
    if chosen := os.environ.get("STACKEL_LIBRARY"):
        return Path(chosen)
    here = Path(__file__).resolve().parent
    for folder in (here, *(here.parents[1] / "build",) * (here.parent.name == "python")):
        if (folder / "libstackel.so").exists():
            return folder / "libstackel.so"
    raise SolverError(f"there is no libstackel.so in {here}; run `pip install .` or `./run build` in the checkout")


@functools.cache
def load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(find()))
    except OSError as error:
        raise SolverError(f"libstackel cannot be loaded: {error}") from None
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, f"stackel_{name}")
        function.restype, function.argtypes = result, arguments
    return library


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def failure(code: int, cause: ErrorText, place: str = "") -> Error:
    text = place + decoded(cause.text).removeprefix("stackel: ")
    return InputError(text) if code == BAD_INPUT else SolverError(text)


def call(name: str, *arguments: object, place: str = "") -> None:
    """For a function that ends with an error's address."""
    cause = ErrorText()
    if code := getattr(load(), f"stackel_{name}")(*arguments, ctypes.byref(cause)):
        raise failure(code, cause, place)


class Handle:
    """An object of the library, freed with its last reference. It is NULL until a call fills it in."""

    def __init__(self, kind: str, address: int | None = None) -> None:
        self._as_parameter_ = c_void_p(address)
        self._free = getattr(load(), f"stackel_{kind}_free")

    @classmethod
    def new(cls, kind: str) -> "Handle":
        if not (address := getattr(load(), f"stackel_{kind}_new")()):
            raise SolverError("out of memory")
        return cls(kind, address)

    @property
    def target(self) -> object:
        return ctypes.byref(self._as_parameter_)

    def __del__(self) -> None:
        if self._as_parameter_:
            self._free(self._as_parameter_)


@contextmanager
def collecting_warnings(options: Handle) -> Iterator[list[str]]:
    lines: list[str] = []
    callbacks = Callbacks(warning=OnText(lambda _, line: lines.append(decoded(line))))
    load().stackel_options_set_callbacks(options, ctypes.byref(callbacks))
    try:
        yield lines
    finally:
        load().stackel_options_set_callbacks(options, None)


def encoded(value: "str | os.PathLike[str]") -> bytes:
    text = os.fsencode(value)
    if b"\0" in text:
        raise InputError(f"{value!r} holds a NUL character")
    return text
