"""Writes docs/verification.md from the comparisons that the tests make: `python tests/verification_table.py`."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
HEAD = """# Verification

Each row is a test that compares Eigenframe with a published figure, a closed form or another program. Where the source
prints few digits, the difference is mostly its rounding. Each member is drawn once, unless the row says otherwise.
Of the works named, the papers of Akbaş, Aydin, Banerjee, Hasegawa and Hu were read. The others are the usual credit for
a standard formula or a widely quoted figure, and were not checked against the original.
`python tests/verification_table.py` runs the tests and writes this page.

| Source | Quantity | Reference | Eigenframe | Difference |
| --- | --- | ---: | ---: | ---: |
"""


def row(source, quantity, reference, ours):
    difference = abs(ours / reference - 1)
    shown = f"{difference:.0e}".replace("e-0", "e-") if difference >= 1e-9 else "< 1e-9"
    return f"| {source} | {quantity} | {reference:.8g} | {ours:.8g} | {shown} |\n"


def main():
    files = [str(path) for path in sorted(ROOT.glob("tests/**/test_*.py")) if "verify(" in path.read_text("utf-8")]
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "rows")
        environment = os.environ | {"EIGENFRAME_VERIFICATION": str(record)}
        subprocess.run([sys.executable, "-m", "pytest", "-q", *files], env=environment, cwd=ROOT, check=True)
        rows = [json.loads(line) for line in record.read_text("utf-8").splitlines()]
    rows.sort(key=lambda entry: entry[0])
    (ROOT / "docs/verification.md").write_text(HEAD + "".join(row(*entry) for entry in rows), "utf-8")


if __name__ == "__main__":
    main()
