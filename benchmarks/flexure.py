"""The CPU time and memory of a bending test, how they grow, and how far the presets agree."""

import argparse

from harness import Cost, finish, measured, report

import decksim

SPECIMEN = "flexure/1.5B-22-pos"
CPU_TARGETS = {"quick": 20, "standard": 150, "fine": None}
# The usual model is the quick preset's one rib, of 546 shells. This has 5,460 like them.
TEN_RIBS = {"mesh.preset": "quick", "mesh.width": "sheet", "deck.profile.ribs": 10}


def run(name: str, changes: dict[str, object]) -> tuple[float, Cost]:
    """Return the capacity and its cost. Memory is the most so far, so run smaller models first."""
    scenario = decksim.load(SPECIMEN, {**changes, "analysis.time_limit": "3 h"})
    with measured() as cost:
        result = decksim.simulate(scenario)
    if result.status != "peak_passed":
        raise SystemExit(f"{SPECIMEN}, {name}, did not pass its peak.")
    report(f"Bending test, {name}: CPU", cost.cpu, "s", at_most=CPU_TARGETS.get(name))
    report(f"Bending test, {name}: memory", cost.peak_gb, "GB", at_most=2)
    return result.values["capacity"], cost


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="also run ten times the quick model")
    parser.add_argument("--fine", action="store_true", help="also run the fine preset")
    options = parser.parse_args()
    quick, usual = run("quick", {"mesh.preset": "quick"})
    standard, _ = run("standard", {"mesh.preset": "standard"})
    report("Quick against standard", 100 * abs(quick / standard - 1), "%", at_most=10)
    if options.large:
        _, large = run("ten times the shells of quick", TEN_RIBS)
        report("  over quick's time", large.cpu / usual.cpu, "times")
    if options.fine:
        fine, _ = run("fine", {"mesh.preset": "fine"})
        report("Standard against fine", 100 * abs(standard / fine - 1), "%", at_most=2.5)
    finish()
