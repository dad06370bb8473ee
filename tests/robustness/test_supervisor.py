"""The command survives what ends a process: these tests crash, hang and kill real ones."""

import json
import os
import signal
import subprocess
import sys

import pytest
from mutations import site

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses fork, signals and /proc")

PRELUDE = """
import ctypes, os, signal, sys, time
from ifcrete.ifc_bridge import native_calls
from ifcrete.ifc_bridge.native_calls import Fatal, native_call
from ifcrete.plugin import cli, supervisor
crash = lambda: ctypes.string_at(0)
# Holds the interpreter's lock, as a library's endless loop may.
hang = lambda: ctypes.PyDLL(None).sleep(1000) or ctypes.PyDLL(None).sleep(1000)
"""


def started(work, *arguments, setup=""):
    """The command, with `work` as the body of what its worker does."""
    body = "".join(f"    {line}\n" for line in work.splitlines())
    script = f"{PRELUDE}{setup}\nrun = cli.run\ndef work():\n{body}cli.run = work\ncli.main()"
    command = [sys.executable, "-c", script, *map(str, arguments or ["check"])]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def ended(process):
    """The pipes close only when the worker and all its copies are gone too."""
    said, complaint = process.communicate(timeout=120)
    return process.returncode, said, complaint


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        ("crash()", "crashed (SIGSEGV)"),
        ("os.abort()", "crashed (SIGABRT)"),
        ("os.kill(os.getpid(), signal.SIGKILL)", "lack of memory"),
        ("os._exit(0)", "crashed (0)"),
        ("os._exit(1)", "crashed (1)"),
    ],
)
def test_a_worker_that_dies_gives_one_sentence_and_exit_2(work, cause):
    code, _, complaint = ended(started(work))
    assert (code, complaint.count("\n"), cause in complaint) == (2, 1, True)


def test_a_worker_that_ends_gives_its_own_code_and_output():
    assert ended(started("print('said'); sys.exit(1)")) == (1, "said\n", "")


@pytest.mark.parametrize("fault", ["crash()", "hang()"])
def test_only_the_call_at_fault_is_left_out(fault):
    work = f"""done = []
for n in range(4):
    try:
        with native_call(n, patience=1 if n % 2 == 0 else 0.002):
            n % 2 and {fault}
        done.append(n)
    except Fatal:
        pass
print(done)"""
    assert ended(started(work)) == (0, "[0, 2]\n", "")


def test_crashes_without_end_are_given_up():
    code, _, complaint = ended(started("with native_call(os.getpid()): crash()"))
    assert (code, "too many elements" in complaint) == (2, True)


@pytest.mark.parametrize(
    ("sent", "outcome"),
    [(signal.SIGINT, (130, "ifcrete: Interrupted.\n")), (signal.SIGTERM, (-15, None)), (signal.SIGKILL, (-9, ""))],
)
def test_no_worker_outlives_the_command(sent, outcome):
    process = started("with native_call(1):\n    os.fork() or print(flush=True)\n    hang()")
    process.stdout.readline()
    process.send_signal(sent)
    code, _, complaint = ended(process)
    assert code == outcome[0] and outcome[1] in (None, complaint)


def test_an_element_that_crashes_the_kernel_is_not_verified_and_the_rest_is_reviewed(tmp_path):
    model, beam, _, slab = site()
    work = """from ifcrete.ifc_bridge.reading.kernel import Kernel
start = Kernel._start
class Crashing:
    def __init__(self, *given):
        self.kernel = start(*given)
    def create_shape(self, product, *more):
        return crash() if product.is_a("IfcSlab") else self.kernel.create_shape(product, *more)
Kernel._start = lambda *given: Crashing(*given)
run()"""
    arguments = ("check", model.write(tmp_path / "site.ifc"), "--out", tmp_path, "--only", "cover")
    code, _, complaint = ended(started(work, *arguments))
    assert (code, complaint) == (1, "")
    results = {result["subject"]: result for result in json.loads((tmp_path / "results.json").read_bytes())["results"]}
    assert (results[beam]["status"], results[slab]["status"]) == ("fail", "not-verified")
    assert "kernel crashed" in results[slab]["message"]


def test_a_file_that_crashes_the_parser_is_refused_by_name(tmp_path):
    work = """import ifcopenshell, pathlib
from ifcrete.checks.errors import ReviewError
from ifcrete.ifc_bridge.reading.model_file import open_file
ifcopenshell.file.from_string = lambda text: crash()
try:
    open_file(pathlib.Path(sys.argv[2]))
except ReviewError as error:
    sys.exit(str(error))"""
    code, _, complaint = ended(started(work, "check", site()[0].write(tmp_path / "site.ifc")))
    assert code == 2 and "parser crashed on" in complaint and "site.ifc" in complaint


def test_without_fork_the_worker_is_started_anew_and_watched_alike(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys, time\n" + SLEEPING_WORKER, encoding="utf-8")
    spawning = "supervisor.FORKS = False"
    code, _, complaint = ended(started("pass", "check", "--out", setup=spawning))
    assert code == 2 and "--out" in complaint
    for victim in ("worker", "supervisor"):
        process = started("pass", setup=f"{spawning}; os.environ['PYTHONPATH'] = {str(tmp_path)!r}")
        worker = int(process.stdout.readline())
        os.kill(worker if victim == "worker" else process.pid, signal.SIGKILL)
        assert ended(process)[0] == (2 if victim == "worker" else -9)


SLEEPING_WORKER = """from ifcrete.plugin import cli
import os
cli.run = lambda: print(os.getpid(), flush=True) or time.sleep(1000)"""
