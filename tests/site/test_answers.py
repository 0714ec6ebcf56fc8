"""What a student types is marked alike in a notebook and on the site."""

import runpy
from pathlib import Path

import pytest

import lcbkit as lcb
from docs.site import answers

RIGHT = {
    "5.2": ["-0,5", "−0.5", " -1 / 2", "-,5", "-0.500"],
    "10.1": ["2 217", "2,217", "2'217", "2217,0", "2\u202f217", "2.217,0"],
    "9.1": ["2/3", "0,67"],
    "4.1": ["4,3,2,1", "[1, 2, 3, 4]", "{2 1 4 3}", "1; 2,0; 3; 4"],
    "4.2": ["1,2,2", "(1, 4 / 2, 2)"],
    "2.3": ["32.000"],
}
WRONG = {
    "5.2": ["0,5", "-1", "", "-1/0", "1/2/3", "-0,5,0", "half", "1e999"],
    "10.1": ["2.217", "22 17", "2 218"],
    "4.1": ["4,3,1", "1,2,3,4,4", "1, 2, x", "[]"],
    "4.2": ["2,2,1", "1,2,3"],
}


def typed(table):
    return [(name, text) for name, texts in table.items() for text in texts]


@pytest.mark.parametrize(("name", "text"), typed(RIGHT) + typed(WRONG))
def test_text_is_read_as_a_number_box_reads_it(name, text):
    assert lcb.check(name, text).right == (text in RIGHT[name])


@pytest.mark.parametrize(
    ("name", "code", "said"),
    [
        ("5.2", "-0,5", "✓"),
        ("5.2", "-0, 5", "✓"),
        ("5.2", "0,5", "negative slack"),
        ("9.1", "0,67", "✓"),
        ("10.1", "2,217", "✓"),
        ("4.1", "4,3,2,1", "✓"),
        ("4.2", "2,2,1", "✗"),
    ],
)
def test_a_comma_in_a_cell_means_what_the_student_meant(tmp_path, name, code, said):
    (cell := tmp_path / "cell.py").write_text(f"answer = {code}\nsaid = check({name!r}, answer)")
    assert said in runpy.run_path(str(cell), {"check": lcb.check})["said"].message


def test_the_site_gives_the_same_reply(page):
    script = Path(answers.__file__).with_suffix(".js").read_text(encoding="utf-8")
    page.set_content("".join(map(answers.form, RIGHT)))
    asking = "document.querySelectorAll('form').forEach(ask)"
    page.add_script_tag(content=script.replace("export ", "") + asking)
    for name, text in typed(RIGHT) + typed(WRONG):
        (box := page.get_by_label(f"Your answer to {name} ")).fill(text)
        box.press("Enter")
        said = page.locator("form", has=box).locator("output").text_content()
        assert (text, said) == (text, lcb.check(name, text).message)
