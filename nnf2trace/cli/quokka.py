"""A counter for Quokka-Sharp: `python3 -m nnf2trace.cli.quokka FORMULA` prints the certified count, rounded.

`certify` itself will not do. An exact count grows by dozens of digits with each gate, and Quokka-Sharp waits
for its counter to end before it reads, so from a few hundred gates on both would wait on a full pipe.
"""

import io
import re
from collections.abc import Sequence

from nnf2trace.api.certify import certify
from nnf2trace.cli.main import run
from nnf2trace.cli.printing import show
from nnf2trace.core.errors import InputError, OutOfMemory
from nnf2trace.core.numbers import rounded
from nnf2trace.formats.source import opened

_DIGITS = 50  # Quokka-Sharp's own precision


def _with_true_header(path: str) -> io.BytesIO:
    """The header leaves out the last variables, which Quokka-Sharp adds to measure chosen qubits."""
    with opened(path) as source:
        text = b"".join(block for _, block in source.blocks())
    if header := re.match(rb"p cnf (\d{1,9}) ", text):
        used = set(b" ".join(re.findall(rb"(?m)^[-\d].*", text)).replace(b"-", b"").split())
        variables = int(header[1])
        while b"%d" % (variables + 1) in used:
            variables += 1
        text = b"p cnf %d " % variables + text[header.end() :]
    stream = io.BytesIO(text)
    stream.name = path
    return stream


def dispatch(arguments: Sequence[str]) -> int:
    if len(arguments) != 1:
        raise InputError("usage: python3 -m nnf2trace.cli.quokka FORMULA")
    count = certify(_with_true_header(arguments[0])).count
    if count is None:
        raise OutOfMemory("only bounds on the count could be proved")
    real, imaginary = rounded(count.real, _DIGITS), rounded(count.imag, _DIGITS)
    show([f"verified count: {real}{'+' * (count.imag >= 0)}{imaginary}i"])
    return 0


if __name__ == "__main__":
    run(dispatch)
