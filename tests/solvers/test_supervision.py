"""Deadlines around library calls that cannot be interrupted."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from flint import fmpz

import bitretrieval as br
from bitretrieval._running import Run
from bitretrieval.solvers import supervision
from bitretrieval.solvers.outcome import Outcome


def endless():
    yield Outcome(None, 1)
    fmpz(2**1277 - 1).factor()  # A composite with no known factor.


def with_files():
    """It leaves one file where it works, and another where TMPDIR says."""
    Path("scratch").touch()
    names = [os.path.abspath("scratch"), tempfile.mkstemp()[1]]
    yield Outcome(None, 1, remark=json.dumps([os.getpid(), *names]))
    fmpz(2**1277 - 1).factor()


def noisy_then_broken():
    os.write(1, b"a message from a C library\n" * 10_000)
    yield Outcome(None, 1)
    raise ArithmeticError("the cause")


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    return started


@pytest.mark.parametrize("method", ["algebraic", "lattice"])
def test_the_time_limit_ends_an_endless_search_and_its_process(method, children):
    problem = br.ExactProblem(br.autocorrelation(br.random_signs(401, seed=0)))
    assert br.solve(problem, method, time_limit=1).status == "gave_up"
    assert [child.poll() is not None for child in children] == [True]


def test_ctrl_c_ends_the_child(children):
    class Interrupted(Run):
        def report(self, done):
            if done:
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        supervision.supervise(endless, (), Interrupted(time_limit=60), brief=False)
    assert children[0].poll() is not None


def test_a_failure_in_the_child_is_raised_with_its_cause():
    with pytest.raises(RuntimeError, match="ArithmeticError: the cause"):
        supervision.supervise(noisy_then_broken, (), Run(time_limit=60), brief=False)


def test_a_child_that_is_killed_gives_up_in_a_sentence(children):
    class Killing(Run):
        def report(self, done):
            if done:
                children[0].kill()

    outcome = supervision.supervise(endless, (), Killing(time_limit=60), brief=False)
    assert (outcome.work, outcome.exhausted, outcome.proved_infeasible) == (1, True, False)
    assert outcome.remark.startswith("Its process was killed")


def test_it_works_off_the_main_thread():
    problem, results = br.ExactProblem(br.autocorrelation(br.legendre(73))), []
    thread = threading.Thread(target=lambda: results.append(br.solve(problem, "lattice")))
    thread.start()
    thread.join()
    assert results[0].status == "solved"


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import bitretrieval as br\n"
        "problem = br.ExactProblem(br.autocorrelation(br.random_signs(53, seed=0)))\n"
        "print(br.solve(problem, 'algebraic').status)\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=100)
    assert (done.stdout, done.stderr) == ("solved\n", "")


OUT_OF_REACH = (
    "import bitretrieval as br\n"
    "problem = br.ExactProblem(br.autocorrelation(br.random_signs(401, seed=0)))\n"
)


def wait_for_a_busy_child(pid):
    """Half a second of CPU takes the child past its imports, and into FLINT."""
    deadline = time.monotonic() + 100
    while time.monotonic() < deadline:
        for child in psutil.Process(pid).children(recursive=True):
            if child.cpu_times().user > 0.5:
                return child
        time.sleep(0.05)
    raise AssertionError("the solver started no process")


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize("whole_group", [False, True], ids=["kill -INT", "terminal"])
def test_ctrl_c_stops_a_script(tmp_path, whole_group):
    script = tmp_path / "script.py"
    script.write_text(f"{OUT_OF_REACH}br.solve(problem, 'algebraic', time_limit=200)\n")
    command = [sys.executable, script]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as parent:
        child = wait_for_a_busy_child(parent.pid)
        (os.killpg if whole_group else os.kill)(parent.pid, signal.SIGINT)
        errors = parent.communicate(timeout=100)[1].decode()
    assert errors.count("Traceback") == 1
    assert errors.strip().endswith("KeyboardInterrupt")
    assert not child.is_running()


WITH_FILES = f"""
import sys; sys.path.append({str(Path(__file__).parent)!r})
from test_supervision import Run, with_files, supervision
for outcome in supervision._in_child(with_files, (), Run(time_limit=200)):
    if outcome.remark:
        print(outcome.remark, flush=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere an orphan waits for its deadline")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_no_process_outlives_a_script_and_no_file_an_interrupted_one(name, tmp_path):
    command, env = [sys.executable, "-c", WITH_FILES], os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as script:
        pid, *files = json.loads(script.stdout.readline())
        assert all(map(os.path.exists, files))
        solver = psutil.Process(pid)
        assert (solver.ppid(), solver.children()) == (script.pid, [])
        script.send_signal(getattr(signal, name))
    wait_until_ended(solver)
    assert name == "SIGKILL" or not list(tmp_path.iterdir())


KILLED_AT_THE_START = f"""
import os, sys; sys.path.append({str(Path(__file__).parent)!r})
from test_supervision import Run, endless, subprocess, supervision
def die(child, _):
    print(child.pid, flush=True)
    os.kill(os.getpid(), 9)
subprocess.Popen.wait = die
supervision.supervise(endless, (), Run(time_limit=200), brief=False)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere an orphan waits for its deadline")
def test_no_process_outlives_a_script_that_is_killed_while_it_starts(tmp_path):
    command, env = (
        [sys.executable, "-c", KILLED_AT_THE_START],
        os.environ | {"TMPDIR": str(tmp_path)},
    )
    pid = int(subprocess.run(command, stdout=subprocess.PIPE, env=env).stdout)
    with contextlib.suppress(psutil.NoSuchProcess):
        wait_until_ended(psutil.Process(pid))


def wait_until_ended(process):
    deadline = time.monotonic() + 100
    with contextlib.suppress(psutil.NoSuchProcess):
        while process.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.02)


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="reads the open files")
def test_the_file_of_flints_own_sieve_goes_with_a_timeout():
    seen = set()

    class UntilItSieves(Run):
        expired = property(lambda _: bool(seen))

        def report(self, done):
            for child in psutil.Process().children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    seen.update(file.path for file in child.open_files() if "siqs" in file.path)

    supervision.supervise(factoring, (), UntilItSieves(time_limit=200), brief=False)
    assert seen
    assert not any(map(os.path.exists, seen))


def factoring():
    yield Outcome(None, 1)
    fmpz((2**107 - 1) * (2**127 - 1)).factor()


@pytest.mark.skipif(os.name != "posix", reason="sends SIGTERM")
def test_sigterm_stops_the_command_and_its_solver(tmp_path):
    np.save(tmp_path / "lags.npy", br.autocorrelation(br.random_signs(401, seed=0)))
    command = [sys.executable, "-m", "bitretrieval", "solve", tmp_path / "lags.npy"]
    with subprocess.Popen([*command, "--method", "lattice"], stderr=subprocess.PIPE) as parent:
        child = wait_for_a_busy_child(parent.pid)
        parent.terminate()
        assert parent.communicate(timeout=100)[1].endswith(b"terminated\n")
    assert parent.returncode == 143
    assert not child.is_running()


def test_a_jupyter_kernel_keeps_the_limit_and_survives_an_interrupt():
    pytest.importorskip("ipykernel")
    from jupyter_client.manager import start_new_kernel

    manager, client = start_new_kernel(kernel_name="python3")
    try:
        # By default a kernel aborts whatever request arrives just after an error.
        slow = f"{OUT_OF_REACH}br.solve(problem, 'lattice', time_limit=200)"
        client.execute(slow, stop_on_error=False)
        child = wait_for_a_busy_child(manager.provisioner.pid)
        manager.interrupt_kernel()
        while (reply := client.get_shell_msg(timeout=100))["msg_type"] != "execute_reply":
            continue  # A slow start leaves spare answers to the handshake.
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        assert not child.is_running()

        limited = "assert br.solve(problem, 'algebraic', time_limit=1).status == 'gave_up'"
        assert client.execute(limited, reply=True, timeout=100)["content"]["status"] == "ok"
        assert psutil.Process(manager.provisioner.pid).children() == []
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
