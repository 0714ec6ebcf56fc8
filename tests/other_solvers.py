"""A saved model, read back by a fresh HiGHS, by CBC and by GLPK."""

import os
import re
import shutil
import subprocess
from contextlib import chdir

import highspy
import pytest


def read_back(model, path):
    """The optimum, each variable's value by name, and the rows' names."""
    model.write(path)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    with chdir(path.parent):  # on Windows, HiGHS opens only a path that is ASCII
        assert highs.readModel(path.name) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    lp = highs.getLp()
    values = dict(zip(lp.col_names_, highs.getSolution().col_value, strict=True))
    return highs.getObjectiveValue(), values, lp.row_names_


def program(name):
    if not shutil.which(name):
        stop = pytest.fail if os.environ.get("LCBKIT_REQUIRE_SOLVERS") else pytest.skip
        stop(f"This test needs {name} on PATH.")
    return name


def cbc(path):
    out = path.with_suffix(".cbc")
    out.unlink(missing_ok=True)
    said = subprocess.check_output([program("cbc"), path, "solve", "solution", out], text=True)
    assert "###" not in said  # its mark for what it could not read
    return float(re.match(r"Optimal - objective value (\S+)", out.read_text())[1])


def glpk(path):
    out, form = path.with_suffix(".glpk"), "--lp" if path.suffix == ".lp" else "--freemps"
    subprocess.check_output([program("glpsol"), form, path, "--output", out])
    return float(re.search(r"OPTIMAL\nObjective: .*= (\S+)", out.read_text())[1])
