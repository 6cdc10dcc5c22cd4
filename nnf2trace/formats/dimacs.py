"""DIMACS CNF, as people and tools really write it."""

from nnf2trace.formats import dialects
from nnf2trace.formats.directives import Directives
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.runtime import limits


def read(source: Source, strict: bool = False) -> Formula:
    found = dialects.dialect(source, dialects.FORMULAS)
    if found not in (None, "dimacs"):
        raise source.error(f"this is {dialects.role(found)} ({found}), but the formula comes first")
    header: tuple[int, str] | None = None
    header_line = variables = 0
    clauses: list[Literals] = []
    unfinished: list[int] = []
    directives = Directives(source)
    ended = False
    for rule, line, *values in grammar("dimacs").rows(source):
        if rule == "clauses":
            numbers = (values[0], *values[1])
            if header is None:
                raise source.error("a clause comes before the header `p cnf VARIABLES CLAUSES`", line)
            if max(numbers) > variables or -min(numbers) > variables:
                largest = max(map(abs, numbers))
                raise source.error(f"variable {largest} is beyond the header's {variables} variables", line)
            if ended:
                if numbers != (0,):  # SATLIB's files end in % and 0
                    raise source.error("a clause comes after the closing `%`", line)
            elif not unfinished and numbers[-1] == 0 and numbers.count(0) == 1:
                clauses.append(numbers[:-1])
            else:
                for number in numbers:
                    if number:
                        unfinished.append(number)
                    else:
                        clauses.append(tuple(unfinished))
                        unfinished.clear()
        elif rule == "comment":
            directives.comment(line, *values)
        elif rule == "weight":
            directives.weight_line(line, *values)
        elif rule == "trailer":
            ended = True
        else:
            if len(values[0]) > 20 or (variables := int(values[0])) > limits.VARIABLES:
                raise source.error(f"the header is past the limit on variables, {limits.VARIABLES:,}", line)
            if header not in (None, (variables, values[1])):
                raise source.error(f"this header differs from the one on line {header_line}", line)
            header, header_line = (variables, values[1]), line
            directives.wcnf |= rule == "weighted_header"
    if header is None:
        raise source.error("there is no header `p cnf VARIABLES CLAUSES`; is the file empty?")
    if unfinished:
        clauses.append(tuple(unfinished))
    if header[1] != str(len(clauses)):
        doubt = f"the header announces {header[1][:24]} clauses, but the file has {len(clauses)}"
        if strict:
            raise source.error(doubt, header_line)
        source.notice(f"{doubt}; using those that are there", header_line)
    directives.refuse_projection(variables)
    return Formula(variables, clauses, directives.weights(variables), directives.names, source.name)
