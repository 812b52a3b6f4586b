"""Runs the examples of the manual and the docstrings, and the notebooks."""

import doctest
import inspect
import re
import shlex
from pathlib import Path

import incgraph as ig
import matplotlib
import nbformat
import pytest
from incgraph._cli import main
from matplotlib import pyplot
from nbclient import NotebookClient

matplotlib.use("agg")

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def from_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in text(page)], ids=lambda page: page.name)
def test_python_examples(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    pyplot.close("all")
    assert attempted and not failed


@pytest.mark.parametrize(
    ("command", "output"),
    [found for page in PAGES for found in re.findall(r"^\$ incgraph (.*)\n([^$`]*)", text(page), re.M)],
)
def test_command_examples(command, output, capsys):
    main(shlex.split(command))
    assert capsys.readouterr() == (output, "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, heading in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists()
        assert not heading or f"# {heading.replace('-', ' ')}\n" in text(target).lower()


# Jupyter's own libraries warn of their deprecations, and close sockets late.
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.ipynb")), ids=lambda path: path.name)
def test_notebooks(path):
    notebook = NotebookClient(nbformat.read(path, as_version=4), timeout=300).execute(cwd=path.parent)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("Warning" in output.get("text", "") for output in outputs)


def test_docstring_examples():
    public = [getattr(ig, name) for name in ig.__all__]
    public += [member for name, member in inspect.getmembers(ig.IncrementalGraph) if not name.startswith("_")]
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for thing in public:
        runner.run(parser.get_doctest(inspect.getdoc(thing) or "", {"ig": ig}, repr(thing), None, None))
    assert runner.tries > 30 and not runner.failures
