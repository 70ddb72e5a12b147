"""Keyword arguments as the library's options."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._library import Handle, call, encoded
from .errors import InputError


def in_python_terms(message: str) -> str:
    message = re.sub(r"--relax (follower|all)\b", r"relax='\1'", message)
    message = message.replace("see --help", "`stackel solve --help` lists them")
    message = message.replace("with mpirun -n N,", "with mpirun -n N and pass comm=MPI.COMM_WORLD,")
    return re.sub(r"(?<![\w/.-])--(?!help)([a-z][\w-]*)", lambda flag: flag[1].replace("-", "_"), message)


def _text(name: str, value: object) -> bytes:
    if isinstance(value, bool | np.bool_):
        return b"true" if value else b"false"
    if isinstance(value, str | os.PathLike):
        return encoded(value)
    if isinstance(value, int | float | np.number):
        return str(value).encode()
    raise TypeError(f"the option {name} takes a number, a flag, a word or a path, not {value!r:.60}")


def library_options(values: Mapping[str, object]) -> Handle:
    """None leaves an option at its default."""
    options = Handle.new("options")
    for name, value in values.items():
        try:
            if value is not None:
                call("options_set", options, encoded(name.replace("_", "-")), _text(name, value))
        except InputError as error:
            raise InputError(in_python_terms(str(error))) from None
    return options


def with_options_file(values: Mapping[str, Any]) -> dict[str, Any]:
    """The lines of the file that `options` names, as for --options, and then the other values."""
    merged: dict[str, Any] = {}
    if (path := values.get("options")) is not None:
        try:
            data = Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"{path}: cannot be opened: {error.strerror}") from None
        for line in data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig").splitlines():
            if words := re.fullmatch(r"-*([^\s=]+)[\s=]*(.*)", re.sub(r"(^|\s)#.*", "", line).strip()):
                merged[words[1].replace("-", "_")] = {"": True, "true": True, "false": False}.get(words[2], words[2])
    return merged | {name: value for name, value in values.items() if name != "options" and value is not None}
