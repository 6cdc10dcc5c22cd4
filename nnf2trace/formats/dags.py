"""Any DAG file, whatever its format."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.formats import c2d, ccdd, d4, dialects, sdd
from nnf2trace.formats.source import Source


def _read_partial(source: Source) -> Dag:
    from nnf2trace.formats.pccdd import read_run  # the main job starts without it

    return read_run(source)[0]


def _read_bdd(source: Source) -> Dag:
    from nnf2trace.formats import dddmp

    return dddmp.read(source)


_READERS = {
    "d4": d4.read,
    "c2d": c2d.read,
    "ccdd": ccdd.read,
    "pccdd": _read_partial,
    "sdd": sdd.read,
    "dddmp": _read_bdd,
}
_INITIALS = {"d4": b"oatf123456789", "c2d": b"n", "ccdd": b"VMN", "pccdd": b"p", "sdd": b"s", "dddmp": b".#"}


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
    if first[1].startswith(b"vtree"):
        raise source.error("this is a vtree; give the SDD's own file, which `pysdd -R` writes", first[0])
    if guess := next((name for name, initials in _INITIALS.items() if initial in initials), None):
        return _READERS[guess](source)
    raise source.error(f"this is in none of the DAG formats: {', '.join(_READERS)}", first[0])
