"""`formulate`: from an instance and a name to a model."""

from ..algorithms.methods import FORMULATIONS, OwnRows, name_of, require_exact
from ..algorithms.scope import require, require_within
from ..base.deadline import Deadline
from ..base.quantities import check_interval
from ..errors import InstanceError
from ..instance import Instance
from .block_model import BlockModel
from .blocks import BlockProgram
from .dimensions import MAX_PRINTED_NONZEROS
from .intervals import Block, classes, partly_merged, remainder
from .model import ExtendedModel, MipModel, Model
from .network import network_program
from .own_rows import OwnModel
from .program import Program
from .sizes import require_buildable


def formulate(
    instance: Instance,
    formulation: str | OwnRows = "lp_prime",
    *,
    relax: bool = False,
    printed: bool = False,
    merges: int = 0,
) -> Model:
    """The cvxpy model "mip", "lp", "lp_prime" or "network", or one of your own.

    Your own is a function `rows(instance, x, y)` that returns a list of linear constraints.
    The model is then the MIP's relaxation with those rows added.

    `relax` drops the MIP's integrality; the others have none. `printed` gives the rows exactly
    as the paper prints them, where LP and LP′ can overproduce if a cost is negative. `merges`
    takes "lp" part of the way to LP′, by merging so many classes of blocks.

    >>> model = formulate(Instance([1, 2, 2], batch_size=2, batch_cost=3), "lp_prime")
    >>> model.solve()
    9.0
    """
    require_exact(instance, "mip" if callable(formulation) else formulation, FORMULATIONS)
    if merges and formulation != "lp":
        raise InstanceError(f"merges applies to 'lp', not to '{name_of(formulation)}'.")
    if callable(formulation):
        return OwnModel(instance, formulation)
    if formulation == "mip":
        return MipModel(instance, relax=relax, printed=printed)
    program = build_program(instance, formulation, printed=printed, merges=merges)
    kind = BlockModel if isinstance(program, BlockProgram) else ExtendedModel
    return kind(program, formulation, printed=printed)


def build_program(
    instance: Instance,
    formulation: str,
    *,
    printed: bool = False,
    merges: int = 0,
    deadline: Deadline | None = None,
) -> Program:
    """The matrices of "lp", "lp_prime" or "network"."""
    require_exact(instance, formulation, ("lp", "lp_prime", "network"))
    require_buildable(instance, formulation, printed)
    if formulation == "network":
        return network_program(instance, prune=not printed, deadline=deadline)
    prime = formulation == "lp_prime"
    blocks = classes(instance) if prime else partly_merged(instance, merges)
    return BlockProgram(instance, blocks, printed=printed, prime=prime, deadline=deadline)


def interval_lp(instance: Instance, alpha: int, beta: int, *, printed: bool = False) -> BlockModel:
    """LP_{αβ}: one block, with its z held at 1. Its optimal true cost is φ_{αβ}."""
    require(instance, "interval_lp")
    check_interval(alpha, beta, instance.n)
    if printed:
        length = beta - alpha + 1
        require_within(3 * length * (length + 1) // 2, MAX_PRINTED_NONZEROS, "nonzeros as printed")
    block = Block(alpha, remainder(instance, alpha, beta), (beta,))
    program = BlockProgram(instance, [block], printed=printed, alone=True)
    return BlockModel(program, "lp", printed=printed, interval=(alpha, beta))
