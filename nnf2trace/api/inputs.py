"""Inputs and outputs that cannot go together."""

import os

from nnf2trace.core.errors import InputError


def refuse_shared_stdin(*inputs: object) -> None:
    if sum(isinstance(given, str) and given == "-" for given in inputs) > 1:
        raise InputError("only one input can be `-`, standard input")


def refuse_overwriting(output: object, *inputs: object) -> None:
    paths = [
        path for path in (output, *inputs) if isinstance(path, str | os.PathLike) and os.path.isfile(path)
    ]
    if paths and paths[0] is output and any(os.path.samefile(paths[0], path) for path in paths[1:]):
        raise InputError("the output would overwrite an input; choose another name", os.fspath(paths[0]))
