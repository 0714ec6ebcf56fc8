"""The merge in the student's hands: pick a class, switch its arcs on, and see its rows add up."""

import ipywidgets as widgets
from matplotlib.axes import Axes

from ...algorithms.scope import require
from ...base.text import count, number
from ...explorers.lessons import Lesson, NewValues, slider
from ...figures import style
from ...figures.style import Sheet
from ...formulations.intervals import Block, classes
from ...instance import Instance
from .merge_figure import MOST_CHOICES, draw_choices, draw_merge, merge_sheet, value
from .merge_table import MergeTable, Point
from .rows import MOST_TERMS, flaws


def merge_rows(instance: Instance | Point) -> Lesson:
    """The rows (1)–(2) of a class's intervals, beside the rows (7)–(8) that they add up to.

    Click an arc to switch it on, or a fraction to split the flow. Given a `Point`, it shows that
    point's values and slacks: one of LP is added up by (10), and one of LP′ shared out by (12).
    """
    point = None
    if isinstance(instance, Point):
        point, instance = instance, instance.instance
    require(instance, "merge_rows")
    blocks = [block for block in classes(instance) if len(block.ends) > 1]
    if not blocks:
        return Lesson(Sheet(860, 70, (0, 0, 860, 70)), [], _nothing_to_merge)
    return _with_values(point, blocks) if point else _with_switches(instance, blocks)


def _nothing_to_merge(axes: list[Axes]) -> str:
    axes[0].set_axis_off()
    style.write(axes[0], 0.5, 0.5, "Nothing to merge", size=16, weight="bold")
    style.describe(axes[0], "Nothing to merge.")
    cause = "No two intervals share a start and a remainder"
    return f"{cause}, so there is nothing to merge: LP′ is LP."


def _with_switches(instance: Instance, blocks: list[Block]) -> Lesson:
    flows = [widgets.FloatText(0) for _ in range(MOST_TERMS)]  # for each interval on show
    latest = widgets.IntText(0)  # the end of the interval that was last given a share

    def draw(axes: list[Axes], k: int, *values: float) -> str:
        block, z = blocks[k - 1], values[:MOST_TERMS]
        table = MergeTable(instance, block, dict(zip(block.ends, z, strict=False)))
        draw_choices(axes[0], blocks, k)
        draw_merge(axes[1], axes[2], table)
        return _about_the_flow(table) + _about_the_part(table)

    def pick(k: int) -> dict[int, float]:
        return {0: k} | dict.fromkeys(range(1, len(values)), 0)

    def flow_now() -> dict[int, float]:
        ends = blocks[choice.value - 1].ends
        return {end: flow.value for end, flow in zip(ends, flows, strict=False)}

    def send(beta: int, share: float) -> NewValues:
        """The other arcs keep their shares as far as the flow of 1 goes, the latest one first."""
        z, left = flow_now() | {beta: share}, 1 - share
        for end in sorted(z.keys() - {beta}, key=lambda end: (end != latest.value, end)):
            z[end] = min(z[end], left)
            left -= z[end]
        return dict(enumerate(z.values(), 1)) | {values.index(latest): beta}

    def switch(_: int, beta: int) -> NewValues:
        return pick(choice.value) if flow_now()[beta] == 1 else send(beta, 1)

    def switch_off(_: object) -> None:
        for flow in flows:
            flow.value = 0

    clearest = min(blocks, key=lambda block: flaws(instance, block))
    choice = slider("Class", blocks.index(clearest) + 1, 1, len(blocks))
    choice.observe(switch_off, "value")
    values, shown = [choice, *flows, latest], _sliders_shown(blocks)
    return Lesson(merge_sheet(), values, draw, shown, pick=pick, flow=send, arc=switch)


def _with_values(point: Point, blocks: list[Block]) -> Lesson:
    points = point.mapped("lp"), point.mapped("lp_prime")

    def table_of(block: Block) -> MergeTable:
        z = {beta: point.z.get((block.alpha - 1, beta), 0) for beta in block.ends}
        return MergeTable(point.instance, block, z, points)

    def interest(block: Block) -> tuple[bool, int]:
        arcs = sum(bool(point.z.get((block.alpha - 1, beta))) for beta in block.ends)
        return bool(arcs and table_of(block).failures()), arcs

    def draw(axes: list[Axes], k: int) -> str:
        table = table_of(blocks[k - 1])
        draw_choices(axes[0], blocks, k)
        draw_merge(axes[1], axes[2], table, point.formulation)
        return _about_the_point(table, point.formulation) + _about_the_part(table)

    choice = slider("Class", blocks.index(max(blocks, key=interest)) + 1, 1, len(blocks))
    return Lesson(merge_sheet(), [choice], draw, _sliders_shown(blocks), pick=lambda k: {0: k})


def _sliders_shown(blocks: list[Block]) -> int:
    return int(len(blocks) > MOST_CHOICES)


def _about_the_flow(table: MergeTable) -> str:
    alpha, r, ends = table.block
    on = {f"[{alpha}, {beta}]": z for beta, z in table.z.items() if z}
    if not on:
        return (
            f"{len(ends)} intervals start in period {alpha} and have the remainder {number(r)}. "
            "Each merged row is the sum of the rows to its left. Click an arc to switch it on."
        )
    if list(on.values()) == [1]:
        return (
            f"Only {next(iter(on))} is on. The other terms are zero, so the merged rows ask "
            "just what its own rows ask. Click a fraction to split the flow."
        )
    parts = " plus ".join(f"{value(z)} of what {name} needs" for name, z in on.items())
    rest = 1 - sum(on.values())
    elsewhere = f" The other {value(rest)} of the flow passes this class by." if rest else ""
    return f"The flow is split, so each merged row asks for {parts}.{elsewhere}"


def _about_the_point(table: MergeTable, formulation: str) -> str:
    failures = table.failures()
    how = "Added up by (10)" if formulation == "lp" else "Shared out by (12)"
    if not failures:
        return f"{how}. Every row of this class holds, in LP and in LP′."
    beta, t, with_remainder = failures[0]
    own, merged = ("(2)", "(8)") if with_remainder else ("(1)", "(7)")
    short = f"is {value(-table.row(beta, t, with_remainder).slack)} short at t = {t}"
    others = f" In all, {count(len(failures), 'row')} fail." if failures[1:] else ""
    if beta is None:
        return f"{how}. Row {merged} {short}, so this is no point of LP′.{others}"
    return (
        f"{how}. Row {own} of [{table.block.alpha}, {beta}] {short}. Yet row {merged} holds, "
        f"because it sees only the total: the intervals pool their stock.{others}"
    )


def _about_the_part(table: MergeTable) -> str:
    block, shown = table.block, table.part.ends
    if shown == block.ends and table.periods == list(block.periods):
        return ""
    return (
        f" This is a part of a long class: {len(shown)} of its {len(block.ends)} intervals, "
        f"and {len(table.periods)} of its {len(block.periods)} periods."
    )
