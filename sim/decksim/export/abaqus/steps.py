"""Supports and stages as boundary conditions and steps."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from decksim.export.abaqus.cards import Cards
from decksim.fe import Dof, Model, Stage
from decksim.fe.shells import Shells
from decksim.fe.springs import Springs

LOADED, DRIVEN = "LOADED", "DRIVEN"
"""The sets of the test's loaded nodes, and of the far ends of its actuator's springs."""

_MOST_INCREMENTS, _MOST_PLANNED_INCREMENTS = 100_000, 10_000
_SMALLEST_SHARE = 1e-5
_PAIRS_A_LINE = 4
_SHORT_LEGS = 0.2

Freedom = tuple[int, int]


def write_steps(cards: Cards, block_sets: Mapping[str, str]) -> None:
    """Write the amplitudes, the supports and a step for each stage."""
    model = cards.model
    amplitudes = [_amplitude(cards, stage) for stage in model.stages]
    cards.comment("Supports")
    cards.keyword("BOUNDARY", *_supports(cards))
    for index, (stage, amplitude) in enumerate(zip(model.stages, amplitudes, strict=True)):
        if not index and _later_sets(cards, block_sets):
            _open_step(cards, "before the later parts")
            cards.keyword("STATIC", [1.0, 1.0])
            cards.keyword(
                "MODEL CHANGE, REMOVE", *([each] for each in _later_sets(cards, block_sets))
            )
            cards.keyword("END STEP")
        arriving = [
            [block_sets[block.name]]
            for block in model.blocks
            if index and block.stage == index and block.name in block_sets
        ]
        if arriving:
            # A step of its own, since a Riks step cannot add parts.
            _open_step(cards, f"prepare {stage.name}")
            cards.keyword("STATIC", [0.25, 1.0])
            cards.keyword("MODEL CHANGE, ADD=STRAIN FREE", *arriving)
            cards.keyword("END STEP")
        _step(cards, index, amplitude)


def _later_sets(cards: Cards, block_sets: Mapping[str, str]) -> list[str]:
    blocks = cards.model.blocks
    return [block_sets[each.name] for each in blocks if each.stage and each.name in block_sets]


def _supports(cards: Cards) -> list[list[int]]:
    model = cards.model
    used = model.node_stages() < len(model.stages)
    return [
        [node + 1, cards.dof(dof), cards.dof(dof)]
        for node, dof in np.argwhere(model.fixed & used[:, None]).tolist()
        if dof in model.node_dofs(node)
    ]


def _travel(stage: Stage) -> list[float]:
    distances: list[float] = np.cumsum(np.abs(np.diff([0.0, *stage.path]))).tolist()
    return distances


def _amplitude(cards: Cards, stage: Stage) -> str:
    """Define the load factor against the distance along the path, where a ramp will not do."""
    if stage.control or not stage.is_cyclic:
        return ""
    label = cards.name(f"{stage.name} path")
    pairs = {0.0: 0.0} | dict(zip(_travel(stage), map(float, stage.path), strict=True))
    words = [word for pair in pairs.items() for word in pair]
    width = 2 * _PAIRS_A_LINE
    rows = (words[at : at + width] for at in range(0, len(words), width))
    cards.keyword(f"AMPLITUDE, NAME={label}", *rows)
    return label


def _open_step(cards: Cards, text: str) -> None:
    blocks = cards.model.blocks
    large = any(isinstance(block, Shells) and block.large_displacements for block in blocks)
    cards.comment(f"Step: {text}")
    options = f"NLGEOM={'YES' if large else 'NO'}, INC={_MOST_INCREMENTS}"
    cards.keyword(f"STEP, NAME={cards.name(text)}, {options}")


def _step(cards: Cards, index: int, amplitude: str) -> None:
    model = cards.model
    stage = model.stages[index]
    _open_step(cards, stage.name)
    factor = 1.0
    if stage.control:
        _riks(cards, stage)
    else:
        size = _increment(stage)
        cards.keyword("STATIC", [size, _travel(stage)[-1], _SMALLEST_SHARE * size, size])
        factor = 1.0 if amplitude else stage.path[-1]
    timed = amplitude and f", AMPLITUDE={amplitude}"
    if moved := driven_ends(model, stage):
        rows = [
            [node + 1, cards.dof(dof), cards.dof(dof), float(share * factor)]
            for (node, dof), share in moved.items()
        ]
        cards.keyword(f"BOUNDARY{timed}", *rows)
    else:
        loads = _totals(stage, factor)
        # In Abaqus a step's load replaces the one before it on the same freedom.
        for earlier in model.stages[:index]:
            for freedom, value in _totals(earlier, earlier.path[-1]).items():
                if freedom in loads and amplitude:
                    cards.differs(f"'{stage.name}' replaces earlier loads on its nodes.")
                elif freedom in loads:
                    loads[freedom] += value
        rows = [[node + 1, cards.dof(dof), value] for (node, dof), value in loads.items()]
        cards.keyword(f"CLOAD{timed}", *rows)
    if stage is model.stages[-1]:
        cards.keyword(f"NODE PRINT, NSET={LOADED}", ["U"])
        if moved:
            cards.keyword(f"NODE PRINT, NSET={DRIVEN}, TOTALS=YES", ["RF"])
    cards.keyword("OUTPUT, FIELD, VARIABLE=PRESELECT")
    cards.keyword("END STEP")
    if stage.stop_drop:
        cards.differs("The analysis does not stop by itself once the load has fallen.")
    if stage.is_cyclic and not stage.control:
        cards.differs("An increment may step over a reversal, and so round off its peak.")
    if stage.unload_to is not None and stage.is_cyclic:
        cards.differs("Unloading goes back to each target, not only until the load is off.")


def driven_ends(model: Model, stage: Stage) -> dict[Freedom, float]:
    """Return the far ends of a stage's actuator springs, and their movement per load factor.

    decksim loads the near ends instead, to the same effect. Without an actuator there are none.
    """
    anchors: dict[Freedom, tuple[int, float]] = {}
    for block in model.blocks:
        if isinstance(block, Springs) and not (block.contact or block.rotational):
            dof = int(np.argmax(block.direction))
            stiffness = np.broadcast_to(block.stiffness, len(block)).tolist()
            for (far, near), each in zip(block.nodes.tolist(), stiffness, strict=True):
                if model.fixed[far].all() and block.direction[dof] == 1:
                    anchors[near, dof] = (far, each)
    loads = _totals(stage, 1.0)
    if not len(stage.watched_load.displacements.nodes) or not loads.keys() <= anchors.keys():
        return {}
    return {(anchors[at][0], at[1]): load / anchors[at][1] for at, load in loads.items()}


def _increment(stage: Stage) -> float:
    """Return the longest increment. A path with many stops has them where steps must be short."""
    legs = np.diff([0.0, *_travel(stage)])
    size = float(stage.stepping.step)
    short = max(np.quantile(legs[legs > 0], _SHORT_LEGS), legs.sum() / _MOST_PLANNED_INCREMENTS)
    return min(size, float(short))


def _riks(cards: Cards, stage: Stage) -> None:
    assert stage.control
    node, dof = stage.control
    furthest = float(max(stage.path, key=abs))
    # The factor is in the units of the reference load, which is why the first increment is small.
    cards.keyword(
        "STATIC, RIKS", [1e-4, 1.0, 1e-12, "", "", int(node) + 1, cards.dof(Dof(dof)), furthest]
    )
    cards.differs(
        f"'{stage.name}' follows the arc length (Riks), where decksim controls a displacement"
        + (", and it has no reversals." if stage.is_cyclic else ".")
    )


def _totals(stage: Stage, factor: float) -> dict[Freedom, float]:
    totals: dict[Freedom, float] = defaultdict(float)
    loads = stage.loads
    for node, dof, value in zip(
        loads.nodes.tolist(), loads.dofs.tolist(), loads.values, strict=True
    ):
        totals[node, dof] += float(value * factor)
    return dict(totals)
