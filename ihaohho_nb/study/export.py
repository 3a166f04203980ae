"""Tables as CSV and LaTeX, in which a name stays text whatever its characters."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def write_table(table: pd.DataFrame, folder: Path, name: str) -> None:
    """Write name.csv, with every digit, and name.tex, a `tabular` that needs booktabs."""
    folder.mkdir(parents=True, exist_ok=True)
    table.map(_no_formula).rename(columns=_no_formula).to_csv(folder / f"{name}.csv", index=False)
    latex = table.style.format(_latex_cell).format_index(_latex_cell, axis=1).hide().to_latex(hrules=True)
    (folder / f"{name}.tex").write_text(latex, encoding="utf-8")


def _no_formula(cell: Any) -> Any:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in set("=+-@") else cell


_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}", "\n": " "}
)


def _latex_cell(cell: Any) -> str:
    if isinstance(cell, float):
        return "--" if np.isnan(cell) else f"{cell:.8g}"
    return str(cell).translate(_LATEX)
