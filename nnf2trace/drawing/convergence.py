"""An estimate, its interval and its bounds over time."""

import io
import math
import os
from collections.abc import Sequence

from nnf2trace.core.errors import InputError
from nnf2trace.core.results import Moment

try:
    from matplotlib.figure import Figure
except ImportError:
    raise InputError("--plot needs matplotlib; install it with `pip install matplotlib`") from None


def picture_format(path: str | os.PathLike[str]) -> str:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in ("png", "svg", "pdf"):
        raise InputError("the plot's name must end in .png, .svg or .pdf", os.fspath(path))
    return format


def picture(history: Sequence[Moment], confidence: float, format: str) -> bytes:
    """The bounds are often many powers of ten apart, so the estimate also gets a panel of its own."""
    rows = [(*moment[:-1], *moment.interval) for moment in history]
    seconds, lower, best, upper, low, high = (
        [math.nan if x is None else x for x in column] for column in zip(*rows, strict=True)
    )
    label = f"interval at confidence {confidence:g}"
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    wide, close = figure.subplots(2, sharex=True)
    wide.step(seconds, upper, where="post", color="tab:red", label="certain upper bound")
    wide.step(seconds, lower, where="post", color="tab:green", label="certain lower bound")
    for axes in (wide, close):
        axes.step(seconds, best, ".-", where="post", color="tab:blue", label="best estimate")
        axes.fill_between(seconds, low, high, step="post", color="tab:blue", alpha=0.2, lw=0, label=label)
        axes.set_ylabel("log10 of the count")
        axes.ticklabel_format(useOffset=False)
        axes.grid(alpha=0.3)
    # The first samples are often far off, and would leave no room to see the rest.
    if late := [end for end in (*low[len(low) // 2 :], *high[len(high) // 2 :]) if not math.isnan(end)]:
        margin = (max(late) - min(late)) / 2 or 0.01
        close.set_ylim(min(late) - margin, max(late) + margin)
    wide.legend()
    close.set_xlabel("seconds")
    image = io.BytesIO()
    figure.savefig(image, format=format)
    return image.getvalue()
