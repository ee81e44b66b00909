"""Counts the results in a folder of TRX files, and fails if any test failed or was skipped for want of something that CI provides."""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

# SQL Server cannot be installed from a package, and the long fault test runs only when asked for by name.
ALLOWED_SKIPS = ("SQL Server is absent", "HundredThousandCounts")


def main(folder: str) -> int:
    outcomes: Counter[str] = Counter()
    unexpected: list[str] = []
    for path in Path(folder).glob("*.trx"):
        for result in ElementTree.parse(path).iterfind(".//{*}UnitTestResult"):
            outcome = result.attrib["outcome"]
            text = " ".join([result.attrib["testName"], *"".join(result.itertext()).split()])
            outcomes[outcome] += 1
            if outcome == "NotExecuted" and not any(reason in text for reason in ALLOWED_SKIPS):
                unexpected.append(f"Must not be skipped: {text}")

    passed, skipped = outcomes["Passed"], outcomes["NotExecuted"]
    failed = outcomes.total() - passed - skipped
    print(*unexpected, f"{passed} passed, {failed} failed, {skipped} skipped", sep="\n")
    return 1 if unexpected or failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
