"""Softening, degradation and fracture of fasteners, applied between converged steps.

No OpenSees material fails by its resultant slip. So the springs never soften, and this lowers a
factor on all the springs of a fastener. Their tangent is then never negative.
"""

from typing import Any

import numpy as np

from decksim.engine.child.tap import Tap

BROKEN = 1e-6
_TURNED = np.array([[1.0, 1.0], [-1.0, 1.0]]) / np.sqrt(2)


class FastenerDamage:
    """Holds each fastener's force within the limit for the largest slip that it has seen."""

    def __init__(self, ops: Any, **settings: Any) -> None:
        self.ops, self.settings = ops, settings
        self.square, self.diagonal = settings["square"], settings["diagonal"]
        count = len(self.square)
        self.factors = np.array(settings["factors"], dtype=float)
        self.limit = np.array(settings["limit"], dtype=float)
        self.slip, self.furthest = np.zeros((count, 2)), np.zeros(count)
        self.intact, self.unworn, self.applied = np.ones((3, count))
        self._slips = Tap(ops, self.square, "deformation")
        self._forces = Tap(ops, [*self.square, *self.diagonal], "basicForce")
        self._apply(np.flatnonzero(self.factors != 1))

    def update(self) -> bool:
        """Weaken the fasteners. Return whether they shed so much that equilibrium is lost."""
        self._follow(self._read_slips())
        near = np.flatnonzero(
            (self.furthest > self.settings["safe_slip"]) & (self.applied > BROKEN)
        )
        if not near.size:
            return False
        springs, _ = self._read_forces()
        undamaged = np.hypot(*springs[near].T) / (self.factors * self.applied)[near]
        limit = np.interp(self.furthest[near], *self.limit)
        self.intact[near] = np.minimum(self.intact[near], limit / np.maximum(undamaged, 1e-12))
        wanted = np.maximum(self.intact * self.unworn, BROKEN)[near]
        lost = self.applied[near] - wanted
        self.applied[near] = wanted
        self._apply(near[lost > 0])
        return bool((lost * undamaged).max() > self.settings["shed"])

    def read(self) -> Any:
        """Return the slip (x, y), the force (x, y) and the share that is left."""
        springs, tethers = self._read_forces()
        return np.column_stack([self._read_slips(), springs + tethers, self.applied])

    def _follow(self, slip: Any) -> None:
        """Take the new slips, and wear the fasteners that came back from beyond their peak."""
        peak_slip, kept = self.limit[0, 0], 1 - self.settings["degradation"]
        worn = np.flatnonzero(self.furthest > peak_slip)
        if worn.size and kept < 1:
            before = self.slip[worn]
            move = slip[worn] - before
            along = -(before * move).sum(axis=1) / np.maximum((move**2).sum(axis=1), 1e-300)
            nearest = before + along.clip(0, 1)[:, None] * move
            returned = (before**2 - nearest**2).sum(axis=1) / peak_slip**2
            self.unworn[worn] *= kept ** np.maximum(returned, 0)
        self.slip, self.furthest = slip, np.maximum(self.furthest, np.hypot(*slip.T))

    def _read_slips(self) -> Any:
        return self._slips.read().reshape(len(self.square), -1)[:, :2]

    def _read_forces(self) -> tuple[Any, Any]:
        """Return the resultants of the four springs, and of the tethers."""
        forces, count = self._forces.read(), len(self.square)
        square = forces[: -2 * count].reshape(count, -1)
        return square[:, :2] + forces[-2 * count :].reshape(count, 2) @ _TURNED, square[:, 2:4]

    def _apply(self, chosen: Any) -> None:
        factors = (self.factors * self.applied)[chosen]
        for i, factor in zip(chosen.tolist(), factors.tolist(), strict=True):
            elements = (self.square[i], self.diagonal[i])
            self.ops.setParameter("-val", factor, "-ele", *elements, "multiplier")
