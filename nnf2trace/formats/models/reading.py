"""From a file to its model. The first element tells the two kinds of XML apart."""

from fractions import Fraction

from nnf2trace.formats import dialects
from nnf2trace.formats.models import featureide, open_psa
from nnf2trace.formats.models.fault_tree import FaultTree
from nnf2trace.formats.models.feature_model import FeatureModel
from nnf2trace.formats.models.markup import Attributes, Document, Element, elements
from nnf2trace.formats.models.text import cited
from nnf2trace.formats.source import Source

Model = FaultTree | FeatureModel


def read(source: Source, top: str | None, hours: Fraction | None) -> Model:
    """Only a fault tree has a use for `top` and `hours`."""
    if dialects.dialect(source, ()) == "uvl":
        from nnf2trace.formats.models import uvl

        return uvl.read(source)
    document = Document(source)
    root: Element | featureide.Reader | None = None

    def opened(tag: str, attributes: Attributes) -> None:
        nonlocal root
        if tag == "opsa-mef":
            root = elements(document, tag, attributes, prose="label")
        elif tag in featureide.ROOTS:
            root = featureide.Reader(document)
        else:
            raise document.error(
                f"this XML starts with {cited(f'<{tag}>')}, but a fault tree starts with <opsa-mef>, "
                "and a feature model with <featureModel>"
            )

    document.hand_to(opened, lambda _: None)
    document.parse()
    assert root
    return open_psa.read(source, root, top, hours) if isinstance(root, Element) else root.model()
