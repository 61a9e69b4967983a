"""The scripting page runs as it is written, prints what it shows, and agrees with theory."""

import math
import re
from pathlib import Path

from pytest import approx
from scipy.optimize import brentq

import eigenframe

PAGE = (Path(__file__).parents[3] / "docs" / "scripting.md").read_text("utf-8")


def test_the_page_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", PAGE, re.DOTALL):
        exec(code, names)
        assert capsys.readouterr().out == shown

    # The closed form kh·tan(kh) = restraint for the sway of a pinned portal, with the columns' shortening.
    height, span, column, beam, area = 4.0, 6.0, 1e-4, 2e-4, 0.01
    restraint = 6 * beam * height / (column * span) / (1 + 24 * beam * height / (area * span**3))
    root = brentq(lambda x: x * math.tan(x) - restraint, 0.1, 1.57)
    [result] = eigenframe.run(names["portal"](beam), "sway")
    assert result["factors"][0] == approx(210e9 * column * (root / height) ** 2 / 500e3, rel=1e-5)
