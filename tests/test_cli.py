import gzip
import json
import os
import subprocess
import sys

import pytest
from incgraph._cli import main

ROUTES = "from,to,capacity,cost\nplant,shop,4,10\nplant,depot,3,1\ndepot,shop,5,2\n"
DEMANDS = ["--demand", "plant=-4", "--demand", "shop=4"]
ENDS = ["--source", "plant", "--target", "shop"]
LOWER = "p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 3 1\na 1 2 2 3 5\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, content, *options):
        (tmp_path / "edges").write_text(content, encoding="utf-8")
        try:
            status = main([command, str(tmp_path / "edges"), *options])
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        return status, [json.loads(line) if "--json" in options else line for line in out.splitlines()], err

    return run


def start(*arguments):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-m", "incgraph", *arguments], text=True, **pipes)


def test_demo(capsys, engine):
    assert main(["demo", "--engine", engine]) == 0
    assert "ThresholdReached(edge=4" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "options", "expected"),
    [
        ("flow", DEMANDS, ["least cost: 19"]),
        ("maxflow", ENDS, ["greatest flow: 7"]),
        ("path", ENDS, ["shortest length: 3", "'plant' -> 'depot' -> 'shop'"]),
        ("matching", ["--witness"], ["greatest weight: 10", "edge 0: 'plant' -> 'shop': weight 10"]),
        ("cycles", ["--check"], ["3 edges, 3 vertices, no cycle"]),
        ("maxflow", [*ENDS, "--threshold", "7"], ["edge 2: ThresholdReached: value 7", "3 edges, threshold reached"]),
        ("flow", [*DEMANDS, "--threshold", "-1"], ["3 edges, threshold not reached"]),
        (
            "path",
            [*ENDS, "--epsilon", "0"],
            ["edge 0: Improved: value 10", "edge 2: Improved: value 3", "3 edges, value 3"],
        ),
    ],
)
def test_commands(run, engine, command, options, expected):
    assert run(command, ROUTES, "--engine", engine, "--quiet", *options) == (0, expected, "")


def test_a_dimacs_file_poses_its_own_problem(run):
    assert run("flow", LOWER)[1] == ["least cost: 11"]
    assert run("maxflow", "p max 2 1\nn 1 s\nn 2 t\na 1 2 6\n")[1] == ["greatest flow: 6"]
    assert run("flow", "p asn 4 3\nn 1\nn 2\na 1 3 1\na 1 4 5\na 2 3 2\n")[1:] == (["least cost: 7"], "")


def test_lower_bounds_under_a_goal(run, engine):
    lines = run("flow", LOWER, "--threshold", "5", "--engine", engine)[1]
    assert lines == [
        "edge 0: ThresholdReached: value 3",
        "edge 1: ThresholdLost: no longer met",
        "2 edges, threshold not reached",
    ]
    assert run("flow", LOWER, "--epsilon", "0", "--engine", engine)[1][-1] == "2 edges, value 11"
    backwards = LOWER.replace("1 2 2 3", "1 2 -2 3").replace("1 2 0 3", "1 2 0 9")
    assert run("flow", backwards, "--engine", engine)[1] == ["least cost: -5"]
    assert run("flow", backwards, "--epsilon", "0")[0] == 2


def test_shortage_and_surplus(run):
    options = [
        "--demand",
        "plant=-9",
        "--demand",
        "shop=4",
        "--surplus",
        "0",
        "--shortage",
        "99",
        "--shortage",
        "shop=5",
    ]
    assert run("flow", ROUTES, *options)[1] == ["least cost: 14", "shortage at 'shop': 1", "surplus at 'plant': 6"]
    assert run("flow", ROUTES, *options, "--json")[1][0]["shortage"] == [["shop", 1]]
    assert run("flow", ROUTES, *options, "--epsilon", "0")[1][-1] == "3 edges, value 14"
    assert run("flow", ROUTES, *options[:4], "--shortage", "5")[1][0].endswith("see --surplus")


def test_assign(run, engine):
    shifts = "from,to,cost\nann,early,4\nbob,early,1\n"
    assert run("assign", shifts)[:2] == (1, ["no solution: ('ann', 'bob') have too few targets among them"])
    best = ["least cost: 11", "unassigned: 'ann'", "edge 1: 'bob' -> 'early': weight 1"]
    assert run("assign", shifts, "--unassigned", "10", "--witness", "--engine", engine) == (0, best, "")
    events = ["edge 0: Worsened: value 4", "edge 1: Worsened: no solution", "2 edges, no solution"]
    assert run("assign", shifts, "--epsilon", "0") == (0, events, "")
    [found] = run("assign", "p asn 4 3\nn 1\nn 2\na 1 3 1\na 1 4 5\na 2 3 2\n", "--json")[1]
    assert found == {"event": "Assignment", "value": 7, "edges": [1, 2], "pairs": [[1, 4], [2, 3]], "unassigned": []}


def test_a_guess_names_its_flags(run):
    status, _, err = run("cycles", "x,y\na,b\n")
    assert status == 0 and err.startswith("incgraph: warning: line 1") and "--header or --no-header" in err


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("vertex;demand\nplant;-1,5\nshop;1,5\n", []),
        ("plant -1.5\nshop 1.5\n", ["--delimiter", ",", "--header"]),
        ("Plan for May\n\nx,Supply (t),node_id\n7,1.5,plant\n8,-1.5,shop\n", []),
        ("city,supply_t,demand_t\nplant,2,0.5\nshop,,1.5\n", []),
        (",demand\nplant,-1.5\nshop,1.5\n", []),
        ("# vertex supply\nplant 1.5\nshop -1.5\n", []),
        (
            "! in Köln\nvertex;demand\nplant;-1.500\nshop;1.500\n",
            ["--decimal-mark=.", "--comment=!", "--encoding=cp850"],
        ),
    ],
)
def test_demands_from_a_file(run, tmp_path, table, options):
    (tmp_path / "demands").write_bytes(table.encode("cp850"))
    note = f"incgraph: note: {tmp_path / 'demands'}: not read: 'x'\n" * ("x," in table)
    assert run("flow", ROUTES, "--demands", str(tmp_path / "demands"), *options) == (0, ["least cost: 4.5"], note)


def test_doubts_about_a_file_of_demands_name_it(run, tmp_path):
    for table, status, message in [
        ("city,tons\nplant,-1\nshop,1\n", 0, "demands: line 1: vertices are read from 'city' and amounts from 'tons'"),
        ("plant,-1\nplant,1\n", 2, "demands: the demand of 'plant' is given twice"),
        ("vertex,supply\nplant,\n", 2, "demands: line 2: the supply is missing"),
    ]:
        (tmp_path / "demands").write_text(table)
        outcome = run("flow", ROUTES, "--demands", str(tmp_path / "demands"))
        assert outcome[0] == status and message in outcome[2]


def test_a_command_reads_only_the_columns_that_it_needs(run):
    text = "cost,from,to,distance,capacity\n,plant,shop,?,3\n,shop,plant,?,3\n"
    assert run("cycles", text, "--check")[::2] == (1, "incgraph: note: not read: 'cost', 'distance', 'capacity'\n")
    assert run("maxflow", text, *ENDS, "--quiet") == (0, ["greatest flow: 3"], "")
    assert run("path", "from,to,cost,cap,lower\nplant,shop,2,,x\n", *ENDS)[1][0] == "shortest length: 2"
    assert "gives no capacity" in run("maxflow", "from,to,cost\nplant,shop,2\n", *ENDS)[2]
    assert run("cycles", "digraph { a -> b [weight=heavy]; c }", "--quiet")[1:] == (
        ["1 edge, 3 vertices, no cycle"],
        "",
    )


def test_directions_lists_and_totals(run):
    roads, back = "from,to,cost,type\na,b,2,undirected\n", ["--source", "b", "--target", "a", "--quiet"]
    status, _, err = run("path", roads, *back)
    assert status == 1 and "pass --undirected if all lead both ways, or --directed to" in err
    assert run("path", roads, *back, "--undirected") == (0, ["shortest length: 2", "'b' -> 'a'"], "")
    assert run("path", roads, *back, "--directed")[::2] == (1, "")
    tasks = 'from,to\nbuild,"test,docs"\ntest,build\n'
    assert "pass --split ',' for an edge with each" in run("cycles", tasks, "--check")[2]
    assert run("cycles", tasks, "--check", "--split", ",")[::2] == (1, "")
    summed = "from,to,cost\na,b,2\nb,c,3\nTotal,-,5\n"
    assert "pass --footer to leave it out, or --no-footer to" in run("matching", summed)[2]
    assert run("matching", summed, "--footer") == (0, ["greatest weight: 5"], "")
    assert "pass --lower 'min_flow', or --lower none" in run("flow", "from,to,min_flow\na,b,2\n")[2]


def test_large_costs(run):
    pairs = "from,to,cost\na,x,0.123456789\na,y,1e10\n"
    _, out, err = run("assign", pairs)
    assert out == ["least cost: 0.12345679"] and "pass --decimals 8 to settle it" in err
    assert run("assign", pairs, "--decimals", "9")[2].endswith("all would fit with --decimals 8\n")


@pytest.mark.parametrize("text", ["weight=3", "it's header=True", 'see surplus="x"', "math.inf"])
def test_a_users_text_is_never_rewritten(run, tmp_path, text):
    assert text in run("path", ROUTES, "--source", text, "--target", "shop")[2]
    assert text in run("flow", ROUTES, "--demands", text)[2]
    cell = '"' + text.replace('"', '""') + '"'
    assert text in run("matching", f"from,to,cost\na,b,{cell}\n")[2]
    assert text in run("cycles", f"from,to,{cell}\na,b,c\n")[2]
    assert text in run("assign", f"from,to\n{cell},b\nc,b\n")[1][0]
    (path := tmp_path / text.replace('"', "")).write_text("vertex,supply\nplant,\n")
    assert str(path) in run("flow", ROUTES, "--demands", str(path))[2]


def test_json(run):
    cycle = {"event": "CycleDetected", "edge": 1, "cycle": ["007", 7], "edges": [1, 0]}
    assert run("cycles", "7 007\n007 7\n", "--json", "--check") == (1, [cycle], "")
    unbounded = run(
        "maxflow", "a b inf\n", "--capacity", "2", "--source", "a", "--target", "b", "--threshold", "1", "--json"
    )
    assert unbounded[1] == [{"event": "ThresholdReached", "edge": 0, "value": "inf"}]
    [flow] = run("flow", ROUTES, *DEMANDS, "--json")[1]
    assert (flow["event"], flow["flow"], len(dict(flow["potentials"]))) == ("MinCostFlow", [1, 3, 3], 3)
    failed = run("path", ROUTES, "--source", "shop", "--target", "plant", "--json", "--quiet")
    assert failed == (1, [{"event": "InfeasibleError", "cut": ["shop"]}], "")


@pytest.mark.parametrize(
    ("command", "content", "options", "message"),
    [
        ("cycles", "a b\nc\n", [], "line 2"),
        ("cycles", "x,y\na,b\n,c\n", [], "line 3"),
        ("path", "from,to,capacity\na,b,1\n", ["--source", "a"], "needs --target"),
        ("cycles", "1\t2\t3\n", ["--delimiter", r"\t", "--order-by", "time"], "there is no header"),
        ("cycles", ROUTES, ["--engine", "fast"], "--engine"),
        ("path", "a b 3\n", ["--source", "a", "--target", "b"], "pass --weight 2, or --weight none"),
        ("path", "from,to,km\nx,y,\na,b,7\n", ["--source", "a", "--target", "b"], "pass --weight 'km'"),
        ("path", ROUTES, [], "needs --source"),
        ("path", ROUTES, ["--source", "plant", "--target", "shpo"], "'shpo'"),
        ("path", ROUTES, [*ENDS, "--threshold", "nan"], "nan"),
        ("path", ROUTES, [*ENDS, "--threshold", "1", "--epsilon", "1"], "not allowed with"),
        ("path", ROUTES, [*ENDS, "--weight", "km"], "no column is named 'km' for --weight:"),
        ("matching", "from;to;cost\na;b;1.234\n", [], "pass --decimal-mark '.'"),
        ("flow", ROUTES, ["--demand", "plant=-1"], "sum to zero"),
        ("flow", ROUTES, ["--demand", "plant"], "VERTEX=AMOUNT"),
        ("flow", ROUTES, ["--demands", "no-such-file"], "no-such-file: No such file"),
        ("maxflow", LOWER, ["--source", "1", "--target", "2"], "lower bounds"),
        ("flow", ROUTES, ["--demand", "plant=-1"], "with --surplus 0"),
        ("flow", ROUTES, [*DEMANDS, "--shortage", "shp=1"], "'shp', which has no demand"),
        ("flow", ROUTES, [*DEMANDS, "--surplus", "nan"], "surplus must not be nan"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, command, content, options, message):
    status, out, err = run(command, content, *options)
    assert (status, out, err.count("\n")) == (2, [], 1) and message in err


def test_a_pipe_reports_as_it_goes():
    with start("cycles", "-", "--json") as child:
        for lines, kind in [("a b\nb a\n", "CycleDetected"), ("", "SccMerged"), ("b c\nc a\n", "SccMerged")]:
            print(lines, end="", file=child.stdin, flush=True)
            assert json.loads(child.stdout.readline())["event"] == kind
        out, err = child.communicate("c d\nd a\nbroken\n", timeout=60)
    assert (child.returncode, json.loads(out)["edge"]) == (2, 5) and "line 7" in err


def test_a_closed_output_is_no_error():
    with start("cycles", "-") as child:
        child.stdout.close()
        print("a a", file=child.stdin)
        child.stdin.close()
        assert child.stderr.read() == ""


def converse(arguments, first, rest):
    """Sends the rest only after the first line of output, by when the format has been judged."""
    with start(*arguments) as child:
        print(first, end="", file=child.stdin, flush=True)
        child.stdout.readline()
        _, err = child.communicate(rest, timeout=60)
    return child.returncode, err


def test_what_comes_late_in_a_pipe_counts():
    path = ["path", "-", "--source", "a", "--target", "b", "--epsilon", "0"]
    status, err = converse(path, "from,to,km\na,b,\n", "a,b,70\n")
    assert status == 2 and "'km' could be the weight" in err
    assert "'Total', '-'" in converse(path, "from,to,cost\na,b,2\n", "b,c,3\nTotal,-,5\n")[1]
    assert "keeps its first numbers" in converse(path, "strict digraph { a -> b;\n", "a -> b [weight=2] }\n")[1]
    assert "--header" in converse(path, "a,b\n", "1,2\n" * 9)[1]
    assert converse(["cycles", "-"], "// made by a tool\ndigraph G\n{ a -> a;\n", "}\n") == (0, "")


def finish(tmp_path, content, prepare, *options):
    (tmp_path / "edges").write_bytes(content)
    command = [sys.executable, "-m", "incgraph", "cycles", tmp_path / "edges", *options]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=prepare, env=one_thread, check=False)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and limits on memory")
def test_only_a_cycle_fails_the_check(tmp_path):
    import resource

    doubtful = b"x,y\na,b\n"
    closed = finish(tmp_path, b"1 2\n", lambda: os.close(1), "--check")
    assert (closed.returncode, closed.stderr) == (0, "")
    mute = finish(tmp_path, doubtful, lambda: os.close(2), "--check", "--json")
    assert (mute.returncode, mute.stdout) == (0, "")
    assert finish(tmp_path, doubtful, lambda: os.dup2(os.open("/dev/full", os.O_WRONLY), 1), "--check").returncode == 2
    large = gzip.compress(b"1 2\n" * (60 << 18), 1)
    starved = finish(tmp_path, large, lambda: resource.setrlimit(resource.RLIMIT_AS, (350 << 20,) * 2), "--check")
    assert (starved.returncode, starved.stderr) == (2, "incgraph: error: there is not enough memory for this input\n")


def test_breaking_cycles(run):
    tangle = "c a\na b\nb c\na c\n"
    assert run("cycles", tangle, "--break") == (0, ["edge 0: 'c' -> 'a'", "4 edges, no cycle without this one"], "")
    found = {"event": "FeedbackEdge", "edge": 0, "source": "c", "target": "a"}
    assert run("cycles", tangle, "--break", "--check", "--json") == (1, [found], "")
    assert run("cycles", "a b\n", "--break", "--check") == (0, ["1 edge, no cycle"], "")
