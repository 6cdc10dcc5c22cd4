"""DIMACS CNF, as people and tools really write it."""

from collections.abc import Iterator

from nnf2trace.core import limits
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.formats import characters, dialects
from nnf2trace.formats.directives import Directives
from nnf2trace.formats.grammar import Row, grammar, line_of
from nnf2trace.formats.native._scan import ClauseReader
from nnf2trace.formats.source import Source, decode


def read(source: Source, strict: bool = False, unweighted: bool = False, overruled: bool = False) -> Formula:
    found = dialects.dialect(source, dialects.FORMULAS)
    if found not in (None, "dimacs"):
        raise source.error(f"this is {dialects.role(found)} ({found}), but the formula comes first")
    announced: str | None = None  # the number of clauses, which may be too long for an int
    header_line = variables = 0
    clauses: list[Literals] = []
    reader = ClauseReader(grammar("dimacs").scanner)
    directives = Directives(source.name)
    ended = False
    for rule, line, *values in _rows(source, reader):
        if rule == "clauses":
            run, largest, largest_line = values
            if announced is None:
                raise source.error("a clause comes before the header `p cnf VARIABLES CLAUSES`", line)
            if largest > variables:
                doubt = "; MaxSAT files have no count, if this is one" * directives.wcnf
                beyond = f"variable {largest} is beyond the header's {variables} variables"
                raise source.error(beyond + doubt, largest_line)
            if ended and largest:
                raise source.error("a clause comes after the closing `%`", largest_line)
            # SATLIB's files end in % and 0, which is no clause.
            clauses += filter(None, run) if ended else run
        elif rule == "trailer":
            ended = True
        else:
            if rule.endswith("header"):
                if len(values[0]) > 20 or int(values[0]) > limits.VARIABLES:
                    raise source.error(
                        f"the header is past the limit on variables, {limits.VARIABLES:,}", line
                    )
                if announced is not None and (variables, announced) != (int(values[0]), values[1]):
                    raise source.error(f"this header differs from the one on line {header_line}", line)
                variables, announced, header_line = int(values[0]), values[1], line
            directives.take(rule, line, *values)
    if announced is None:
        raise source.error("there is no header `p cnf VARIABLES CLAUSES`; is the file empty?")
    clauses += filter(None, [reader.unfinished()])
    formula = directives.formula(variables, clauses, unweighted, source.name, overruled)
    if announced != str(len(clauses)):
        doubt = f"the header announces {announced[:24]} clauses, but the file has {len(clauses)}"
        if strict:
            raise source.error(doubt, header_line)
        source.notice(f"{doubt}; using those that are there", header_line)
    return formula


def _rows(source: Source, reader: ClauseReader) -> Iterator[Row]:
    for line, block in source.blocks():
        rows, bad_line = reader.rows(block, line)
        if bad_line:  # first, since another format explains the faults of the lines above too
            dialects.refuse_foreign(line_of(block, bad_line - line), source.name, bad_line)
        yield from rows
        if bad_line:
            error = grammar("dimacs").syntax_error(block, line, bad_line, source.name)
            if character := characters.foreign_or_odd_blank(decode(line_of(block, bad_line - line))):
                raise source.error(f"{error.message}; the line holds {character}", bad_line)
            raise error
