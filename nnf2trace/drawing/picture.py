"""A picture in DOT, and what Graphviz makes of it."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from nnf2trace.core.errors import InputError
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock

IMAGES = ("svg", "png", "pdf")


@dataclass(frozen=True)
class Picture:
    """What `dot` gives. Its `source` is the text that Graphviz reads, and Jupyter shows it as a picture."""

    source: str = field(repr=False)

    def render(self, format: str, clock: Clock | None = None) -> bytes:
        """`format` is dot, or with Graphviz svg, png or pdf."""
        if format == "dot":
            return self.source.encode()
        if format not in IMAGES:
            raise InputError(f"cannot draw as {format!r}; choose from dot, {', '.join(IMAGES)}")
        program = shutil.which("dot")
        if program is None:
            raise InputError(
                f"{format.upper()} needs Graphviz: `apt install graphviz` or `brew install graphviz`; .dot does not"
            )
        pipe, text = subprocess.PIPE, self.source.encode()
        try:
            graphviz = subprocess.Popen([program, f"-T{format}"], stdin=pipe, stdout=pipe, stderr=pipe)
        except OSError as error:
            raise InputError(f"cannot run Graphviz: {error.strerror}", program) from None
        with graphviz:
            with ThreadPoolExecutor(1) as thread:
                try:
                    talk = thread.submit(graphviz.communicate, text)
                    while not wait([talk], POLL_SECONDS).done:
                        (clock or Clock()).tick()
                finally:
                    graphviz.kill()
            image, complaint = talk.result()
        said = " ".join(complaint.decode(errors="replace").split())[:200]
        if graphviz.returncode or not image:
            raise InputError(f"Graphviz failed: {said or f'no picture, and status {graphviz.returncode}'}")
        if "too large" in said:  # it scales a bitmap down to 32,767 pixels, and still succeeds
            notify(f"Graphviz: {said}; SVG has no such limit")
        return image

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """For Jupyter."""
        try:
            return {"image/svg+xml": self.render("svg").decode()}
        except InputError as error:
            return {"text/plain": f"{error}\n{self.source}"}
