"""What is done to a model: loads, the path they follow, how to step, and what to read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from decksim.fe.arrays import Dof, NodalValues, node_list

Algorithm = Literal[
    "krylov",
    "krylov-from-initial",
    "krylov-initial",
    "newton",
    "line-search",
    "modified",
    "initial",
]
"""Line search does not work with the symmetric solver, which shuffles the residual."""


@dataclass(frozen=True, eq=False)
class Probe:
    """A reading taken at every step: a weighted sum of displacements and the load factor."""

    displacements: NodalValues = field(default_factory=NodalValues)
    factor: float = 0.0

    @classmethod
    def mean_displacement(cls, nodes: ArrayLike, dof: Dof) -> Probe:
        return cls(NodalValues.on(nodes, dof, 1 / len(node_list(nodes))))

    def __add__(self, other: Probe) -> Probe:
        return Probe(self.displacements + other.displacements, self.factor + other.factor)

    def __mul__(self, scale: float) -> Probe:
        return Probe(self.displacements * scale, self.factor * scale)

    def __sub__(self, other: Probe) -> Probe:
        return self + other * -1.0


@dataclass(frozen=True)
class Attempt:
    """One rung of the ladder that is climbed when a step does not converge."""

    algorithm: Algorithm
    iterations: int
    step_share: float = 1.0
    tolerance_factor: float = 1.0
    krylov_vectors: int = 10
    tethered: bool = False
    """Hold the nodes back, and let them go little by little. It crosses a snap, at some cost."""


DEFAULT_LADDER = (
    Attempt("krylov", 60),
    Attempt("krylov", 100, step_share=0.5, krylov_vectors=20),
    Attempt("line-search", 40, step_share=0.25),
    Attempt("initial", 1000, step_share=0.25),
)


@dataclass(frozen=True, kw_only=True)
class Stepping:
    """Adaptive steps, in the units of the stage's path.

    When the whole ladder fails, it is climbed again with steps of half its last rung's, until
    they fall below `smallest_share` of `step`. Easy steps grow back.
    """

    step: float
    tolerance: float
    """The largest change of a displacement (mm), or unbalanced force (N), at convergence."""
    criterion: Literal["displacement", "force"] = "displacement"
    diverged: float | None = None
    """With that criterion on displacement, an iteration that moves further (mm) ends the attempt.
    Left to reach NaN, it would spoil the shells' state for good."""
    smallest_share: float = 1 / 200
    ladder: tuple[Attempt, ...] = DEFAULT_LADDER
    imbalance: float = 0.01
    """How far loads and reactions may differ, as a share of the greatest load so far."""
    balanced_axes: tuple[Dof, ...] = ()
    """The directions in which they are compared. By default, every one that is loaded."""
    nodal_imbalance: float | None = None
    """The share that any one node may leave, in any direction. Krylov can stand still far from
    equilibrium, and so seem to have converged."""
    predict: bool = False
    """Start each step where the last ones point. It pays where elements are costly."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Stage:
    """Loads that follow a path from zero. They stay on through later stages.

    Without `control` the load factor follows the path; an `Actuator` makes that factor an imposed
    displacement. With `control`, that displacement follows the path and the factor is solved for.
    Make such loads far larger than any unbalance: OpenSees adds the last step's to them.
    """

    name: str
    loads: NodalValues
    path: tuple[float, ...]
    stepping: Stepping
    control: tuple[int, Dof] | None = None
    load: Probe | None = None
    """The force on the model, in N, whose peak is watched. By default, the sum of the loads."""
    stop_drop: float | None = None
    """Stop once the load's envelope has fallen by this share of its peak..."""
    stop_after: float = 0.0
    """...but not before the path has gone this far from zero. Short of it, no peak is passed."""
    clear_drop: float = 0.03
    """The fall of the envelope that shows that a peak has been passed."""
    unload_to: float | None = None
    """End each return towards zero early, once the load is down to this share of what it was."""
    frame_every: int = 1
    """Steps between frames. Reversals and the last step are always frames."""

    @property
    def is_cyclic(self) -> bool:
        moves = np.diff([0.0, *self.path])
        return bool((moves > 0).any() and (moves < 0).any())

    @property
    def watched_load(self) -> Probe:
        forces = self.loads.values[self.loads.dofs <= Dof.Z]
        return self.load or Probe(factor=float(np.abs(forces).sum()))
