"""Shear stress against slip between a steel deck and its concrete."""

from __future__ import annotations

from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from decksim import units
from decksim.arrays import Floats
from decksim.errors import InputError
from decksim.inputs import Length, LibraryEntry, Measure, SmallStress
from decksim.laws.evidence import FORMAT, Evidence, Format

ADHESION_SLIP = 0.001 * units.INCH
"""The slip at which the chemical bond breaks."""
MOST_RISING_POINTS = 2

_Stress = Annotated[float, Measure(units.SMALL_STRESS, "non-negative")]


class BondLaw(LibraryEntry):
    """A spike of adhesion, then the embossments' interlock, then a residual that lasts."""

    folder: ClassVar[str] = "calibrations/bond"

    format: Format = Field(FORMAT, description="The version of the law's file format.")
    peak_stress: SmallStress = Field(description="The greatest stress of the interlock.")
    slip_at_peak: Length = Field(description="Slip at that stress.")
    residual_stress: _Stress = Field(description="The stress that remains at large slips.")
    residual_slip: Length = Field(description="Slip at which the stress has fallen to that.")
    rising: tuple[tuple[Length, SmallStress], ...] = Field(
        (), description="Up to two [slip, stress] points of the interlock before its peak."
    )
    softening: tuple[tuple[Length, SmallStress], ...] = Field(
        (), description="At most one [slip, stress] point between the peak and the residual."
    )
    adhesion: _Stress | None = Field(
        None, description="Stress that breaks the chemical bond, at a slip of 0.001 in."
    )
    area_basis: Literal["developed", "plan"] = Field(
        "developed", description="Whether stresses are over the deck's surface or its plan area."
    )
    clamping_pressure: Annotated[float, Measure(units.PRESSURE, "non-negative")] | None = Field(
        None, description="The pressure that held the concrete on the deck in the tests."
    )
    rig: str = Field("", description="The pull-out rig that the tests were run in.")
    evidence: Evidence = Field(Evidence(), description="What stands behind the law.")

    def backbone(
        self, interlock_factor: float = 1.0, adhesion: float | None = None
    ) -> tuple[Floats, Floats]:
        """Return the slips and stresses after the origin. The last stress holds for ever.

        The factor multiplies everything but the spike, and `adhesion` replaces the law's own.
        A spike that would not stand above the interlock is left out.
        """
        slips, stresses = np.array(self._interlock()).T
        stresses = interlock_factor * stresses
        spike = self.adhesion if adhesion is None else adhesion
        if not spike or spike <= np.interp(ADHESION_SLIP, [0, *slips], [0, *stresses]):
            return slips, stresses
        later = slips > ADHESION_SLIP
        return np.append(ADHESION_SLIP, slips[later]), np.append(spike, stresses[later])

    def _interlock(self) -> list[tuple[float, float]]:
        return [
            *self.rising,
            (self.slip_at_peak, self.peak_stress),
            *self.softening,
            (self.residual_slip, self.residual_stress),
        ]

    @model_validator(mode="before")
    @classmethod
    def _refuse_fastener(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.keys() & {"monotonic", "cyclic", "pinching4"}:
            raise InputError(
                "this is a fastener's law, where a shear-bond law is needed. Fit pull-out tests "
                "with --bonded-area."
            )
        return data

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        if len(self.rising) > MOST_RISING_POINTS:
            raise InputError(f"give at most {MOST_RISING_POINTS} points.", key="rising")
        if len(self.softening) > 1:
            raise InputError("give at most one point.", key="softening")
        if self.slip_at_peak <= ADHESION_SLIP:
            raise InputError(
                "must be more than 0.001 in. Give a peak without slip as the adhesion.",
                key="slip_at_peak",
            )
        keys = [*["rising"] * len(self.rising), "slip_at_peak"]
        keys += [*["softening"] * len(self.softening), "residual_slip"]
        before = 0.0
        for key, (slip, stress) in zip(keys, self._interlock(), strict=True):
            if slip <= before:
                raise InputError(
                    "the slips must increase, in the order rising, slip_at_peak, softening, "
                    "residual_slip.",
                    key=key,
                )
            if stress > self.peak_stress:
                key = key.replace("_slip", "_stress")
                raise InputError("no stress may be greater than peak_stress.", key=key)
            before = slip
        return self
