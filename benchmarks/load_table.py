"""`decksim table` for 4 gages, 12 spans and 3 span counts, start to end."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import finish, measured, report

DECKSIM = [sys.executable, "-m", "decksim"]
SCENARIO = ["flexure/1.5B-22-pos", "--set", "setup.edges=continuous"]
GRID = ["--gages", "22,20,18,16", "--spans", "4 ft to 15 ft by 1 ft"]


def cpu_of(*arguments):
    with measured() as cost:
        subprocess.run([*DECKSIM, *arguments], check=True, stdout=subprocess.DEVNULL)
    return cost.cpu


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        out = ["--out", str(Path(folder) / "table.xlsx")]
        for profile in ("1.5B", "3C"):
            for method in ("ewm", "dsm"):
                choices = ["--set", f"deck.profile={profile}", "--method", method]
                seconds = cpu_of("table", *SCENARIO, *GRID, *choices, *out)
                report(f"Table of {profile} by {method.upper()}, as xlsx", seconds, "s", at_most=5)
    finish()
