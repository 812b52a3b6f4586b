import bz2
import codecs
import gzip
import io
import math
import tempfile
import warnings
from decimal import Decimal

import incgraph as ig
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from incgraph._files import decoding
from inputs import pairs, read

RAILS = [("Zürich", "Bern", 4, 1.5), ("Bern", "St. Gallen", 1200, -2)]
CLEAN = "source,target,capacity,weight\nZürich,Bern,4,1.5\nBern,St. Gallen,1200,-2\n"


class Trickle:
    """A file that yields one byte at a time."""

    def __init__(self, content):
        self.file = io.BytesIO(content)

    def read(self, _):
        return self.file.read(1)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        gzip.compress(CLEAN.encode("utf-16")),
        gzip.compress(CLEAN.encode()[:33]) + gzip.compress(CLEAN.encode()[33:]) + b"\0\0",
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,,\n"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace("-2", "(2.00)"),
        CLEAN.rstrip() + "\x1a",
        "Rail plan, from 2024 to 2030\n\n" + CLEAN,
        "Rail plan,,,\n# a comment\n" + CLEAN + "% another\n",
        "# " + CLEAN,
        "sep=;\nFrom;TO;Cap;Cost (CHF)\nZürich;Bern;4;1,5\nBern;St. Gallen;1.200;-2\n",
        ',dst,src,cost,capacity\n0,Bern,Zürich,$1.50,4\n1,"St. Gallen", "Bern" ,\u22122,"1,200"\n',
        'FromNodeId ToNodeId capacity length\nZürich  Bern\t4 15e-1 # slow\nBern "St. Gallen" 1\'200 -2.0\n',
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content):
    content = content if isinstance(content, bytes) else content.encode()
    assert list(read(content)) == list(ig.read(Trickle(content))) == RAILS


def test_paths_and_text_files(tmp_path):
    (tmp_path / "rails").write_bytes(CLEAN.encode())
    assert list(ig.read(tmp_path / "rails")) == list(ig.read(str(tmp_path / "rails"))) == RAILS
    assert list(ig.read(io.StringIO("\ufeff" + CLEAN))) == RAILS


def test_a_code_page_is_named():
    with pytest.warns(UserWarning, match="Windows-1252; pass encoding=") as caught:
        assert list(ig.read(Trickle(CLEAN.encode("cp1252")))) == RAILS
    assert caught[0].filename == __file__
    assert pairs("Київ Львів".encode("cp1251"), encoding="cp1251") == [("Київ", "Львів")]


def test_labels_stay_what_they_are():
    assert pairs("from,to\n007,7\nNA,1.0\nnull,-0\n") == [("007", "7"), ("NA", "1.0"), ("null", "-0")]
    assert pairs('from,to\n"a,""b""\nc",5" disk\n') == [('a,"b"\nc', '5" disk')]
    assert pairs(f"1 {2**64}\n") == [("1", str(2**64))]
    assert read("-1 20\n").sources.dtype == np.int64


def test_numbers_stay_exact():
    edges = read(f"from,to,capacity,weight\na,b,inf,123456789012.123456\nb,c,{2**53 + 1},0.1\n")
    assert [edge[2:] for edge in edges] == [(math.inf, Decimal("123456789012.123456")), (2**53 + 1, 0.1)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c d\np q\n", [("c", "d"), ("p", "q")]),
        ("u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("a,b\nb,c\n", [("a", "b"), ("b", "c")]),
        ("app -> api\n", [("app", "api")]),
        ("source,target\nsource,target2\n", [("source", "target2")]),
        ("package,dependency\nnumpy,blas\n", [("numpy", "blas")]),
        ("to,from\n1,2\n", [(2, 1)]),
        ("# FromNodeId\tToNodeId\n1\t2\n3 4\n", [(1, 2), (3, 4)]),
        ("New York,Los Angeles\n", [("New York", "Los Angeles")]),
        ("from,to,time\n1,2,1700000000\n", [(1, 2)]),
        ("source,x\nx,target\nsource,target\n", [("source", "x"), ("x", "target"), ("source", "target")]),
        ("| source | target |\n|---|---|\n| a | b |\n", [("a", "b")]),
        ("| caller | callee |\n|:---|---:|\n| a | b |\n", [("a", "b")]),
        ("caller callee\n------ ------\na b\n", [("a", "b")]),
        ("source,target\n-,-\na,b\n", [("-", "-"), ("a", "b")]),
        ("3 3\n1 2\n2 3\n3 1\n", [(3, 3), (1, 2), (2, 3), (3, 1)]),
        ("US,NA\nNA,EU\n", [("US", "NA"), ("NA", "EU")]),
    ],
)
def test_clear_layouts_give_no_warning(text, expected):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pairs(text) == expected


@pytest.mark.parametrize(
    ("text", "guessed", "option", "settled"),
    [
        ("1 2 5\n", [(1, 2, 1, 1)], {"weight": 2}, [(1, 2, 1, 5)]),
        ("1 2 5\n", [(1, 2, 1, 1)], {"weight": False}, [(1, 2, 1, 1)]),
        ("a b 1,5\n", [("a", "b", 1, 1)], {"capacity": 2}, [("a", "b", 1.5, 1)]),
        ("source,sink,5\n", [("source", "sink", 1, 1)], {"capacity": 2}, [("source", "sink", 5, 1)]),
        ("1 2 9\n3 4 8\n", [(1, 2, 1, 1), (3, 4, 1, 1)], {"order_by": 2}, [(3, 4, 1, 1), (1, 2, 1, 1)]),
        ("from,to,km\na,b,7\n", [("a", "b", 1, 1)], {"weight": "KM"}, [("a", "b", 1, 7)]),
        ("x,y\na,b\n", [("x", "y", 1, 1), ("a", "b", 1, 1)], {"header": True}, [("a", "b", 1, 1)]),
        ("x,y\n1,2\n", [(1, 2, 1, 1)], {"header": False}, [("x", "y", 1, 1), ("1", "2", 1, 1)]),
        ("#a,b\nb,c\n", [("b", "c", 1, 1)], {"comment": "#"}, [("b", "c", 1, 1)]),
        ("from,to\n#a,b\nb,a\n", [("b", "a", 1, 1)], {"comment": ""}, [("#a", "b", 1, 1), ("b", "a", 1, 1)]),
        ("a,b;c\n", [("a,b", "c", 1, 1)], {"delimiter": ","}, [("a", "b;c", 1, 1)]),
    ],
)
def test_a_guess_names_the_option_that_settles_it(text, guessed, option, settled):
    with pytest.warns(UserWarning, match=f"{next(iter(option))}="):
        assert list(read(text)) == guessed
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert list(read(text, **option)) == settled


@pytest.mark.parametrize("text", ["", "from,to\n", "# nothing\n"])
def test_a_file_without_edges_is_pointed_out(text):
    with pytest.warns(UserWarning, match="no edges"):
        assert len(read(text)) == 0


def test_thousands_or_decimals():
    assert read("from;to;cost\na;b;1,234\n").weight.tolist() == [1.234]
    assert read("from,to,cost\na,b,1.234\n").weight.tolist() == [1.234]
    assert read("from;to;cost\na;b;1.234\n", decimal=",").weight.tolist() == [1234]
    assert read("from\tto\tcost\na\tb\t1.234\na\tb\t0,5\n").weight.tolist() == [1234, 0.5]


def test_rows_sort_by_time_and_ties_keep_their_order():
    text = "from,to,when\n1,1,2024-01-02\n2,2,2024-01-01T23:30-02:00\n3,3,2024-01-02 00:00\n4,4,2023-12-31\n"
    assert read(text, order_by="when").sources.tolist() == [4, 1, 3, 2]


def test_dimacs():
    flow = read("c costs\np min 3 2\nn 1 4\nn 3 -4\n\na 1 2 0 5 1\na 2 3 2 5 -1.5\n")
    assert (list(flow), flow.lower.tolist(), flow.demands) == ([(1, 2, 5, 1), (2, 3, 5, -1.5)], [0, 2], {1: -4, 3: 4})
    cut = read("p max 2 1\nn 2 t\nn 1 s\na 1 2 7\n")
    assert (list(cut), cut.source, cut.target) == ([(1, 2, 7, 1)], 1, 2)
    assert list(read("p sp 500000000 1\na 1 2 7\n")) == [(1, 2, 1, 7)]
    assert [read(f"p sp 2 1\n{node}\na 1 2 4\n").source for node in ("n 2", "n 2 s")] == [2, 2]
    unlimited = ["p min 2 1\na 1 2 0 -1 4\n", "p min 2 1\na 1 2 3 -1.0 4\n", "p max 2 1\na 1 2 -1\n"]
    assert [read(text).capacity[0] for text in unlimited] == [math.inf] * 3
    assert list(read("p min 2 1\na 1 2 x y z\n", capacity=False, weight=False, lower=False)) == [(1, 2, 1, 1)]
    assert read("p asn 2 1\nn 1\na 1 2 7\n").demands == {1: -1, 2: 1}


@pytest.mark.parametrize(
    ("kind", "body", "expected"),
    [
        ("coordinate real general", "% note\n2 3 2\n1 3 0.5\n2 1 0\n", [(1, 3, 0.5), (2, 1, 0)]),
        ("coordinate pattern symmetric", "2 2 2\n2 1\n2 2\n", [(2, 1, 1), (1, 2, 1), (2, 2, 1)]),
        ("coordinate integer skew-symmetric", "2 2 1\n2 1 3\n", [(2, 1, 3), (1, 2, -3)]),
        ("coordinate real general", "2 2 2\n2 1 +Infinity\n1 2 1.5D+01\n", [(1, 2, 15)]),
        ("array real general", "2 2\n0\ninf\n6\n0\n", [(1, 2, 6)]),
        ("array real general", "2 2\n0\n5\n6\n0\n", [(2, 1, 5), (1, 2, 6)]),
        ("array real symmetric", "2 2\n0\n5\n6\n", [(2, 1, 5), (1, 2, 5), (2, 2, 6)]),
        ("array real skew-symmetric", "3 3\n0\n0\n6\n", [(3, 2, 6), (2, 3, -6)]),
    ],
)
def test_matrix_market(kind, body, expected):
    assert [(u, v, weight) for u, v, _, weight in read(f"%%MatrixMarket matrix {kind}\n{body}")] == expected


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("coordinate real general\n2 2 3\n1 2 3\n2 1 3\n1 2 4\n", "the entry 1 2 comes twice"),
        ("coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3\n", "the entry 1 2 comes twice"),
        ("array real general\n2 2\ninf\n0\n6\ninf\n", "both zero and infinity"),
    ],
)
def test_matrices_that_programs_disagree_about(rest, message):
    with pytest.warns(UserWarning, match=message):
        read(f"%%MatrixMarket matrix {rest}")


def test_text_that_starts_like_a_binary_file():
    assert pairs("PAR1 LYS2\n") == [("PAR1", "LYS2")] and pairs("BZh9 b\n") == [("BZh9", "b")]


def test_a_file_that_wraps_another_is_read_through_its_own_read():
    class Shouting(io.BytesIO):
        def read(self, size):
            return super().read(size).upper()

    class Minimal(io.BufferedIOBase):
        read = io.BytesIO(b"A B\n").read

    with tempfile.SpooledTemporaryFile(mode="w+") as spooled:
        spooled.write("A B\n")
        spooled.seek(0)
        recoded = codecs.EncodedFile(io.BytesIO("A B\n".encode("cp500")), "utf-8", "cp500")
        for file in (spooled, recoded, Shouting(b"a b\n"), Minimal()):
            assert list(ig.read(file)) == [("A", "B", 1, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3\n", "line 2: expected 2 cells"),
        ("a b\nb c 5\n", "line 2: expected 2 cells"),
        ("from,to,cost\na,b,1,5\n", "line 2: expected 3 cells"),
        ("from,to,note\na,b,x\nb,c", "line 3: .* cut short"),
        ("from,to,cost\n\na,b,x\n", "line 3: the weight must be a number, got 'x'"),
        ("from,to,cost\na,b,\n", "line 2: the weight is missing"),
        ("from,to,cost\na,b,nan\n", "line 2: the weight must be a number"),
        ("from,to,cost\na,b,inf\n", "line 2: the weight must not be 'inf'"),
        ("from,to,cost\na,b,1e999999999\n", "line 2: .* beyond"),
        ("from,to,cap\na,b,-1\n", "line 2: the capacity must not be negative"),
        ("from,to\n,b\n", "line 2: the source is missing"),
        ('from,to\na,"b\nc,d\n', "line 2: a quote is never closed"),
        ('from,to\n"a"x,b\n', "line 2: text follows a closing quote"),
        ("from,to,cost,distance\na,b,1,2\n", "line 1: both 'cost' and 'distance' .* weight="),
        ("from;to;cost\na;b;1.234\n", "line 2: .* pass decimal="),
        ("from\tto\tcost\n" + "a\tb\t1.234\n" * 300 + "a\tb\t0,5\n", "line 302: .* pass decimal="),
        ("ü ö\n".encode() + "a b\nü ö\n".encode("cp1252"), "line 3: byte 0xfc is not utf-8"),
        ("p min 2 2\na 1 2 0 1 1\n", "line 2: the file ends after 1 of its 2 arcs"),
        ("p min 2 1\na 1 2 3 1 1\n", "line 2: the lower bound 3 exceeds the capacity 1"),
        ("p sp 2 1\na 1 3 1\n", "line 2: expected a vertex from 1 to 2"),
        ("p min 2 1\na 1 2 -3 -1 1\n", "line 2: the capacity must not be negative"),
        ("p sp 2 0\nn 1\nn 2\n", "line 3: a second source"),
        ('from,to\n"' + "a\n" * 1002 + '",b\n', "line 2: a quote is never closed"),
        ("p sp 2 0\na 1 2 1\n", "line 2: more arcs"),
        ("p edge 2 1\ne 1 2\n", "line 1: the problem must be"),
        ("p sp 99999999999999999999 1\n", "line 1: .* more than the limit"),
        ("%%MatrixMarket matrix array real general\n99999 99999\n", "line 2: .* more than the limit"),
        ("%%MatrixMarket matrix coordinate complex general\n", "line 1: entries must be real"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n", "line 3: the file ends after 1 of its 2"),
        (b"1 2\n" + b"x" * 2**21, "line 2: longer than the limit"),
        (b"1 2\n3\x004\n", "line 2: a NUL byte"),
        (gzip.compress(b"1 2\n" * 99)[:-3], "line 100: the gzip data is cut short"),
        (gzip.compress(b"1 2\n")[:-8] + bytes(8), "the gzip data is damaged"),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "line 3: .* only zeros"),
        ("%%MatrixMarket matrix coordinate pattern skew-symmetric\n", "line 1: a pattern has no signs"),
        (b"PK\x03\x04", "Excel"),
        (b"PAR1\x15\x04", "Parquet"),
        (bz2.compress(b"1 2\n", 1), "bzip2"),
        ('<?xml version="1.0"?>\n', "line 1: this looks like XML"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_broken_file_names_its_line(content, message):
    with pytest.raises(ig.FormatError, match=message):
        read(content)


def test_sizes_past_the_limits(tmp_path, monkeypatch):
    with pytest.raises(ig.FormatError, match="expands past the limit"):
        read(gzip.compress(b"# " + b" " * 2**19 + b"\n") * 20_000)
    monkeypatch.setattr(decoding, "MAX_BYTES", 100)
    (tmp_path / "large").write_bytes(b"1 2\n" * 26)
    for source in (tmp_path / "large", io.BytesIO(gzip.compress(b"1 2\n" * 26))):
        with pytest.raises(ig.FormatError, match="larger than the limit"):
            ig.read(source)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"weight": "price"}, ig.FormatError, "no column is named 'price' .* 'source', 'target'"),
        ({"weight": 4}, ig.FormatError, "past the last of 4 columns"),
        ({"weight": -1}, ValueError, "weight must be a position"),
        ({"source": False}, TypeError, "source must be"),
        ({"header": 0}, TypeError, "header must be"),
        ({"format": "xlsx"}, ValueError, "format must be one of"),
        ({"format": "dimacs"}, ig.FormatError, "line 1"),
        ({"encoding": "rot13"}, ValueError, "encoding must be"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        read(CLEAN, **options)


LABELS = st.text(st.characters(codec="utf-8", exclude_characters="\0\r\ufeff"), min_size=1)


@given(st.lists(st.tuples(LABELS, LABELS), max_size=5), st.sampled_from(",;\t|"), st.sampled_from(["utf-8", "utf-16"]))
def test_any_quoted_label_comes_back(edges, delimiter, encoding):
    edges = [*edges, ("a", "b")]
    rows = [delimiter.join('"' + label.replace('"', '""') + '"' for label in edge) for edge in [("from", "to"), *edges]]
    assert pairs("\n".join(rows).encode(encoding)) == edges


def test_quoted_cells_go_on_over_lines():
    assert pairs('from,to\n"a\n""\n","\nb"\n"#c\n#d",e\n') == [('a\n"\n', "\nb"), ("#c\n#d", "e")]
