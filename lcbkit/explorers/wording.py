"""What the main explorer says."""

import re
from collections.abc import Collection, Iterable, Mapping
from inspect import signature

from ..algorithms.methods import title
from ..base.text import count, number
from ..comparison import Result
from ..instance import Instance
from ..plan import Plan

NO_VALUE = {
    "unsolved": "not solved yet",
    "time limit": "out of time",
    "not exact": "not exact here",
}
STOPPED = "Stopped. Press “Solve the LPs” to go on."


def with_labels(text: str, labels: Mapping[str, str]) -> str:
    """Call each field by its control's label.

    >>> with_labels("batch_size is 0.", {"batch_size": "Batch size C"})
    'Batch size C is 0.'
    """
    return re.sub(r"\w+", lambda word: labels.get(word[0], word[0]), text)


def objective(result: Result, due: Collection[str]) -> float | str:
    """Its value, or a few words on why there is none."""
    if result.status == "optimal":
        return result.objective
    return "pending…" if result.method in due else NO_VALUE.get(result.status, result.status)


def summary(plan: Plan, results: Iterable[Result], due: Collection[str]) -> str:
    batches = count(plan.batches.sum(), "batch", "batches")
    cost, intervals = number(plan.cost), count(len(plan.intervals), "interval")
    sentences = [f"Optimal cost {cost}: {batches} in {intervals}."]
    solved = [result for result in results if result.status == "optimal"]
    gaps = {result.method: plan.cost - result.objective for result in solved}
    relaxation_gap, close = gaps.pop("relaxation", None), 1e-6 * max(1, abs(plan.cost))
    if agree := [title(method) for method, gap in gaps.items() if abs(gap) <= close]:
        sentences.append(f"{' = '.join(agree)} = {cost}.")
    if relaxation_gap is not None:
        short = f"falls {number(round(relaxation_gap, 2) or relaxation_gap)} short"
        sentences.append(f"The relaxation {short if relaxation_gap > close else 'is tight here'}.")
    if fractional := [title(result.method) for result in solved if result.fractional_vertex]:
        sentences.append(f"{' and '.join(fractional)} stopped at a fractional vertex.")
    if "lp" in due or "lp_prime" in due:
        sentences.append("The LPs are pending.")
    return " ".join(sentences)


def solving(methods: Iterable[str], done: int, total: int) -> str:
    names = " and ".join(map(title, methods))
    return f"Solving {done + 1} of {total}: {names}, for up to a minute."


def forced(best: Plan, arc: tuple[int, int], plan: Plan) -> str:
    extra = round(plan.cost - best.cost, 6)
    verdict = f"{number(extra)} more than the optimum" if extra else "which is still optimal"
    return (
        f"Forced through [{arc[0] + 1}, {arc[1]}], the best path costs {number(plan.cost)}, "
        f"{verdict}. Click that arc again to set the path free."
    )


def as_python(instance: Instance) -> str:
    """The call that makes the instance."""
    defaults = signature(Instance).parameters
    given = {k: v for k, v in instance.to_dict().items() if v != defaults[k].default}
    return "\n".join(["lcb.Instance(", *(f"    {k}={v!r}," for k, v in given.items()), ")"])
