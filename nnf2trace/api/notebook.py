"""Lets a Dag show itself in Jupyter, though the core knows nothing of drawing."""

from nnf2trace.core.dags.dag import Dag


def _picture(dag: Dag) -> object:
    from nnf2trace.api.dot import dot

    return dot(dag)._repr_mimebundle_()


Dag._shown_by = _picture
