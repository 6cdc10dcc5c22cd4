"""Any DAG file, whatever its format."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import c2d, ccdd, d4, dialects
from nnf2trace.formats.output import Write, write_lines
from nnf2trace.formats.source import Source


def _read_partial(source: Source) -> Dag:
    from nnf2trace.formats.pccdd import read_run  # the main job starts without it

    return read_run(source)[0]


_READERS = {"d4": d4.read, "c2d": c2d.read, "ccdd": ccdd.read, "pccdd": _read_partial}
_WRITERS = {"d4": d4.lines, "c2d": c2d.lines, "ccdd": ccdd.lines}


def read(source: Source) -> Dag:
    first = dialects.first_statement(source)
    if first is None:
        raise source.error("the file has no nodes; did the compiler finish?")
    found = dialects.dialect(source, dialects.DAGS)
    if found in _READERS:
        return _READERS[found](source)
    if found:
        raise source.error(f"this is {dialects.role(found)} ({found}), where a DAG is expected")
    # A damaged first line still shows whose grammar should word the error.
    initial = first[1][:1]
    if initial in b"oatf123456789":
        return d4.read(source)
    if guess := {b"n": "c2d", b"V": "ccdd", b"M": "ccdd", b"N": "ccdd", b"p": "pccdd"}.get(initial):
        return _READERS[guess](source)
    raise source.error(f"this is in none of the DAG formats: {', '.join(_READERS)}", first[0])


def write(dag: Dag, out: Write, clock: Clock) -> None:
    """In the DAG's own format. It must be complete, and made by a Builder."""
    with clock.stage("writing"):
        write_lines(_WRITERS[dag.format](dag), out, clock)
