import pytest
from tables import COSTS, csv, noticing

import lcbkit as lcb
from lcbkit.errors import Question
from lcbkit.extras.spreadsheets.errors import MissingField
from lcbkit.extras.spreadsheets.reading import read_items


def read(text, **keywords):
    return noticing(read_items, csv(text), **COSTS | keywords)


def demands(items):
    return {name: instance.demand.tolist() for name, instance in items.items()}


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("part,Dec,Jan,Average / A,4,3,3.5 / B,0,8,4 / Total,4,11,7.5", {}),
        ("family,code,W1,W2 / X,A,4,3 / X,B,0,8", {}),
        ("item,what,Dec,Jan / A,demand,4,3 / ,stock,1,1 / B,demand,0,8 / ,stock,2,2", {}),
        ("item,shop,Dec,Jan / A,N,4,3 / A,S,9,9 / B,N,0,8", {"where": {"shop": "N"}}),
        ("month,A,B,Total,Average / Dec,4,0,4,2 / Jan,3,8,11,5.5", {}),
        ("item,month,d / A,Dec,4 / ,Jan,3 / B,Dec,0 / ,Jan,8", {}),
        ("code,month,d / A,Dec,4 / A,Jan,3 / B,Jan,8", {"missing": "zero"}),
        ("item,d / A,4 / A,3 / B,0 / B,8", {}),
        (
            "sku,date,d / B,2024-02-09,8 / A,2024-01-31,4 / A,2024-02-01,5 / A,2024-02-29,-2",
            {"every": "month"},
        ),
        ("item,shop,t,d / X,A,1,4 / X,A,2,3 / X,B,1,0 / X,B,2,8", {"item": "shop"}),
        ("item,t1,t2,t3 / A,4,3, / B,0,8,", {"blank": "drop"}),
    ],
)
def test_every_item_is_read_on_one_timeline(text, keywords):
    items = read(text, **keywords)[0]
    assert (demands(items), items.unread) == ({"A": [4, 3], "B": [0, 8]}, {})
    assert items["A"].labels == items["B"].labels
    assert items.account.total == 15


def test_an_item_is_what_reading_it_alone_gives():
    text = "item,batch_size,Jan,Feb / A,5,4,3 / B,7,0,8 / unit_cost,,1,2"
    items = read(text, batch_size=None)[0]
    assert [instance.batch_size for instance in items.values()] == [5, 7]
    for name, instance in items.items():
        assert instance == lcb.read_instance(csv(text), item=name, batch_cost=20, holding_cost=1)
        assert instance.unit_cost.tolist() == [1, 2]


def test_items_that_cannot_be_read_are_reported():
    items, notices = read(
        "item,month,d / A,2024-01,4 / A,2024-02,3 / blank,2024-01, / blank,2024-02,1 / "
        "short,2024-02,1 / typo,2024-01,1 / typo,2024-0x,1 / text,2024-01,1 / text,2024-02,x"
    )
    assert (demands(items), list(items.unread)) == (
        {"A": [4, 3]},
        ["blank", "short", "typo", "text"],
    )
    assert [items.unread[name].keyword for name in ("blank", "short")] == ["blank", "missing"]
    assert "4 items could not be read" in notices


def test_what_holds_for_all_items_is_an_error():
    with pytest.raises(MissingField, match="no batch_size"):
        read("item,Jan,Feb / A,4,3 / B,0,8", batch_size=None)
    with pytest.raises(Question, match='every="day"'):
        read("item,date,d / A,2024-03-01,4 / B,2024-03-01,1 / A,2024-03-02,3 / B,2024-03-09,8")
