"""The lessons as they are saved: what a reader gets without a kernel."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbconvert import HTMLExporter

ROOT = Path(__file__).parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_saved_lesson_is_complete_and_clean(path):
    notebook, text = nbformat.read(path, as_version=4), path.read_text(encoding="utf-8")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    assert path.stat().st_size < 1_000_000
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(output.output_type == "error" or output.get("name") == "stderr" for output in outputs)
    assert "widgets" not in notebook.metadata and "widget-view" not in text
    assert not re.search(r"site-packages|/home/|/tmp/|/Users/", text)
    assert any("nbval-check-output" in cell.metadata.get("tags", []) for cell in code)
    assert all((path.parent / link).exists() for link in re.findall(r"\]\((\w+\.ipynb)\)", text))

    page, _ = HTMLExporter().from_notebook_node(notebook)
    pictures = re.findall(r"<img [^>]*>", page)
    assert len(pictures) >= 3 and all(re.search(r"""alt=["'][^"]{40}""", picture) for picture in pictures)
    assert page.count("A still picture") == sum(bool(re.search(r"^widgets\.", cell.source, re.M)) for cell in code) > 0


@pytest.mark.parametrize(
    ("file", "right", "wrong", "lesson"),
    [
        ("hawks.py", "return prey - energy * np.abs(gap", "return prey + energy * np.abs(gap", "03_harris_hawks"),
        ("opposition.py", "low + high - r * x", "r * (low + high - x)", "05_random_opposition"),
    ],
)
def test_a_broken_equation_fails_its_lessons_check(tmp_path, file, right, wrong, lesson):
    equation = shutil.copytree(ROOT / "ihaohho_nb", tmp_path / "ihaohho_nb") / "equations" / file
    source = equation.read_text(encoding="utf-8")
    assert right in source
    equation.write_text(source.replace(right, wrong), encoding="utf-8")
    shutil.copy(ROOT / "notebooks" / f"{lesson}.ipynb", tmp_path)
    command = [sys.executable, "-m", "pytest", "-x", "--nbval-lax", "--nbval-current-env", f"{lesson}.ipynb"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert done.returncode == 1 and b"Cell outputs differ" in done.stdout
