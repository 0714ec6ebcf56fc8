"""A block in LaTeX and in plain text, against rows that were worked out by hand."""

import lcbkit as lcb
from lcbkit.formulations.intervals import Block
from lcbkit.formulations.typesetting import inequalities


def test_a_merged_block_has_its_prices_and_the_rows_7_and_8():
    instance = lcb.Instance([9, 1, 2], batch_size=2, batch_cost=[1, 5, 6], holding_cost=1)
    block = lcb.typeset(instance, Block(2, 1, (2, 3)))

    def plain(latex):
        return latex.replace(r"\varepsilon", "ε").translate(str.maketrans("", "", r"_{},\ "))

    assert plain(block.objective) == "9y2+8y3+7ε2+7ε3"  # e is 2 and 1
    assert [f"{plain(left)}≥{plain(right)}" for left, right in block.rows] == [
        "y2≥0",
        "y2+y3≥z13",
        "y2+ε2≥z12+z13",
        "y2+y3+ε2+ε3≥z12+2z13",
    ]


def test_the_tips_of_a_matrix_read_out_its_rows():
    instance = lcb.Instance([1, 2], batch_size=2, batch_cost=1)
    assert inequalities(lcb.formulate(instance, "lp_prime", printed=True).pattern) == [
        *("y₁ ≥ 0", "y₁ + y₂ ≥ z₀,₂"),
        *("y₁ + ε₁ ≥ z₀,₁ + z₀,₂", "y₁ + y₂ + ε₁ + ε₂ ≥ z₀,₁ + 2 z₀,₂"),
        *("y₂ ≥ z₁,₂", "y₂ + ε₂ ≥ z₁,₂"),
        *("z₀,₁ + z₀,₂ = 1", "z₀,₁ = z₁,₂"),
    ]
    alone = lcb.interval_lp(instance, 2, 2, printed=True).pattern
    assert inequalities(alone, coupled=False) == ["y₂ ≥ 1", "y₂ + ε₂ ≥ 1"]
