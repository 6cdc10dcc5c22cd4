"""An estimate and its bounds over time."""

import io
import math
import os
from collections.abc import Sequence

from nnf2trace.estimator.findings import Moment
from nnf2trace.runtime.errors import InputError

try:
    from matplotlib.figure import Figure
except ImportError:
    raise InputError("--plot needs matplotlib; install it with `pip install matplotlib`") from None


def picture_format(path: str | os.PathLike[str]) -> str:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in ("png", "svg", "pdf"):
        raise InputError("the plot's name must end in .png, .svg or .pdf", os.fspath(path))
    return format


def picture(history: Sequence[Moment], format: str) -> bytes:
    """The bounds are often many powers of ten apart, so the estimate also gets a panel of its own."""
    seconds, lower, estimate, upper = (
        [math.nan if x is None else x for x in column] for column in zip(*history, strict=True)
    )
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    wide, close = figure.subplots(2, sharex=True)
    wide.step(seconds, upper, where="post", color="tab:red", label="certain upper bound")
    wide.step(seconds, lower, where="post", color="tab:green", label="certain lower bound")
    for axes in (wide, close):
        axes.step(seconds, estimate, ".-", where="post", color="tab:blue", label="estimate")
        axes.set_ylabel("log10 of the count")
        axes.ticklabel_format(useOffset=False)
        axes.grid(alpha=0.3)
    wide.legend()
    close.set_xlabel("seconds")
    image = io.BytesIO()
    figure.savefig(image, format=format)
    return image.getvalue()
