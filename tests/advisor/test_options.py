"""One declaration serves Python, the commands and the page."""

import inspect
from dataclasses import fields

import pytest

import advisor
from advisor.options.declared import Analysing, Comparing, Reading
from advisor.options.option import options_in
from advisor.web.controls import OPTIONS, for_page
from reports.record.comparison import Criteria
from reports.record.options import Options, ReadOptions


def test_every_declared_option_is_stored_and_every_stored_one_declared():
    stored = {field.name for kind in (Options, ReadOptions, Criteria) for field in fields(kind)}
    assert stored - {"best", "horizon_given"} == set(options_in(Reading, Analysing, Comparing))


@pytest.mark.parametrize("function", [advisor.analyze, advisor.read])
def test_a_function_lists_its_keywords_and_refuses_others(function):
    assert inspect.signature(function).parameters["column"].default == ()
    with pytest.raises(TypeError, match="unexpected keyword argument 'colum'"):
        function([1, 2], colum="a")


def test_the_page_has_words_for_every_flag_and_leaves_other_dashes():
    flags = [
        flag for n, own in OPTIONS.items() for flag in own.flags or [f"--{n.replace('_', '-')}"]
    ]
    assert "--" not in for_page(" ".join(flags).replace("/", " "))
    assert for_page("a--by --bypass") == "a--by --bypass"
