"""The commands `solve`, `generate` and `book`, as a user types them."""

import argparse
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval import cli

ROOT = Path(__file__).parents[2]


def lags_of(signs):
    return [int(np.dot(signs, np.roll(signs, k))) for k in range(len(signs))]


def test_the_hadamard_instance_through_a_real_pipe():
    lags = [43] + [-1] * 42
    command = [sys.executable, "-m", "bitretrieval", "solve", "-"]
    done = subprocess.run(command, input="\n".join(map(str, lags)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert lags_of([int(sign) for sign in done.stdout.split()]) == lags


def test_starting_loads_no_heavy_library():
    code = "import sys, bitretrieval.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "numba", "scipy", "pandas", "flint"} & set(loaded)


@pytest.mark.parametrize(
    "family",
    ["", "--delta 0.2", "--average-case", "--hardness 0.7", "--mu 1", "--symmetric", "--hadamard"],
)
@pytest.mark.parametrize(
    ("flag", "kind"), [("", "exact"), ("--noisy", "noisy"), ("--eta 0.1", "fixed-precision")]
)
def test_solve_reads_what_generate_writes(shell, family, flag, kind):
    _, text, _ = shell(f"generate 19 {family} {flag} --seed 3 --with-solution")
    problem = br.read_problem(io.StringIO(text))
    assert problem.accepts(json.loads(text)["signs"])
    for repeated in ("", flag):
        code, out, _ = shell(f"solve - --json {repeated}", text)
        report = json.loads(out)
        assert (code, report["status"], report["kind"]) == (0, "solved", kind)
        assert problem.accepts(report["signs"])


def test_generate_draws_the_family_asked_for(shell):
    def signs(flags):
        return np.array(json.loads(shell(f"generate 101 --with-solution {flags}")[1])["signs"])

    assert (signs("--delta 1") == -1).all()
    assert br.hardness(signs("--hardness 0.4")) == pytest.approx(0.4, abs=0.005)
    assert br.hardness(signs("--average-case")) == pytest.approx(0.565, abs=0.02)
    assert (signs("--mu 0.9") == -1).sum() == 10
    assert (signs("--symmetric")[1:] == signs("--symmetric")[:0:-1]).all()
    assert set(lags_of(signs("--hadamard"))) == {101, 1, -3}
    assert (signs("--seed 1") != signs("--seed 2")).any()
    assert "signs" not in shell("generate 5")[1]


@pytest.mark.parametrize(
    ("flags", "status"),
    [("--method exhaustive", "infeasible"), ("--option max_iterations=1e3", "gave_up")],
)
def test_no_solution_exits_1(shell, flags, status):
    code, out, _ = shell(f"solve - --json {flags}", "16" + " 0" * 15)
    assert (code, json.loads(out)["status"], json.loads(out)["signs"]) == (1, status, None)
    assert shell(f"solve - {flags}", "16" + " 0" * 15)[:2] == (1, "")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "required: COMMAND"),
        ("solve absent.txt", "absent.txt: No such file"),
        ("solve . ", "error: .:"),
        ("solve - --noisy", "its data are exact; leave out --noisy"),
        ("solve - --eta 0.1", "its data are exact; leave out --eta"),
        ("solve - --noisy --eta 1", "not allowed with"),
        ("solve - --eta nan", "eta must"),
        ("solve - --method magic", "choose from auto, rrr"),
        ("solve - --option beta=.5 --option beta=2.5", "beta must"),
        ("solve - --option beta", "NAME=VALUE"),
        ("solve - --option seed=1", "not an option of a method"),
        ("solve - --option gamma=1", "it takes beta"),
        ("solve - --length 9", "equal the length N = 9"),
        ("solve - --length 0", "length must"),
        ("solve - --length 2000000", "at most 1,000,000"),
        ("solve - --seed -1", "seed must"),
        ("solve - --time-limit -1", "time_limit must"),
        ("solve - --workers 0", "workers must"),
        ("generate 0", "at least 1"),
        ("generate 10000000000", "at most 1,000,000"),
        ("generate 100000 --hardness 0.5", "needs N ≤"),
        ("generate 20 --hadamard", "no Hadamard construction"),
        ("generate 20 --out .", "not a regular file"),
        ("generate 20 --out absent/x.json", "x.json: No such file"),
        ("reproduce --workers 1 --scheduler x", "not allowed with"),
    ],
)
def test_bad_input_exits_2_with_one_message(shell, command, cause):
    code, out, err = shell(command, shell("generate 7")[1])
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("flags", "verdict", "n", "remark"),
    [
        ("--eta 2 --method exhaustive", "Verified", 12, "--length 23"),
        ("--eta 0.05 --method exhaustive", "Verified", 23, "the data have no solution"),
        ("--eta 0.05 --option max_iterations=1", "Gave up", 23, "the data have no solution"),
    ],
)
def test_every_verdict_names_the_reading_and_its_rivals(shell, flags, verdict, n, remark):
    # Half of a flat spectrum of length 23 is nearly a whole one of length 12.
    signs = br.legendre(23)
    half = " ".join(map(str, np.abs(np.fft.rfft(signs)) ** 2 / 23))
    (line,) = shell(f"solve - {flags}", half)[2].splitlines()
    report = json.loads(shell(f"solve - {flags} --json", half)[1])
    assert (report["n"], report["values_read"]) == (n, 12)
    assert all(part in line for part in [verdict, remark, report["reading"], *report["remarks"]])
    code, out, err = shell("solve - --eta 0.01 --length 23 --method exhaustive", half)
    assert (code, "also valid" in err) == (0, False)
    assert lags_of([int(sign) for sign in out.split()]) == lags_of(signs)


def test_generate_replaces_a_file_only_when_asked(shell):
    Path("mine").write_text("precious")
    assert shell("generate 9 --out mine")[0] == 2
    assert Path("mine").read_text() == "precious"
    assert shell("generate 9 --out mine --force")[0] == 0
    assert Path("mine").read_text() == shell("generate 9")[1]


def test_a_copy_of_the_book_keeps_every_edit(shell):
    assert shell("book copy --no-build")[0] == 0
    page, contents = Path("copy/book/rrr.ipynb"), Path("copy/_toc.yml")
    assert page.read_bytes() == (ROOT / "book/rrr.ipynb").read_bytes()
    page.write_text("edited")
    contents.write_text(re.sub(r".*book/facets\n", "", contents.read_text("utf-8")), "utf-8")
    for name in ("facets.ipynb", "noise.ipynb"):
        Path("copy/book", name).unlink()
    assert shell("book copy --no-build")[0] == 0
    assert page.read_text() == "edited"
    assert not Path("copy/book/facets.ipynb").exists()
    assert Path("copy/book/noise.ipynb").exists()


@pytest.mark.parametrize("name", ["_config.yml", "_toc.yml"])
def test_the_book_stays_out_of_another_project(shell, name):
    Path(name).write_text("theirs")
    assert shell("book . --no-build")[0] == 2
    assert list(Path().iterdir()) == [Path(name)]


def test_the_manual_names_every_flag():
    pages = [ROOT / f"book/reference/{name}.md" for name in ("command-line", "course")]
    manual = "\n".join(page.read_text("utf-8") for page in pages)
    (commands,) = [
        each for each in cli.build_parser()._actions if type(each) is argparse._SubParsersAction
    ]
    for name, command in commands.choices.items():
        section = manual.split(f"\n## {name}\n")[1].split("\n## ")[0]
        flags = {flag for action in command._actions for flag in action.option_strings}
        assert set(re.findall(r"(?:^\| |`, )`(--[a-z-]+)", section, re.M)) == flags - {
            "-h",
            "--help",
        }
