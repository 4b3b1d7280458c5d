"""The m-k method for shear bond, and the strength of end studs."""

import math
from dataclasses import dataclass

import numpy as np

from decksim.arrays import Floats
from decksim.design.slab.section import SlabSection, root_strength
from decksim.design.slab.statics import Span
from decksim.errors import InputError

# The greatest abscissa must exceed the least by this share, or scatter alone sets the slope.
_LEAST_SPREAD = 0.1


@dataclass(frozen=True)
class Regression:
    """The line of V / (d √f'c) against As / (L' √f'c): Porter and Ekberg's equation."""

    m: float
    k: float
    worst_error: float
    """The greatest gap between a test and the line, as a share of the test."""
    abscissae: tuple[float, float]


def abscissa(area: Floats | float, shear_span: Floats | float, fc: Floats | float) -> Floats:
    return np.asarray(area / shear_span / np.vectorize(root_strength)(fc))


def regress(
    shear: Floats, depth: Floats, area: Floats, shear_span: Floats, fc: Floats
) -> Regression:
    """Fit m and k by least squares to tests' end shears and effective depths."""
    x = abscissa(area, shear_span, fc)
    y = shear / depth / np.vectorize(root_strength)(fc)
    if len(x) < 2 or x.max() < (1 + _LEAST_SPREAD) * x.min():
        raise InputError(
            "cannot fix a line. Give tests with at least two clearly different shear spans."
        )
    m, k = np.polyfit(x, y, 1)
    worst = float(np.abs((m * x + k) / y - 1).max())
    return Regression(float(m), float(k), worst, (float(x.min()), float(x.max())))


def shear_strength(section: SlabSection, span: Span, m: float, k: float) -> float:
    """The end shear d (m As / L' + k), where the intercept `k` is a stress."""
    return section.effective_depth * (m * section.area / span.shear_span + k)


def stud_strength(section: SlabSection, diameter: float, fu: float, end_distance: float) -> float:
    """The least of the sheet's bearing, the stud's shear and the concrete, to Eurocode 4.

    These are equations 9.10, 6.18 and 6.19, without partial factors.
    """
    collar = 1.1 * diameter
    bearing = min(1 + end_distance / collar, 6.0) * collar * section.thickness * section.fy
    shank = 0.8 * fu * math.pi * diameter**2 / 4
    concrete = 0.29 * diameter**2 * math.sqrt(section.fc * section.concrete_modulus)
    return min(bearing, shank, concrete)
