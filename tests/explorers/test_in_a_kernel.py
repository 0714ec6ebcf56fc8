"""The hand-over in a real kernel. CI runs this with three versions of ipykernel, and with Qt."""

import time
from queue import Empty

import pytest
from jupyter_client.manager import start_new_kernel

pytestmark = pytest.mark.slow

START = """
import threading, time, lcbkit as lcb
bakery = lcb.example("bakery")
explorer = lcb.explore(bakery)
C, f = (explorer.controls.sliders[name].box for name in ("batch_size", "batch_cost"))

def objectives():
    return {f"{r.objective:.0f}" for r in [*explorer.results.values()][1:]}
"""


class Kernel:
    def __init__(self, client):
        self.client = client

    def cell(self, code):
        """What it prints."""
        said = []
        reply = self.client.execute_interactive(code, timeout=60, output_hook=said.append)
        assert reply["content"]["status"] == "ok", reply["content"]
        printed = (m["content"]["text"] for m in said if m["content"].get("name") == "stdout")
        return "".join(printed).strip()

    def send(self, kind, content, subshell=None):
        message = self.client.session.msg(kind, content)
        if subshell:
            message["header"]["subshell_id"] = subshell
        self.client.shell_channel.send(message)

    def hears(self, words):
        """Whether a widget comes to say them, with no further message to wake the kernel."""
        end = time.monotonic() + 30
        try:
            while words not in str(self.client.get_iopub_msg(timeout=end - time.monotonic())):
                pass
        except Empty:
            return False
        return True

    def subshell(self):
        features = self.client.kernel_info(reply=True)["content"].get("supported_features", ())
        if "kernel subshells" not in features:
            pytest.skip("This ipykernel has no subshells.")
        self.client.control_channel.send(self.client.session.msg("create_subshell_request", {}))
        return self.client.get_control_msg(timeout=60)["content"]["subshell_id"]

    def on(self, subshell, code):
        """Some versions route a widget's messages to the main shell, but none does so with code."""
        self.send("execute_request", {"code": code, "silent": False}, subshell)


@pytest.fixture
def kernel(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    manager, client = start_new_kernel()
    (kernel := Kernel(client)).cell(START)
    yield kernel
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def type_into(kernel, model_id, text, subshell=None):
    data = {"method": "update", "state": {"value": text}}
    kernel.send("comm_msg", {"comm_id": model_id, "data": data}, subshell)


def test_results_come_in_an_idle_kernel_and_in_a_cell_that_blocks_it(kernel):
    type_into(kernel, kernel.cell("print(C.model_id)"), "14")
    assert kernel.hears("MIP = DAG = LP = LP′ = 19.")
    poll = "C.value = 4\nwhile 'nan' in objectives(): time.sleep(0.02)\nprint(objectives())"
    assert kernel.cell(poll) == "{'28'}"


def test_results_come_under_a_guis_loop(kernel):
    pytest.importorskip("PyQt5")
    model_id = kernel.cell("print(C.model_id)")
    kernel.cell("%gui qt")
    time.sleep(1)  # for the kernel to enter that loop
    type_into(kernel, model_id, "14")
    assert kernel.hears("MIP = DAG = LP = LP′ = 19.")


@pytest.mark.parametrize("by", ["message", "code"])
def test_nothing_that_is_typed_on_a_subshell_while_a_cell_runs_is_lost(kernel, by):
    subshell, ids = kernel.subshell(), kernel.cell("print(C.model_id, f.model_id)").split()
    kernel.client.execute("print('running', flush=True); time.sleep(2)")
    assert kernel.hears("'text': 'running")
    for name, model_id, text in zip("Cf", ids, ("7", "99"), strict=True):
        if by == "message":
            type_into(kernel, model_id, text, subshell)
        else:
            kernel.on(subshell, f"{name}.value = {text}")
    assert kernel.hears("MIP = DAG = LP = LP′ = 206.")
    assert kernel.cell("print(C.value, f.value)") == "7.0 99.0"


def test_a_callback_on_a_subshell_that_sets_the_instance_returns_with_all_solved(kernel):
    subshell = kernel.subshell()
    kernel.on(
        subshell,
        "seen = set()\n"
        "for size in range(5, 17):\n"
        "    explorer.instance = bakery.replace(batch_size=size)\n"
        "    seen |= {objectives() == {f'{explorer.plan.cost:.0f}'}}\n"
        "print('seen', seen, threading.current_thread() is threading.main_thread(), flush=True)",
    )
    assert kernel.hears("seen {True} False")
