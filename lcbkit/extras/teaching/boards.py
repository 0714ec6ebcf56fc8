"""The lecture's formulas: the paper's rows, each beside the same rows in an instance's numbers."""

from collections.abc import Callable

import numpy as np

from ...base.text import digits
from ...explorers.panel import Panel
from ...formulations.intervals import Block
from ...instance import Instance
from .board import Adapted, Board, aligned, formula, line, table
from .board import Noted as Noted
from .figures import draw_class, draw_interval
from .rows import arc, clearest_class, clearest_interval, periods_shown, sides, total, with_merges

FULL_BATCHES = r"\sum_{j=\alpha}^{t} y_j"
ALL_BATCHES = r"\sum_{j=\alpha}^{t} (y_j + \varepsilon_j)"
ENDED = r"\sum_{\beta \in T, \, \beta < t}"
RUNNING = r"\sum_{\beta \in T, \, \beta \geq t}"
Z = r"z_{\alpha-1,\beta}"
CLASS = (
    r"$T$ has the ends $\beta$ with start $\alpha$ and remainder $r$; the last is $\gamma$. "
    r"And $d_{\alpha t} = d_\alpha + \cdots + d_t$."
)


def _batches(end: str, with_remainder: bool) -> str:
    """How many batches the demand from α to `end` needs: full ones, or all."""
    demand = rf"d_{{\alpha {end}}}" if with_remainder else rf"d_{{\alpha {end}}} - r"
    return rf"\left\lceil \frac{{{demand}}}{{C}} \right\rceil"


def _merged_row(with_remainder: bool) -> tuple[str, str, str]:
    """(7) or (8): its left side, what the ended intervals ask, and what the others do."""
    by_end, by_t = (_batches(end, with_remainder) for end in (r"\beta", "t"))
    left = ALL_BATCHES if with_remainder else FULL_BATCHES
    return left, f"{ENDED} {by_end} {Z}", f"{by_t} {RUNNING} {Z}"


def _in_numbers(instance: Instance, block: Block, with_remainder: bool) -> str:
    return aligned([sides(instance, block, t, with_remainder) for t in periods_shown(block)])


def _interval(block: Block) -> str:
    return f"$[{block.alpha}, {block.gamma}]$"


def _facts(instance: Instance, block: Block) -> str:
    return f"$C = {digits(instance.C)}$ and $r = {digits(block.remainder)}$"


def _net(instance: Instance) -> list[str]:
    if np.array_equal(instance.units.net_demand, instance.demand):
        return []
    return [line("The demands here are net: what has to be made, given the stock.", "note")]


def _why_another(given: Instance, taken: Instance) -> str:
    if taken == given:
        return ""
    if taken.n != given.n:
        return "One period has nothing to merge, so this screen takes the bakery's five."
    own, other = digits(given.C), digits(taken.C)
    return f"Merging is hard to see at C = {own}, so this screen starts from C = {other}."


def adapted(
    show: Callable[[Instance], Panel], *, merges: bool = False, solves: bool = False
) -> Adapted:
    """For a screen: the explorer `show`, on an instance that suits it. A note says what differs.

    With `merges`, it has intervals to merge. With `solves`, the paper's LPs can solve it as
    printed: it never pays to make a unit and keep it to the end. A screen that opens with this
    picture takes that instance for its words and its second picture too.
    """

    def choose(given: Instance) -> tuple[Instance, str]:
        taken = with_merges(given) if merges else given
        note = _why_another(given, taken)
        if solves and (lift := -taken.e.min()) > 0:
            taken = taken.replace(unit_cost=taken.unit_cost + lift)
            note += f" This LP takes no negative costs, so here a unit costs {digits(lift)} more."
        return taken, note.strip()

    return Adapted(show, choose)


def _notes(given: Instance, instance: Instance, block: Block) -> list[str]:
    """Where the numbers are not simply those of the `given` instance, or not all of them."""
    notes = [] if instance == given else [_why_another(given, instance)]
    if (shown := periods_shown(block)) != list(block.periods):
        notes.append(f"The rows shown are those of $t = {', '.join(map(str, shown))}$.")
    return _net(instance) + [line(note, "note") for note in notes]


def mip(instance: Instance) -> Board:
    """The model (LCB)."""
    n, demand = instance.n, instance.units.net_demand
    shown = list(range(1, n + 1)) if n <= 3 else [1, 2, n]

    def cost(t: int) -> str:
        prices = {"s": instance.holding_cost, "x": instance.unit_cost, "y": instance.batch_cost}
        terms = [rf"{digits(p[t - 1])} \, {name}_{{{t}}}" for name, p in prices.items() if p[t - 1]]
        return f"({' + '.join(terms).replace('+ -', '- ') or 0})"

    def balance(t: int) -> list[str]:
        before = f"s_{{{t - 1}}} + " if t > 1 else ""
        after = f" + s_{{{t}}}" if t < n else ""
        return [f"{before}x_{{{t}}}", f"= {digits(demand[t - 1])}{after}"]

    def capacity(t: int) -> list[str]:
        most = rf"{digits(instance.C)} \, y_{{{t}}}" if t > instance.lead_time else "0"
        return [f"x_{{{t}}}", rf"\leq {most}"]

    def listed(rows: list[list[str]]) -> str:
        if len(rows) < n:
            rows = [*rows[:-1], ["", r"\cdots"], rows[-1]]
        return aligned(rows)

    rows = table(
        ["", r"For $t = 1, \ldots, n$", "In our numbers"],
        [
            line("Cost", "label"),
            formula(r"\min \sum_{t=1}^{n} (h_t s_t + p_t x_t + f_t y_t)"),
            formula(r"\min \; " + total([cost(t) for t in range(1, n + 1)], 2)),
        ],
        [
            line("Stock", "label"),
            formula("s_{t-1} + x_t = d_t + s_t") + formula("s_0 = s_n = 0"),
            listed([balance(t) for t in shown]),
        ],
        [
            line("Batches", "label"),
            formula(r"x_t \leq C y_t") + formula(r"x_t, s_t \geq 0, \quad y_t \in \mathbb{Z}_+"),
            listed([capacity(t) for t in shown]),
        ],
    )
    key = "Period $t$ makes $x_t$ in $y_t$ batches of size $C$, meets $d_t$, and keeps $s_t$."
    prices = "It pays $h_t$ for a unit kept, $p_t$ for a unit made, and $f_t$ for a batch."
    return Board([rows, line(key), line(prices), *_net(instance)])


def one_interval(instance: Instance) -> Board:
    """The rows (1)–(2) of a block of LP."""
    block, rows = clearest_interval(instance), []
    for label, left, with_remainder in (("(1)", FULL_BATCHES, False), ("(2)", ALL_BATCHES, True)):
        row = formula(rf"{left} \geq {_batches('t', with_remainder)} {Z}")
        rows.append([line(label, "label"), row, _in_numbers(instance, block, with_remainder)])
    general = r"For $[\alpha, \beta]$ and $t = \alpha, \ldots, \beta$"
    headings = ["", general, f"For {_interval(block)}, with {_facts(instance, block)}"]
    keys = [
        r"$d_{\alpha t} = d_\alpha + \cdots + d_t$ is due by $t$, "
        r"and $r = d_{\alpha \beta} \bmod C$ is the remainder.",
        r"Period $j$ makes $y_j$ full batches, and the remainder if $\varepsilon_j = 1$.",
        f"The path takes this interval's arc if ${Z} = 1$.",
    ]
    parts = [table(headings, *rows), *map(line, keys), *_notes(instance, instance, block)]
    return Board(parts, draw_interval(instance, block))


def two_intervals(given: Instance, *, added: bool = False) -> Board:
    """The rows (1) of two intervals of one class, side by side. With `added`, also their sum."""
    instance, shared = clearest_class(given)
    pair = shared._replace(ends=shared.ends[-2:])
    (short, long), shown = pair.apart(), periods_shown(pair)

    def column(block: Block) -> list[list[str]]:
        rows = []
        for t in shown:
            left, right = sides(instance, block, t)
            if t <= block.gamma:
                rows.append([left, right])
            elif added:
                rows.append([left, rf"{right} \; \ast"])
            else:
                rows.append([rf"\phantom{{{left}}}", rf"\phantom{{{right}}}"])
        return rows

    headings = [f"Rows (1) of {_interval(short)}", f"Rows (1) of {_interval(long)}"]
    numbered = [[f"t = {t}:", "", *row] for t, row in zip(shown, column(short), strict=True)]
    columns = [aligned(numbered), aligned(column(long))]
    first, second = (arc(pair.alpha, beta) for beta in pair.ends)
    keys = [
        rf"Both have $\alpha = {pair.alpha}$, {_facts(instance, pair)}.",
        r"So while both run, both need $\lceil (d_{\alpha t} - r) / C \rceil$ full batches.",
        "In LP, each of the two has its own copy of every $y_j$.",
    ]
    if added:
        headings.append("Added up")
        columns.append(aligned(column(pair)))
        keys = [
            rf"$\ast$ {_interval(short)} has ended, so its last row counts again.",
            "The two copies of $y_j$ only occur as their sum, so one variable does for both.",
            f"Put ${first} = 1$ and ${second} = 0$, and you have the rows of "
            f"{_interval(short)} back. The rows (2) add up alike.",
        ]
    parts = [table(headings, columns), *map(line, keys), *_notes(given, instance, pair)]
    return Board(parts, draw_class(instance, pair))


def one_class(given: Instance) -> Board:
    """The rows (7)–(8) of a block of LP′."""
    instance, block = clearest_class(given)
    rows = []
    for label, with_remainder in (("(7)", False), ("(8)", True)):
        left, ended, running = _merged_row(with_remainder)
        row = aligned([[left, rf"\geq {ended}"], ["", rf"\quad + {running}"]])
        rows.append([line(label, "label"), row, _in_numbers(instance, block, with_remainder)])
    ends = ", ".join(map(str, block.ends))
    ours = rf"For $\alpha = {block.alpha}$, $T = \{{{ends}\}}$, {_facts(instance, block)}"
    headings = ["", r"For $(\alpha, r)$ and $t = \alpha, \ldots, \gamma$", ours]
    parts = [table(headings, *rows), line(CLASS), *_notes(given, instance, block)]
    return Board(parts, draw_class(instance, block))


def summary(_: Instance) -> Board:
    """All of LP′, under the three sentences that rebuild it."""
    flow = (
        r"\sum_{\beta=1}^{n} z_{0,\beta} = 1, \qquad "
        r"\sum_{i<t} z_{i,t} = \sum_{\beta>t} z_{t,\beta} \quad (0 < t < n), \qquad "
        r"y_j^{\alpha r}, \varepsilon_j^{\alpha r}, z_{i,\beta} \geq 0"
    )
    cost = (
        r"\min \sum_{(\alpha, r)} \sum_{j=\alpha}^{\gamma} "
        r"(C e_j + f_j) y_j^{\alpha r} + (r e_j + f_j) \varepsilon_j^{\alpha r}, \qquad "
        r"e_j = p_j + h_j + \cdots + h_n"
    )
    rows = []
    for label, with_remainder in (("(7)", False), ("(8)", True)):
        left, ended, running = _merged_row(with_remainder)
        left = left.replace("_j", r"_j^{\alpha r}")
        rows.append([left, rf"\geq {ended} + {running}", "", label])
    parts = [
        line("1. A best plan is a shortest path through intervals.", "point"),
        formula(flow),
        line("2. Intervals with the same start and remainder share one block.", "point"),
        formula(cost),
        line(r"3. By each $t = \alpha, \ldots, \gamma$, it makes what they need.", "point"),
        aligned(rows),
    ]
    return Board([*parts, line(CLASS)])
