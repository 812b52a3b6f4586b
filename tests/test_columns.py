"""Files and data frames go by one set of rules, and account for every row and column. Warnings are errors here."""

from datetime import date, datetime
from decimal import Decimal

import incgraph as ig
import pandas as pd
import polars as pl
import pytest
from inputs import RING, ends, pairs, read, through_pandas, through_polars_as_text


@pytest.fixture(params=[read, through_pandas, through_polars_as_text])
def load(request):
    return request.param


@pytest.mark.parametrize(
    "text",
    [
        "Source,Destination,Target Label\na,b,Bob\nb,a,Ann\n",
        "source_name,origin,destination\nAnn,a,b\nBob,b,a\n",
        "source_id,source_name,target_id\na,Ann,b\nb,Bob,a\n",
        "start,end,source_id,target_id\n2024-01-01,2024-01-02,a,b\n2024-01-01,2024-01-02,b,a\n",
        "source,from,to\nsurvey,a,b\nsurvey,b,a\n",
        "road,type,from,to\nA1,toll,a,b\nA2,free,b,a\n",
        "start,end\na,b\nb,a\n",
        "from,to,cost_center\na,b,north\nb,a,south\n",
        "from,to,time,id,year\na,b,1700000000,1,2024\nb,a,1700000001,2,2024\n",
        "from,to,note\na,b,fine\nb,a,fine\n",
    ],
)
def test_clear_ends(load, text):
    assert ends(load(text)) == RING


@pytest.mark.parametrize(
    "text",
    [
        "caller,callee,start,end\na,b,1,2\nb,a,3,4\n",
        "start,end,x,y\n1,2,a,b\n3,4,b,a\n",
        "x,y,from,to\na,b,2024-01-01,2024-01-02\nb,a,2024-01-03,2024-01-04\n",
        "sender,receiver,source,destination\na,b,c,d\n",
        "parent,child,from,to\na,b,c,d\n",
        "source_id,target_id,sender,receiver\na,b,c,d\n",
    ],
)
def test_two_plausible_pairs_of_ends(load, text):
    with pytest.warns(UserWarning, match="pass source= and target="):
        load(text, weight=False)
    assert ends(load(text, source=1, target=0, weight=False))


@pytest.mark.parametrize(
    "names",
    [
        "capacity_mw,cost",
        "Capacity (MW),Cost [EUR]",
        "capacityMW,costPerUnit",
        "cap-t,distance_km",
        "Capacity in m3/h,cost/unit",
        "capacity_m3,price_usd_per_kg",
        "capacity_gwh_d,distance_mi",
        "capacity veh/h,cost €",
    ],
)
def test_a_unit_may_follow_a_name(load, names):
    assert list(load(f"from,to,{names}\na,b,50,2.5\n")) == [("a", "b", 50, 2.5)]


def test_an_exact_name_beats_one_with_a_unit(load):
    assert list(load("from,to,capacity,Weight (kg),cost\na,b,1,2,3\n")) == [("a", "b", 1, 3)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to,km\nx,y,\na,b,70\n", {}),
        ("from,to,km\nx,y,tbd\na,b,70\nb,c,50\n", {}),
        ("from,to,km\n" + "x,y,\n" * 500 + "a,b,70\n", {}),
        ("from,to,km\n" + "x,y,closed\n" * 300 + "a,b,70\n" * 30_000, {}),
        ("from,to,km\na,b,70 km\nb,c,5%\n", {}),
        ("from,to,km,t\na,b,70,1\n", {"order_by": "t"}),
        ("from,to,km,cost\na,b,70,1\n", {}),
    ],
    ids=range(7),
)
def test_numbers_are_not_passed_over(load, text, options):
    with pytest.warns(UserWarning, match="column 'km' is not read"):
        load(text, **options)


def test_a_short_time_could_be_a_weight(load):
    with pytest.warns(UserWarning, match="weight='time'"):
        load("from,to,time\na,b,12\n")


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2024-03-01T08:00+00:00", "2024-03-01T10:00+05:00"),
        ("2024-03-01 08:00:00 UTC", "2024-03-01 10:00:00 +0500"),
        ("2024/03/01", "2024/02/29 23:59"),
        ("2024-11", "2024-02"),
        ("25:05", "9:30:15"),
        ("10", "9.5"),
    ],
)
def test_text_is_ordered_as_times_or_numbers(load, later, earlier):
    assert ends(load(f"source,target,t\nb,a,{later}\na,b,{earlier}\n", order_by="t")) == RING


@pytest.mark.parametrize("cells", [("Feb", "Jan"), ("01/02/2024", "02/01/2024"), ("9:00", "2024-01-01"), ("1", "")])
def test_other_text_is_not_ordered(load, cells):
    with pytest.raises((ig.FormatError, ValueError), match=r"(line|row) \d"):
        load("source,target,t\nb,a,{}\na,b,{}\n".format(*cells), order_by="t")


def test_frames_order_their_own_types():
    for library, times in [
        (pd, pd.Categorical(["Feb", "Jan"], ["Jan", "Feb"], ordered=True)),
        (pd, pd.Categorical(["10", "9"])),
        (pd, pd.to_datetime(["2024-03-01T08:00Z", "2024-03-01T05:00Z"]).tz_convert("Asia/Tokyo")),
        (pd, pd.PeriodIndex(["2024-11", "2024-02"], freq="M")),
        (pd, [datetime(2024, 1, 1, 9), date(2024, 1, 1)]),
        (pd, [Decimal(10), Decimal(9)]),
        (pl, pl.Series(["Feb", "Jan"], dtype=pl.Enum(["Jan", "Feb"]))),
        (pl, [date(2024, 2, 1), date(2024, 1, 1)]),
    ]:
        frame = library.DataFrame({"source": ["b", "a"], "target": ["a", "b"], "t": times})
        assert ends(ig.from_dataframe(frame, order_by="t")) == RING


def test_a_missing_end_is_refused(load):
    for row in [",b", '"",b', " ,b"]:
        with pytest.raises((ig.FormatError, ValueError), match=r"(line 3|row 1): (the )?source is missing"):
            load(f"from,to\na,b\n{row}\n")


def test_a_matrix_is_no_list_of_edges(load):
    for corner in ["", "node"]:
        with pytest.raises((ig.FormatError, ValueError), match="adjacency matrix"):
            load(f"{corner},a,b\na,0,1\nb,0,0\n")


@pytest.mark.parametrize(
    ("text", "expected", "message"),
    [
        ("Rail plan\nsource target\na b\n", [("a", "b")], "skipped as a title"),
        ("x,y\nfrom,to,note\na,b,c\n", [("a", "b")], "skipped as a title"),
        ("from,to,note\n#12,#13,\nx,y,z\n", [("x", "y")], "skipped as a comment"),
        ('from,to\n#a,"b c"\nx,y\n', [("x", "y")], "skipped as a comment"),
        ("u v\na b\n", [("a", "b")], "read as a header"),
        ("start end\n" + "a b\n" * 300 + "end a\n", [("a", "b")] * 300 + [("end", "a")], "read as a header"),
        ("source target\ntarget source\n", [("target", "source")], "read as a header"),
        (",0,1\n0,5,6\n1,6,7\n", [(5, 6), (6, 7)], "read as a header"),
        ("0,1\na,b\n", [("0", "1"), ("a", "b")], "read as an edge"),
        ("origin,destination\norigin,b\n", [("origin", "destination"), ("origin", "b")], "read as an edge"),
        ("a,b\nsource,target\nb,a\n", [("a", "b"), ("source", "target"), ("b", "a")], "read as an edge"),
        ("source,target\na,b\nFrom,To\nb,a\n", [("a", "b"), ("From", "To"), ("b", "a")], "read as an edge"),
        ("3 4\n1 2\n2 3\n3 1\n1 3\n", [(3, 4), (1, 2), (2, 3), (3, 1), (1, 3)], "read as an edge"),
        ("1,2\n2,NA\nNA,1\n", [("1", "2"), ("2", "NA"), ("NA", "1")], "marks a gap"),
        ("V1 V2\na b\n", [("V1", "V2"), ("a", "b")], "read as an edge"),
        ("Modul Bedarf\na b\nb a\n", [("Modul", "Bedarf"), *RING], "read as an edge"),
        ("source,target\n1,2.0\n2,1.0\n", [("1", "2.0"), ("2", "1.0")], "another vertex than the integer"),
        ("a b,\nb a,\n", [("a", "b,"), ("b", "a,")], "punctuation and all"),
        ("a needs b\nb needs a\n", [("a", "needs"), ("b", "needs")], "ending at 'needs'"),
        ("a b c\nc d a\n", [("a", "b"), ("c", "d")], "though it is a vertex"),
        ("0 1 0\n0 0 1\n1 0 0\n", [(0, 1), (0, 0), (1, 0)], "adjacency matrix"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_no_row_is_lost_or_made_up_in_silence(text, expected, message):
    with pytest.warns(UserWarning, match=message):
        assert pairs(text, weight=False) == expected


def test_rows_that_only_look_like_a_header():
    assert pairs("w x\nu v\nx w\n") == [("w", "x"), ("u", "v"), ("x", "w")]
    assert pairs("caller callee\na b\nb a\n") == pairs(",x,y\n0,a,b\n1,b,a\n") == RING
    assert pairs("a,b,\"{'weight': 3}\"\n", weight=False) == [("a", "b")]
