import math
from fractions import Fraction

import pytest
from hypothesis import given, settings

from nnf2trace import InputError, certify, count, read_formula
from random_models import RandomTree, file, mentions, tree_text
from support import CORPUS, SAMPLES, needs_shared, seeds, table

TIME = "<system-mission-time/>"


def xml(tag, *arguments):
    inner = "".join(x if isinstance(x, str) else f'<float value="{x}"/>' for x in arguments)
    return f"<{tag}>{inner}</{tag}>"


def chance(expression, more="", **options):
    return count(file(tree_text(mentions("a"), {"a": expression}, more)), **options)


@settings(max_examples=200)
@given(seeds)
def test_the_probability_equals_brute_force(seed):
    tree = RandomTree(seed)
    result = certify(file(tree.text()), top=tree.top)
    assert (result.count, result.verified, result.projected) == (tree.probability(), True, False)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (xml("add", 0.1, 0.2, 0.3), "0.6"),
        (xml("sub", 1, 0.2, 0.3), "0.5"),
        (xml("div", '<int value="1"/>', 3, 7), "1/21"),
        (xml("mul", xml("neg", 0.5), xml("neg", xml("abs", -0.1))), "0.05"),
        (xml("mean", xml("min", 0.3, 0.1), xml("max", 0.3, 0.1)), "0.2"),
        (xml("pow", 0.1, 3), "0.001"),
        (xml("sqrt", 0.25), "0.5"),
        (xml("div", xml("floor", 1.5), xml("ceil", 1.5)), "0.5"),
        (xml("neg", xml("mod", -7, 3)), "1"),
        (xml("ite", xml("gt", 0, 0), xml("div", 1, 0), 0.2), "0.2"),
        (xml("switch", xml("case", xml("df", 1, 1), 0.1), xml("case", xml("leq", 1, 1), 0.2), 0.3), "0.2"),
        (xml("and", xml("or", '<bool value="false"/>', xml("geq", 2, 1)), xml("not", xml("lt", 2, 1))), "1"),
        (xml("eq", xml("add", 0.1, 0.2), 0.3), "1"),
        (xml("exponential", 0, 100), "0"),
    ],
)
def test_rational_arithmetic_is_exact(expression, value):
    result = chance(expression)
    assert (result.count, result.notices) == (Fraction(value), ())


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (xml("exponential", 1e-3, TIME), -math.expm1(-0.1)),
        (xml("exponential", 1e-200, TIME), 1e-198),
        (xml("GLM", 0.1, 0.01, 0.02, TIME), (0.01 - (0.01 - 0.1 * 0.03) * math.exp(-3)) / 0.03),
        (xml("Weibull", 200, 1.5, 10, TIME), 1 - math.exp(-(0.45**1.5))),
        (xml("periodic-test", 0.01, 30, 25, TIME), 1 - math.exp(-0.15)),
        (xml("periodic-test", 0.01, 30, 10, TIME), 1 - math.exp(-0.3)),
        (xml("div", "<pi/>", TIME), math.pi / 100),
        *[(xml(f, xml("div", TIME, 110)), getattr(math, f)(10 / 11)) for f in ("sin", "cos", "atan", "tanh")],
        (xml("log", xml("log10", TIME)), math.log(2)),
    ],
)
def test_an_irrational_probability_is_rounded_with_a_notice(expression, value):
    result = chance(expression, mission_time=100)
    assert float(result.count) == pytest.approx(value, rel=1e-13, abs=0)
    (notice,) = result.notices
    assert "rounded to 15 significant digits" in notice


def test_a_nearly_certain_event_keeps_its_complement():
    assert float(1 - chance(xml("exponential", 1, 100)).count) == pytest.approx(
        math.exp(-100), rel=1e-13, abs=0
    )


def test_the_mission_time_is_a_year_unless_it_is_given():
    linear = xml("mul", 1e-5, TIME)
    assert chance(linear).count == Fraction("0.0876") and "8760 hours" in chance(linear).notices[0]
    assert (
        chance(linear, mission_time=0.1).count
        == chance(linear, mission_time="1e-1").count
        == Fraction("1e-6")
    )
    assert "depends on the mission time" in chance(0.5, mission_time=1).notices[0]
    for bad in ("soon", "-1"):
        with pytest.raises(InputError, match="mission time must be a number of hours"):
            chance(linear, mission_time=bad)


def test_units_are_not_converted_in_silence():
    result = chance(
        '<parameter name="p"/>', '<define-parameter name="p" unit="fit"><int value="1"/></define-parameter>'
    )
    assert "no unit is converted" in result.notices[0]


def test_private_names_are_found_by_their_paths():
    def component(name, p):
        event = f'<define-basic-event name="e"><float value="{p}"/></define-basic-event>'
        gate = f'<define-gate name="g">{mentions("e")}</define-gate>'
        return f'<define-component name="{name}" role="private">{event}{gate}</define-component>'

    text = tree_text(
        xml("and", mentions(["A.g", "t.B.g", "e"])), {"e": 0.5}, component("A", 0.1) + component("B", 0.2)
    )
    assert list(read_formula(file(text)).names.values()) == ["t.A.e", "t.B.e", "e"]
    assert count(file(text)).count == Fraction("0.01")
    assert count(file(text), top="t.B.g").count == Fraction("0.2")
    with pytest.raises(InputError, match=r"2 gates could be the top event.*`t.A.g`, `t.B.g`"):
        count(file(text), top="g")


def test_top_is_needed_only_if_several_could_be_meant():
    text = tree_text(
        mentions("a"), {"a": 0.1}, f'<define-gate name="other">{xml("not", mentions("a"))}</define-gate>'
    )
    assert count(file(text), top="other").count == Fraction("0.9")
    with pytest.raises(InputError, match="choose with --top: `top`, `other`"):
        count(file(text))
    with pytest.raises(InputError, match="no gate is named `a`"):
        count(file(text), top="a")
    for other in (SAMPLES / "shop.uvl", SAMPLES / "bicycle.cnf", [[1]]):
        with pytest.raises(InputError, match="for the file of a fault tree"):
            count(other, top="top")


def test_events_without_probabilities_have_only_states():
    text = tree_text(xml("or", mentions("ab")), {"a": 0.1}, '<define-basic-event name="b"/>')
    assert count(file(text), unweighted=True).count == 3
    with pytest.raises(InputError, match=r":4: the basic event `b` has no probability"):
        count(file(text))


def gate(formula):
    return f'<define-gate name="g">{formula}</define-gate>'


def event(expression):
    return f'<define-basic-event name="b">{expression}</define-basic-event>'


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (gate(xml("or", mentions("ag"))), "there is a cycle: `g` uses `g`"),
        ('<define-parameter name="p"><parameter name="p"/></define-parameter>', "cycle: `p` uses `p`"),
        (gate(mentions("z")), "no event is named `z`"),
        (gate('<gate name="a"/>'), "no gate is named `a`, but line 3 defines a basic event"),
        (event('<parameter name="a"/>'), "no parameter is named `a`"),
        ('<define-house-event name="a"/>', "`a` is defined on line 3 already"),
        (event('<float value="1.5"/>'), "the probability of `b` is 1.5, which is outside 0 to 1"),
        (event(xml("neg", 0.1)), "is -0.1, which is outside"),
        (event('<float value="0,5"/>'), "'0,5' is no number"),
        (event('<float value="NaN"/>'), "is no number"),
        (event('<int value="0.5"/>'), "must be a whole number"),
        (event("<float>0.5</float>"), "holds the text `0.5`"),
        (event("<float/>"), "needs the attribute `value`"),
        (event(xml("div", 1, 0)), "<div> divides by 0"),
        (event(xml("log", -1)), "<log> needs arguments at which it has a real value"),
        (event(xml("pow", 10, 1e9)), "of a moderate size"),
        (event(xml("mul", *["<float value='1e-900'/>"] * 4)), "past the limit"),
        (event(xml("exponential", -1, 1)), "a rate and a time that are not negative"),
        (event(xml("exponential", 1)), "takes 2 arguments, but has 1"),
        (event(xml("periodic-test", *[1] * 5)), "only with 4 arguments"),
        (event('<system-mission-time unit="years"/>'), "no unit is converted"),
        (event(xml("lognormal-deviate", 0.1, 3, 0.95)), "random deviates are not supported"),
        (event(xml("ite", 1, 0.5, xml("beta-deviate", 1, 1))), "random deviates are not supported"),
        (gate(xml("not", mentions("aa"))), "takes 1 argument, but has 2"),
        (gate("<and/>"), "takes at least 1 argument"),
        (gate(mentions("aa")), "needs one formula, but has 2"),
        (gate(f'<cardinality min="2" max="1">{mentions("a")}</cardinality>'), "`max` is below `min`"),
        (gate(xml("priority-and", mentions("a"))), "`<priority-and>` is not supported"),
        ('<define-house-event name="h"><constant value="yes"/></define-house-event>', "true or false"),
        ('<define-CCF-group name="c" model="beta-factor"/>', "common-cause groups are not supported"),
        ('<define-event-tree name="c"/>', "event trees are not supported"),
        ('<define-substitution name="c"/>', "substitutions are not supported"),
        ('<define-alignment name="c"/>', "alignments and their phases are not supported"),
        ('<include file="other.xml"/>', "includes are not supported"),
    ],
)
def test_a_fault_gets_its_line_and_cause_though_the_top_does_not_need_it(line, cause):
    with pytest.raises(InputError) as raised:
        read_formula(file(tree_text(mentions("a"), {"a": 0.1}, line)), top="top")
    assert raised.value.line == 4 and cause in raised.value.message


def test_depth_does_not_overflow_the_stack():
    depth = 3000
    gates = [
        f'<define-gate name="g{i}"><not><gate name="g{i + 1}"/></not></define-gate>' for i in range(depth)
    ]
    gates.append(
        f'<define-gate name="g{depth}">{"<not>" * depth}{mentions("a")}{"</not>" * depth}</define-gate>'
    )
    nested = f'{"<neg>" * depth}<float value="0.25"/>{"</neg>" * depth}'
    assert count(file(tree_text(mentions(["g0"]), {"a": nested}, "".join(gates)))).count == Fraction(1, 4)


@needs_shared
def test_published_trees_have_scrams_probability():
    quick = [row for row in table(CORPUS / "fault-trees.tsv") if row["name"].startswith(("isp", "baobab3"))]
    assert len(quick) == 5
    for row in quick:
        result = certify(CORPUS / "fault-trees" / f"{row['name']}.xml.xz")
        assert f"{float(result.count):.6g}" == row["probability"]
