import os

from nnf2trace.api.arguments import checked, cores
from nnf2trace.api.dag_picture import of_dag
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import (
    FormulaLike,
    Hours,
    Shown,
    read_formula,
    refuse_show_alone,
    refuse_tree_options,
)
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.checking.proofs import proof_format, verify
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.drawing import proof as proof_drawing
from nnf2trace.drawing import trace as trace_drawing
from nnf2trace.drawing.picture import IMAGES, Picture
from nnf2trace.formats import dags, dialects, mice, pccdd
from nnf2trace.formats.output import Output, writing
from nnf2trace.formats.source import Source, opened

MAX_NODES = 40


@checked
def dot(
    file: DagLike,
    output: Output | None = None,
    *,
    formula: FormulaLike | None = None,
    max_nodes: int = MAX_NODES,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    unweighted: bool = False,
) -> Picture:
    """Draws a DAG, a trace or a model. An `output` whose name ends in .svg, .png or .pdf needs Graphviz.

    `formula` gives the variables their names. A DAG that is wrong for it is drawn with its fault marked.
    Its weights show in the picture of a saved run or of a preprocessed proof, unless `unweighted`.
    A fault tree is drawn with its certified probabilities, and a feature model with its certified shares.
    """
    suffix = os.path.splitext(output)[1][1:].lower() if isinstance(output, str | os.PathLike) else ""
    if suffix not in (*IMAGES, "dot", "gv", ""):
        raise InputError(f"cannot draw a .{suffix} file; use .dot, .svg, .png or .pdf")
    refuse_shared_stdin(file, formula)
    refuse_overwriting(output, file, formula)
    clock = Clock.start(timeout, progress, verbose)

    def read(with_weights: bool) -> Formula | None:
        if formula is None:
            refuse_show_alone(formula, show)
            refuse_tree_options(top, mission_time)
            return None
        return read_formula(
            formula,
            unweighted=unweighted or not with_weights,
            clock=clock,
            show=show,
            unprojected=unprojected,
            top=top,
            mission_time=mission_time,
        )

    def of_model(source: Source) -> str:
        from nnf2trace.api import model_picture, models

        if formula is not None:
            raise source.error("a model is its own formula, so leave out --formula")
        with clock.stage("reading"):
            model = models.read_model(source, top, mission_time)
        return model_picture.of_model(model, show, max_nodes, clock, unweighted=unweighted)

    with writing(output, clock) as write:
        if isinstance(file, Dag):
            picture = Picture(of_dag(file, pccdd.Run(), read(file.format == "pccdd"), max_nodes, clock))
        else:
            with opened(file, clock) as source:
                dialect = dialects.dialect(source, dialects.DAGS)
                if dialect in dialects.MODELS:
                    picture = Picture(of_model(source))
                else:
                    cnf = read(dialect in ("pccdd", "mice_plus"))
                    picture = Picture(_of_file(source, dialect, cnf, max_nodes))
        write(picture.render(suffix if suffix in IMAGES else "dot", clock))
    return picture


def _of_file(source: Source, dialect: str | None, cnf: Formula | None, most: int) -> str:
    if dialect in dialects.PROOFS:
        return _of_proof(source, cnf, most)
    with source.clock.stage("reading"):
        dag, saved = pccdd.read_run(source) if dialect == "pccdd" else (dags.read(source), pccdd.Run())
    return of_dag(dag, saved, cnf, most, source.clock)


def _of_proof(source: Source, cnf: Formula | None, most: int) -> str:
    if cnf is None and dialects.dialect(source, dialects.PROOFS) != "mice":
        raise source.error("this proof does not hold its formula; give it with --formula")
    cnf = cnf or mice.stated_formula(source)
    if proof_format(cnf, source) == "mice_plus":
        with source.clock.stage("drawing", lambda: source.done):
            return proof_drawing.dot(cnf, source, most)
    verdict = verify(cnf, source, strict=False, jobs=cores(None), keep_dag=True)
    if not verdict.claims:
        raise source.error("this is a CPOG proof; `dot` draws DAGs, and MICE and mice+ traces")
    return trace_drawing.dot(*verdict.claims, cnf.names, most)
