"""HiGHS as a process of its own: jobs come pickled on standard input, and answers go back.

HiGHS heeds no interrupt while it presolves or factorises, but a process can always be ended, and
takes its memory with it. This file runs as a script, so it imports nothing from lcbkit.
"""

import os
import pickle
import signal
import sys
import traceback
from contextlib import chdir
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

import highspy
import numpy as np


def load(job: dict[str, Any]) -> highspy.Highs:
    """HiGHS with the job's options and model. `matrix` is three arrays, column by column."""
    highs, lp = highspy.Highs(), highspy.HighsLp()
    for name, value in ({"output_flag": False} | job["options"]).items():
        highs.setOptionValue(name, value)
    for name, value in job["lp"].items():
        setattr(lp, f"{name}_", value)
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = job["matrix"]
    if job["integer"].any():
        lp.integrality_ = [highspy.HighsVarType(int(whole)) for whole in job["integer"]]
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses the model.")
    return highs


def written(highs: highspy.Highs, form: str) -> dict[str, Any]:
    """The model as text. On Windows HiGHS opens no path that is not ASCII, so it gets none."""
    with TemporaryDirectory() as folder, chdir(folder):
        file = Path(f"model.{form}")
        status = highs.writeModel(file.name)
        return {"status": status.name, "text": file.read_text("ascii") if file.exists() else ""}


def minima(highs: highspy.Highs, columns: Any, cases: list[Any]) -> dict[str, Any]:
    found = []
    for case in cases:
        costs, lower, upper = (np.full(len(columns), part, float) for part in case)
        highs.changeColsCost(len(columns), columns, costs)
        highs.changeColsBounds(len(columns), columns, lower, upper)
        highs.run()
        if (status := highs.getModelStatus().name) not in ("kOptimal", "kInfeasible"):
            return {"status": status}
        found.append(highs.getObjectiveValue() if status == "kOptimal" else np.inf)
    return {"status": "kOptimal", "minima": found}


def answer(job: dict[str, Any]) -> dict[str, Any]:
    try:
        highs = load(job)
    except ValueError:
        return {"status": "kModelError"}
    if "write" in job:
        return written(highs, job["write"])
    if "cases" in job:
        return minima(highs, job["columns"].astype(np.int32), job["cases"])
    highs.run()
    solution, info = highs.getSolution(), highs.getInfo()
    facts = {name: getattr(info, name) for name in dir(info) if not name.startswith("_")}
    return {
        "status": highs.getModelStatus().name,
        "feasible": info.primal_solution_status == highspy.kSolutionStatusFeasible,
        "objective": info.objective_function_value,
        "mip": bool(job["integer"].any()),
        "mip_bound": info.mip_dual_bound,
        "info": {name: value for name, value in facts.items() if isinstance(value, int | float)},
        "seconds": highs.getRunTime(),
        "values": np.array(solution.col_value),
        "duals": np.array(solution.row_dual),
    }


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller decides what Ctrl-C means
    answers, jobs = os.fdopen(os.dup(1), "wb"), SimpleQueue[dict[str, Any]]()
    os.dup2(2, 1)  # nothing that HiGHS prints may get among the answers

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        except EOFError:  # the caller has gone, perhaps in the middle of a solve
            pass
        except Exception:
            traceback.print_exc()
        os._exit(1)

    def say(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    Thread(target=listen, daemon=True).start()
    say(True)  # ready
    try:
        while True:
            say(answer(jobs.get()))
    except Exception:
        traceback.print_exc()
        os._exit(1)  # a plain exit would wait for the listener, which holds standard input


if __name__ == "__main__":
    main()
