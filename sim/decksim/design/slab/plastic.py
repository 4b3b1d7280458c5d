"""Plastic flexure with full bond (ASCE 3-91), and with partial connection (Eurocode 4, 9.7.3)."""

import math
from dataclasses import dataclass

import numpy as np

from decksim.arrays import Floats
from decksim.design.slab.section import SlabSection
from decksim.design.slab.statics import Capacity, Span
from decksim.units import KSI

BLOCK_STRESS = 0.85
CRUSHING_STRAIN = 0.003
_GREATEST_FY = 60 * KSI
_FRICTION_ROUNDS = 30


@dataclass(frozen=True)
class Flexure:
    """The sagging strength of the fully bonded section."""

    moment: float
    tension: float
    block_depth: float
    ratio: float
    balanced_ratio: float

    @property
    def is_over_reinforced(self) -> bool:
        return self.ratio > self.balanced_ratio


def flexure(section: SlabSection) -> Flexure:
    """Shen (2001), equations 2-8 to 2-12. Bars count as deck of the same strength."""
    fy, bars = min(section.fy, _GREATEST_FY), section.bottom_bars
    tension = section.area * fy + sum(bar.strength for bar in bars)
    about_soffit = section.area * fy * section.centroid + sum(b.strength * b.height for b in bars)
    d = section.depth - about_soffit / tension
    beta = min(max(0.85 - 0.05 * (section.fc / KSI - 4), 0.65), 0.85)
    block_stress, crushing = BLOCK_STRESS * section.fc, CRUSHING_STRAIN * section.steel_modulus
    ratio = tension / fy / d
    balanced = beta * block_stress / fy * crushing / (crushing + fy) * section.cover / d
    block = tension / block_stress
    if ratio > balanced:
        product = ratio * crushing / (beta * block_stress)
        # Just past balance the equation would stress the steel beyond yield.
        block = min(block, beta * d * (math.sqrt(product + product**2 / 4) - product / 2))
    force = block * block_stress
    return Flexure(force * (d - block / 2), force, block, ratio, balanced)


def hogging_moment(section: SlabSection) -> float:
    """The plastic moment of the top bars against the concrete of the ribs, without the deck."""
    heights, areas = section.concrete_layers(np.linspace(0, section.depth, 201))
    left = BLOCK_STRESS * section.fc * areas
    moment = 0.0
    for bar in sorted(section.top_bars, key=lambda bar: -bar.height):
        within_reach = left * (heights < bar.height)
        taken = np.diff(np.minimum(np.cumsum(within_reach), bar.strength), prepend=0.0)
        moment += float(taken @ (bar.height - heights))
        left = left - taken
    return moment


def plastic_capacity(section: SlabSection, span: Span) -> Capacity:
    """Of a simple span, or of the weaker end span with a hinge over its inner support."""
    sagging = flexure(section).moment
    hogging = hogging_moment(section) if span.count > 1 else 0.0
    from_end = (span.x, span.length - span.x)
    found = [span.capacity(sagging + hogging * x / span.length, span.dead) for x in from_end]
    return min(found, key=lambda capacity: capacity.load)


@dataclass(frozen=True)
class PartialConnection:
    """The state of the critical section."""

    capacity: Capacity
    force: float
    full_force: float
    deck_moment: float


def partial_connection(
    section: SlabSection, span: Span, strength: float, anchorage: float = 0.0, friction: float = 0.0
) -> PartialConnection:
    """The load at which the moment diagram touches the diagram of resistance.

    `strength` is τu over plan area. Each end adds the force of its `anchorage`, and `friction`
    times its reaction.
    """
    bars = sum(bar.strength for bar in section.bottom_bars)
    crushing = BLOCK_STRESS * section.fc * section.cover
    full = max(min(section.area * section.fy, crushing - bars), 0.0)
    bonded = strength * (np.array([span.x, span.length - span.x]) + span.overhang) + anchorage
    load = 0.0
    for _ in range(_FRICTION_ROUNDS):
        reactions = load * np.array(span.live_shears) + span.dead_shear
        forces = np.minimum((bonded + friction * reactions[:, None]).min(axis=0), full)
        moments, of_deck = _resistance(section, forces, min(bars, crushing))
        capacity = span.capacity(moments, span.dead)
        assumed, load = load, max(capacity.load, 0.0)
        if math.isclose(load, assumed, rel_tol=1e-6):
            break
    at = np.searchsorted(span.x, capacity.x)
    return PartialConnection(capacity, float(forces[at]), full, float(of_deck[at]))


def _resistance(section: SlabSection, force: Floats, in_bars: float) -> tuple[Floats, Floats]:
    """Return the resisting moment, and the part that the deck carries by its own bending."""
    axis, bare = section.plastic
    used = force / (section.area * section.fy)
    block_centre = section.depth - (force + in_bars) / (BLOCK_STRESS * section.fc) / 2
    arm = block_centre - axis + (axis - section.centroid) * used
    of_deck = np.minimum(1.25 * bare * (1 - used), bare)
    bars = section.bottom_bars
    height = np.average([b.height for b in bars], weights=[b.strength for b in bars]) if bars else 0
    return force * arm + of_deck + in_bars * (block_centre - height), of_deck
