import pytest

import gme_core as gme
from tests import zoo


@pytest.mark.parametrize(
    ("spec", "says"),
    [
        ("wander", "no sampler 'wander'.*edge, walk"),
        ("", "no sampler"),
        ("walk:steps=3", "no parameter 'steps'.*length"),
        ("walk:length", "length=VALUE"),
        ("walk:length=2,length=3", "once"),
        ("walk:length=0", "from 1 to 100"),
        ("walk:length=2.5", "whole number"),
        ("walk:length=inf", "whole number"),
        ("walk:exact=maybe", "true or false"),
        ("exponential:theta=1", "to 0"),
        ("exponential:theta=nan", "to 0"),
        ("exponential:metric=cosine", "hops, resistance"),
        (3, "named by text"),
    ],
)
def test_bad_specs(spec, says):
    with pytest.raises(gme.InputError, match=says):
        gme.sample(zoo.case("star").data, spec)


def test_specs_are_spelled_one_way():
    assert gme.sample(zoo.case("star").data, " Walk: exact=YES, length=2.0").spec == "walk:length=2,exact=true"


def test_a_parameter_for_other_data_is_noted():
    assert "neighbors was ignored" in gme.sample(zoo.case("star").data, "edge:neighbors=3").notes[-1]


def test_uneven_columns_are_pointed_out_but_not_rescaled():
    view = gme.sample(gme.load("wine"), "pca")
    assert view.spec == "pca"
    assert "standardize=true" in view.notes[-1]
