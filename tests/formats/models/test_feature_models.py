import pytest
from hypothesis import given, settings

from nnf2trace import InputError, certify, count, marginals, read_formula
from random_models import RandomFeatures, file
from support import CORPUS, needs_shared, seeds, table

TREE = "features\n A\n  optional\n   B\n   C\n   D\n"


def ide(struct='<feature name="B"/>', rule=""):
    """Its third line is the struct's, and its fifth the rule's."""
    tree = f'<struct><and name="A">\n{struct}\n</and></struct>'
    return f"<featureModel>\n{tree}\n<constraints>{rule}</constraints></featureModel>"


@pytest.mark.parametrize("syntax", ["uvl", "xml"])
@settings(max_examples=40)
@given(seeds)
def test_counts_and_shares_equal_brute_force(syntax, seed):
    model = RandomFeatures(seed, for_xml=syntax == "xml")
    formula, valid = read_formula(file(getattr(model, syntax)())), model.configurations()
    result = marginals(formula)
    assert (result.count, result.projected) == (len(valid), False)
    shares = {result.names[x]: number for x, number in result.marginals.items()}
    assert shares == {name: sum(name in selected for selected in valid) for name in model.names}
    products = {selected - model.abstract for selected in valid}
    assert certify(formula, show="concrete").count == len(products)


@pytest.mark.parametrize(
    ("text", "configurations"),
    [
        ("features\n\tA", 1),
        (
            "// first\n/* then\nmore */\nnamespace a.b\n\nfeatures // why\n A\n/* a */\n  or\n   B /* b */\n   C\n",
            3,
        ),
        ("include\n Boolean.group-cardinality\n Arithmetic.*\nimports\n" + TREE + "constraints\n", 8),
        ('features\n Boolean A\n  [2]\n   Type\n   Integer\n   "or"\n', 3),
        ("features\n A\n  [4..9]\n   B\n", 0),
        (
            "features\n A {x, y -1.5, z \"it's // 1.\", s '}', v [1, [2], {k true}], r {abstract 3},\n n 1e3}\n",
            1,
        ),
        ("features\n A {constraint B => C, constraints [C | D, !D]}\n  optional\n   B\n   C\n   D\n", 2),
        (TREE + "constraints\n (B |\nC) & !!D\n", 3),
        (TREE + "constraints\n B <=> C <=> D\n", 4),
        (TREE + 'constraints\n "B"=>C&D|!C\n', 7),
    ],
)
def test_what_uvl_allows(text, configurations):
    assert count(file(text)).count == configurations


def test_a_chain_of_implications_groups_to_the_left_with_a_notice():
    result = count(file(TREE + "constraints\n B => C => D\n"))
    assert result.count == 5 and "(A => B) => C" in result.notices[0]


def test_featureides_remarks_are_no_features():
    text = """<extendedFeatureModel><properties><feature name="X"/></properties>
    <constraints><rule><description>why</description><tags>t</tags><imp><var>
      B
    </var><var>C &amp; D</var></imp></rule></constraints>
    <struct><and name="A"><description>a <b>root</b></description><graphics key="collapsed" value="false"/>
      <feature name="B" hidden="true"><attribute name="price" type="long" value="3"/></feature><or name="C &amp; D"/>
    </and></struct>
    <featureOrder userDefined="true"><feature name="B"/></featureOrder><comments><c>hi</c></comments>
    </extendedFeatureModel>"""
    assert list(read_formula(file(text)).names.values()) == ["A", "B", "C & D"]
    assert count(file(text)).count == 3


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (TREE + "   B\n", 7, "there is a feature `B` on line 4 already"),
        (TREE + "constraints\n B\n B => Z\n", 9, "`Z`, which is no feature"),
        (TREE + " E\n", 7, "`E` is a second root"),
        ("imports\n other as o\n" + TREE, 2, "imports are not supported"),
        (TREE + "   o.E\n", 7, "imports are not supported"),
        (TREE + "   E cardinality [1..3]\n", 7, "feature cardinalities are not supported"),
        (TREE + "   Integer E\n", 7, "typed features are not supported"),
        (TREE + "constraints\n B.price + C.price > 3\n", 8, "arithmetic and string constraints are not"),
        (TREE + "constraints\n B => sum(price) < 3\n", 8, "arithmetic and string constraints are not"),
        (TREE + "constraints\n B == 'x'\n", 8, "arithmetic and string constraints are not"),
        (TREE + "   Child seat\n", 7, "a name with blanks needs quotes"),
        (TREE + '   ""\n', 7, "a feature needs a name"),
        (TREE + "   E {abstract 1}\n", 7, "`abstract` must be true or false"),
        (TREE + "  [2..1]\n   E\n", 7, "the cardinality [2..1] is empty"),
        (TREE + "  [1.5]\n   E\n", 7, "expected a cardinality"),
        (TREE + "\t\t\tE\n", 7, "are tabs and spaces mixed?"),
        (TREE + "    E\n", 7, "but found `E`"),
        (TREE + "  or\n", 7, "expected a line that is indented further"),
        (TREE + "constraints\n B &\n C\n", 8, "but found the end of the line"),
        (TREE + "constraints\n (B\n C\n", 9, "but found `C`"),
        (TREE + "constraints\n (B\n", 8, "this `(` is never closed"),
        (TREE + '   "E\n', 7, "this quote is never closed"),
        (TREE + "/* E\n", 7, "this comment is never closed"),
        (TREE + "   E@\n", 7, "`@` has no meaning"),
        ("// nothing\n", 1, "but found the end of the file"),
        (ide('<feature name="A"/>'), 3, "there is a feature `A` on line 2 already"),
        (ide("<feature/>"), 3, "needs the attribute `name`"),
        (ide('<feature name="B" mandatory="yes"/>'), 3, "must be true or false"),
        (ide('<mutex name="B"/>'), 3, "`<mutex>` is not supported"),
        (ide('</and><and name="B">'), 3, "`B` is a second root"),
        (ide(rule="<rule><var>Z</var></rule>"), 5, "`Z`, which is no feature"),
        (ide(rule="<rule><imp><var>B</var></imp></rule>"), 5, "<imp> has 1 formulas in it, but takes 2"),
        (ide(rule="<rule><var>A</var><var>B</var></rule>"), 5, "but takes 1"),
        (ide(rule="<rule><disj/></rule>"), 5, "but takes at least 1"),
        (ide(rule="<rule><choose1/></rule>"), 5, "`<choose1>` is not supported"),
        (ide(rule="<var>B</var>"), 5, "expected <rule>"),
        ("<featureModel>\n<imports><import/></imports></featureModel>", 2, "imports are not supported"),
        ("<featureModel/>", None, "there is no feature"),
    ],
)
def test_a_fault_gets_its_line_and_cause(text, line, cause):
    with pytest.raises(InputError) as raised:
        read_formula(file(text))
    assert raised.value.line == line and cause in raised.value.message


def test_depth_does_not_overflow_the_stack():
    depth = 1200
    lines = [f"{' ' * (2 * i + 1)}F{i}\n{' ' * (2 * i + 2)}optional\n" for i in range(depth)]
    uvl = f"features\n{''.join(lines)}{' ' * (2 * depth + 1)}B\nconstraints\n {'!(' * depth}!B{')' * depth}"
    struct = (
        "".join(f'<and name="F{i}">' for i in range(1, depth))
        + '<feature name="B"/>'
        + "</and>" * (depth - 1)
    )
    rule = f"<rule>{'<conj><not>' * depth}<not><var>B</var></not>{'</not></conj>' * depth}</rule>"
    assert count(file(uvl)).count == count(file(ide(struct, rule))).count == depth


@needs_shared
@pytest.mark.parametrize("row", table(CORPUS / "feature-models.tsv"), ids=lambda row: row["name"])
def test_published_models_have_their_counts_and_their_core_and_dead_features(row):
    paths = sorted((CORPUS / "feature-models").glob(f"{row['name']}.*"))
    assert paths
    for result in map(marginals, paths):
        found = result.count, len(result.marginals), len(result.core), len(result.dead)
        assert found == tuple(int(row[key]) for key in ("count", "features", "core", "dead"))
