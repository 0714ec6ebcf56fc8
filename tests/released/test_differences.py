"""What differences.toml says of today's readings and refusals is so."""

import tomllib
from pathlib import Path

import pytest
from tables import COSTS, csv, noticing

import lcbkit as lcb

LISTED = tomllib.loads(Path(__file__).with_name("differences.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", LISTED["reading"], ids=lambda case: case["file"][:30])
def test_a_file_is_read_as_listed(case):
    file, keywords = csv(case["file"]), COSTS | case.get("keywords", {})
    if case["now"] == "question":
        with pytest.raises(lcb.Question):
            lcb.read_instance(file, **keywords)
        return
    if isinstance(case["now"], dict):
        items, notices = noticing(lcb.read_items, file, **keywords)
        now = {name: item.demand.tolist() for name, item in items.items()}
    else:
        instance, notices = noticing(lcb.read_instance, file, **keywords)
        now = instance.demand.tolist()
    assert (now, bool(notices)) == (case["now"], case.get("notice", False))


@pytest.mark.slow
@pytest.mark.parametrize("case", LISTED["refusal"])
def test_a_call_is_refused_as_listed(case):
    with pytest.raises(lcb.MethodError):
        eval(case["call"])
