"""Runs the shared cases.py on every panel of cases, with the figures that miss its bars pinned at today's.

    cases.py SHARED_FOLDER 'COMMAND THAT STARTS forecaster'

docs/accuracy.md says why they are missed. A pin is to be lowered or removed when its figure improves, and never raised.
"""

import statistics
import sys
from pathlib import Path

PINNED_WORST = {"germany-campylobacteriosis": 1.05}
PINNED_MEANS = {"error": 0.961}


def main(shared: str, command: str) -> int:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(Path(shared) / "panels"))
    import cases
    import score

    results = {
        panel["panel"]: cases.ratios(command, panel, score.read(folder / f"{panel['panel']}.csv"), score.read(folder / "peers.csv"))
        for folder in (score.HERE / "local", score.HERE / "rare")
        for panel in score.read(folder / "panels.csv")
        if panel["indicator"] != "population"
    }
    cases.judge(list(results.values()), cases.MEAN_BARS, cases.WORST)
    faults = [name for name, ratios in results.items() if max(ratios.values()) > PINNED_WORST.get(name, cases.WORST)]
    faults += [
        f"the mean of {name}"
        for name, bar in (cases.MEAN_BARS | PINNED_MEANS).items()
        if statistics.geometric_mean(ratios[name] for ratios in results.values()) > bar
    ]
    print(f"Over its bar or its pin: {', '.join(faults)}" if faults else "All are within their bars or their pins.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
