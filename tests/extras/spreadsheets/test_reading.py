import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

import lcbkit as lcb
from lcbkit.extras.spreadsheets.sources import files as limits

pytestmark = pytest.mark.filterwarnings("error::lcbkit.Notice")

DEMAND = [1200.5, 80, 0, 950]
CLEAN = "month,sales\n2024-01,1200.5\n2024-02,80\n2024-03,0\n2024-04,950\n"


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return lcb.read_instance(content, **{"batch_size": 500, "batch_cost": 40} | options)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


SAVED = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n").strip(),
    "cr": CLEAN.replace("\n", "\r"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal comma": CLEAN.replace(",", ";").replace("1200.5", "1.200,5"),
    "thousands": CLEAN.replace("1200.5", '"1,200.5"'),
    "thin space": CLEAN.replace(",", ";").replace("1200.5", "1\u202f200,5"),
    "title, gaps, total": "Sales report\n\n"
    + CLEAN.replace("80\n", "80\n,\n\n")
    + "Total,2230.5\n",
    "note below": CLEAN + "\nSource: the ledger\n",
    "no header": CLEAN.split("\n", 1)[1],
    "one column": "1200.5\n80\n0\n950",
    "one column, decimal comma": "Menge\n1200,5\n80\n0\n950",
    "row numbers": ",sales\n0,1200.5\n1,80\n2,0\n3,950\n",
    "called demand": "price, DEMAND \n7,1200.5\n7,80\n8,0\n7,950\n",
    "across": "month,Jan,Feb,Mar,Apr,Total\nsales,1200.5,80,0,950,2230.5\n",
    "one row": "1200.5;80;0;950",
    "xlsx": workbook(
        Notes=[["nothing here"]],
        Data=[
            ["Report"],
            [],
            ["month", "sales"],
            *([datetime(2024, m, 1), d] for m, d in enumerate(DEMAND, 1)),
        ],
    ),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_reads_alike_however_it_was_saved(name):
    assert read(SAVED[name]).demand.tolist() == DEMAND


def test_a_code_page_is_read_with_a_notice():
    with pytest.warns(lcb.Notice, match="cp1252"):
        assert read("Monat;Stück\nFeb;3\nMär;4".encode("cp1252")).labels == ("Feb", "Mär")
    with pytest.warns(lcb.Notice, match="cp1251"):
        assert read("a;спрос\n5;3\n9;4".encode("cp1251"), demand="Спрос").demand.tolist() == [3, 4]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Болт", "Гайка"], "cp1251"),
        (["ボルト", "ナット"], "cp932"),
        *(([name, "Nut"], "cp1252") for name in ("Mañana", "Août", "Æble", "Ø8", "½ Zoll", "°C")),
    ],
)
def test_the_code_page_is_found_from_a_few_words(names, encoding):
    file = "Item,Jan,Feb\n{},3,4\n{},1,2\n".format(*names).encode(encoding)
    with pytest.warns(lcb.Notice, match=f"not UTF-8; read as {encoding}"):
        assert list(lcb.read_items(file, batch_size=5, batch_cost=9)) == names
    assert list(lcb.read_items(file, batch_size=5, batch_cost=9, encoding=encoding)) == names


def test_two_western_letters_are_no_korean_one_unless_the_user_writes_korean():
    amounts = enumerate([9, 4, 1, 1, 1, 3, 9, 1, 2, 5], 22)
    rows = "".join(f"{day}.05.2025\t{amount}\n" for day, amount in amounts)
    with pytest.warns(lcb.Notice, match="read as cp1252"):
        read(f"Date\tGröße\n{rows}01.06.2025\t2\n\t38\n".encode("cp1252"), demand="B2:B12")
    with pytest.warns(lcb.Notice, match="read as cp949"):
        assert read("a;수요\n5;3\n9;4".encode("cp949"), demand="수요").demand.tolist() == [3, 4]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark_and_hardly_a_letter_is_read(encoding):
    file = "t,d\r\n" + "".join(f"{t},4\r\n" for t in range(1, 10))
    assert read(file.encode(encoding)).demand.tolist() == [4] * 9


@pytest.mark.parametrize(
    "dates",
    [
        ("2023-12-30", "2023-12-31", "2024-01-01"),
        ("30.12.2023", "31.12.2023", "01.01.2024"),
        ("12/30/23", "12/31/23", "1/1/24"),
        ("Nov-23", "Dec-23", "Jan-24"),
        ("November 2023", "December 2023", "January 2024"),
        ("2023Q3", "2023Q4", "2024Q1"),
        ("2023-W51", "2023-W52", "2024-W01"),
        ("1-11", "1-12", "2-01"),
        ("1", "2", "3"),
    ],
    ids=lambda dates: dates[0],
)
def test_newest_first_is_put_in_order_with_a_notice(dates):
    rows = [f"{date},{d}\n" for date, d in zip(dates, (5, 9, 7), strict=True)]
    with pytest.warns(lcb.Notice) as notices:
        instance = read("date,sales\n" + "".join(reversed(rows)))
    assert instance == read("date,sales\n" + "".join(rows))
    assert (instance.labels, instance.demand.tolist()) == (dates, [5, 9, 7])
    assert "newest first" in str(notices[-1].message)
    assert notices[-1].filename == __file__


LONG = "item,week,demand\nbolt,1,4\nnut,1,6\nbolt,2,5\nnut,2,7\n"
WIDE = "part,2024-01,2024-02,2024-03\n101,4,5,0\n102,6,7,1\n"
DAYS = "date,sales\n2024-01-01,4\n2024-01-02,5\n"


@pytest.mark.parametrize(
    ("content", "message", "settled", "demand"),
    [
        ("a,b\n4,7\n9,2\n", "Set demand=.*'a', 'b'", {"demand": " B"}, [7, 2]),
        ("t;d\n1;1,200\n2;30\n", 'Row 2: .*decimal="."', {"decimal": "."}, [1200, 30]),
        ("t;d\n1;1,200\n2;30\n", 'Row 2: .*decimal=","', {"decimal": ","}, [1.2, 30]),
        (
            "t,d\n1,4\n2,\n3,5\n",
            'Row 3: demand is blank.*blank="zero"',
            {"blank": "zero"},
            [4, 0, 5],
        ),
        ("t,d\n1,4\n2,5\n3,NA\n", 'Row 4: .*blank="drop"', {"blank": "drop"}, [4, 5]),
        (DAYS + "2024-01-02,6\n", 'Row 4: .*repeated="sum"', {"repeated": "sum"}, [4, 11]),
        (DAYS + "2024-01-04,6\n", 'Row 4: .*missing="zero"', {"missing": "zero"}, [4, 5, 0, 6]),
        (DAYS + "2024-01-04,6\n", 'missing="ignore"', {"missing": "ignore"}, [4, 5, 6]),
        (DAYS + "2024-01-02,6\n", "period=False", {"period": False}, [4, 5, 6]),
        (
            "date,sales\n01/02/2024,4\n02/01/2024,5\n",
            "Row .*two ways.*date_order",
            {"date_order": "mdy"},
            [4, 5],
        ),
        (LONG, "Row 3: .*Set item=", {"item": "nut"}, [6, 7]),
        (WIDE, "Set item=.*'101', '102'", {"item": 102}, [6, 7, 1]),
        (workbook(A=[[1], [5]], B=[[8], [3]]), "Set sheet=.*'A', 'B'", {"sheet": "b"}, [8, 3]),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_what_is_ambiguous_names_the_argument_that_settles_it(content, message, settled, demand):
    with pytest.raises(lcb.InstanceError, match=message):
        read(content)
    assert read(content, **settled).demand.tolist() == demand


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("month,sales\n", "no numbers"),
        (CLEAN.replace(",80", ",-80"), "Row 3: demand is -80, and cannot be negative"),
        (CLEAN.replace(",80", ",eighty"), "Row 3: demand is 'eighty'"),
        (CLEAN.replace("1200.5", "#DIV/0!"), "Row 2: demand is '#DIV/0!'"),
        (CLEAN.replace("1200.5", "1,200"), "Row 2 has more cells"),
        (CLEAN.replace(",80", ',"80'), "Row 3 opens a quote"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(128)), "not text"),
        (b"\xd0\xcf\x11\xe0", "old .xls workbook"),
        (SAVED["xlsx"][:900], "not a readable xlsx"),
        ('{"demand": [1]}', "no saved instance"),
        ('{"format": "lcbkit-instance", "version": 3}', "version 3.*upgrade"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_bad_file_names_the_cause(content, message):
    with pytest.raises(lcb.InstanceError, match=message):
        read(content)


def test_a_string_names_a_column_and_a_keyword_overrides_the_file():
    file = b"Demand,Batch Size,batch_cost,rent\n4,5,10,1\n6,5,20,2\n"
    assert lcb.read_instance(file, holding_cost="rent") == lcb.Instance([4, 6], 5, [10, 20], [1, 2])
    assert lcb.read_instance(file, batch_cost=7, max_batches=2, backlog_cost=3) == lcb.Instance(
        [4, 6], 5, 7, max_batches=2, backlog_cost=3
    )
    with pytest.raises(lcb.InstanceError, match="no batch_size column"):
        lcb.read_instance(CLEAN.encode())


@pytest.mark.slow
def test_limits_are_checked_before_the_content_is_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.MAX_UNPACKED + 1))
    for source, limit in (
        (tmp_path / "big.csv", "25,000,000 bytes"),
        (tmp_path / "big.xlsx", "50,000,000 bytes unpacked"),
        (b"1\n" * 1_000_001, "1,000,000 rows"),
        (b"1;" * 1_000_001, "1,000,000 columns"),
    ):
        with pytest.raises(lcb.InstanceError, match=limit):
            read(source)
