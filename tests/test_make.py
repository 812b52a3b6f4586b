"""Makefiles, read as GNU make reads them. Warnings are errors here."""

import random
import re
import shutil
import subprocess

import incgraph as ig
import pytest
from inputs import pairs, read

MAKE = shutil.which("make")
NAMES = ["app", "a.o", "b.o", "src/c.c", "./d.h", ".//e", "lib-2.0", "x,v", "é", ".hidden", "f+", "g\\#1", "h$$"]
VARIABLES = ["A", "B", "OBJS", "my-list"]


class Writer:
    """Makefiles with every construct that bears on the edges."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def word(self, variables):
        if not variables or self.random.random() < 0.6:
            return self.pick(NAMES)
        name, inner = self.pick(variables), self.words(variables[:-1]).replace("\\#", "")
        calls = ["patsubst %.o,o/%.c,", "addprefix p/,", "addsuffix .x,", "filter %.o app,", "filter-out %.o,"]
        calls += ["subst .,_,", "sort ", "strip ", "notdir ", "basename ", "firstword ", "lastword "]
        return self.pick(
            [f"$({name})", f"${{{name}}}", f"$({name}:.o=.c)", f"$({name}:%=q%)", f"$({self.pick(calls)}{inner})"]
        )

    def words(self, variables=VARIABLES):
        return self.pick([" ", "  ", " \\\n  ", "\t"]).join(
            self.word(variables) for _ in range(self.random.randint(1, 3))
        )

    def assignment(self):
        at = self.random.randrange(len(VARIABLES))
        name, value = VARIABLES[at], self.words(VARIABLES[:at])
        operator, modifier = self.pick(["=", ":=", "::=", "+=", "?="]), self.pick(["", "", "", "export ", "override "])
        blank = self.pick(["", " "])
        return self.pick(
            [f"{modifier}{name}{blank}{operator}{blank}{value}"] * 3 + [f"define {name} {operator}\n{value}\nendef"]
        )

    def rule(self):
        targets, needs, number = self.words(), self.words(), self.random.randrange(100)
        line = self.pick(
            [
                f"{targets}: {needs}",
                f"{targets}:{needs}",
                f"{targets} : {needs} | {self.words()}",
                f"twice{number}::{needs}",
                f"s{number}.o t{number}.o: %.o: %.c inc/%.h {needs}",
                f"s{number}.o:%.o:%.c",
                f"lib.a(m.o n.o): {needs}",
                f"my\\ file: your\\ file {needs}",
                f".PHONY: {needs}",
            ]
        )
        return line + self.pick(["", "", "# why: not", " ; echo x: y", "\n\t@echo a: b \\\nc: d\n\n\tx=1 # z"])

    def statement(self, depth=0):
        kind = self.random.randrange(10)
        if kind == 0 and depth < 2:
            name = self.pick(VARIABLES)
            tests = [
                f"ifdef {name}",
                f"ifndef {name}",
                f"ifeq ($(firstword $({name})), app)",
                f"ifneq \"$({name})\" ''",
            ]
            middle = self.pick(["else", f"else {self.pick(tests)}"])
            return "\n".join([self.pick(tests), self.statement(depth + 1), middle, self.statement(depth + 1), "endif"])
        if kind == 1:
            asides = ["# a: b \\\nc: d", "app: export MODE = x: y", "a.o b.o: FLAGS += -g", "%.o: X := 1", "export A B"]
            return self.pick([*asides, "define HELP\nuse: it\ndefine IN\nendef\nx: y\nendef", "$(info a: b)"])
        return self.assignment() if kind < 5 else self.rule()

    def file(self):
        start = [f"{name} = {self.pick(NAMES)}" for name in VARIABLES]
        return "\n".join([*start, "first: last", *(self.statement() for _ in range(12))]) + "\n"


def edges_by_make(text):
    """From the database that make prints, in which a name keeps no backslash."""
    command = [MAKE, "--print-data-base", "--question", "--no-builtin-rules", "--file=-", "nothing"]
    done = subprocess.run(command, input=text.encode(), capture_output=True, env={"LC_ALL": "C"}, check=False)
    assert "No rule to make target 'nothing'" in done.stderr.decode(), done.stderr
    files = done.stdout.decode().partition("\n# Files\n")[2].partition("\n# files hash-table")[0]
    rules = re.findall(
        r"^([^#\t\n][^:\n]*)::?((?: [^=\n]*)?)$", files.replace("\\\n", "").replace(" file", "_file"), re.M
    )
    return {(target, need) for target, needs in rules for need in needs.split() if need != "|" and target != ".PHONY"}


def compare(seed):
    text = Writer(seed).file()
    found = {tuple(end.replace(" ", "_") for end in edge) for edge in pairs(text)}
    assert found == edges_by_make(text), text


@pytest.mark.skipif(not MAKE or "GNU Make 4" not in subprocess.getoutput("make --version"), reason="needs GNU make")
def test_generated_files_read_as_in_make():
    for seed in range(60):
        compare(seed)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b: c\n", ["ac", "bc"]),
        ("a b:c\n\ttouch a b\n", ["ac", "bc"]),
        ("a b &: c\n", ["ac", "bc"]),
        ("a: b .WAIT c\n", ["ab", "ac"]),
        (".RECIPEPREFIX = >\na: b\n> echo c: d\n", ["ab"]),
        ("X = b\nundefine X\nX ?= c\na: $X\n", ["ac"]),
        ("N = X\nX = b\na: $($N)\n", ["ab"]),
        ("export: include\ndefine: else\n", [("export", "include"), ("define", "else")]),
        ("V := $(shell date)\nifeq ($(V),)\nW = 1\nendif\na: b\n\techo $(V) $(W)\n", ["ab"]),
        ("app: numpy>=2 scipy\nlib: numpy==2\n", [("app", "numpy>=2"), ("app", "scipy"), ("lib", "numpy==2")]),
        ("db:5432: disk:1\n", [("db:5432", "disk:1")]),
        ("X = 1\n" * 300 + "a: b\n", ["ab"]),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_edges(text, expected):
    assert pairs(text) == [tuple(edge) for edge in expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%.o: %.c\n\tcc $<\n", "line 2: the rule for '%.o' is not applied"),
        (".c.o:\n\tcc $<\n", "line 2: the rule for '.c.o' is not applied"),
        ("-include rules.mk\n", "line 2: '-include' is not followed"),
        ("VPATH = src\n", "line 2: 'VPATH' is not followed"),
        ("c: $(OBJECTS)\n", "line 2: .* the variable 'OBJECTS'"),
        ("ifdef DEBUG\nc: d\nendif\n", "line 3: .* the variable 'DEBUG'"),
        ("X =\nifdef DEBUG\nX += d\nendif\nc: $(X)\n", "line 6: .* the variable 'DEBUG'"),
        ("c: *.h\n", r"line 2: the wildcard '\*.h'"),
        ("\tc: d\n", "line 2: .* skipped as a recipe"),
    ],
)
def test_what_lies_outside_the_file_is_named(text, message):
    with pytest.warns(UserWarning, match=message):
        assert pairs("a: b\n" + text)[0] == ("a", "b")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X = $(wildcard *.c)\nc: $(X)\n", "line 3: .* the function 'wildcard'"),
        ("$(eval c: d)\n", "line 2: .* the function 'eval'"),
        ("X != ls\nc: $X\n", "line 3: .* runs a shell"),
        ("ifeq ($(shell uname),Linux)\nc: d\nendif\n", "line 3: .* the function 'shell'"),
        ("X = $(X) d\nc: $(X)\n", "line 3: .* refers to itself"),
        ("c: $(X\n", "line 2: .* never closed"),
        (".SECONDEXPANSION:\nc: $$(X)\n", "line 3: .* .SECONDEXPANSION"),
        ("c.x: %.o: %.c\n", "line 2: 'c.x' does not match the pattern '%.o'"),
        ("X := " + "d" * 999 + "\n" + "X := $X$X\n" * 60 + "c: $X\n", "line 63: .* past the limit"),
        ("define X\nc: d\n", "line 2: this 'define' has no 'endef'"),
        ("ifdef X\n", "line 2: this conditional has no 'endif'"),
        ("endif\n", "line 2: 'endif' has no conditional"),
        ("b: c\nc d\n", "line 3: expected a rule"),
        ("    echo done\n", "line 2: expected a rule"),
        ("b: c \\\n", "cut short"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_told_is_refused(text, message):
    with pytest.raises(ig.FormatError, match=message):
        read("a: b\n" + text)
