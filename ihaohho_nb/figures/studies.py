"""Pictures of many runs."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ..study import BiasTest, Study
from .charts import draw_lines
from .scales import LogScale
from .style import BLUE, INK, RED, colours, legend_below, panels, picture

VERDICTS = {  # a fill and a letter, so that colour is not the only cue
    "agrees": ("#CFE3F0", ""),
    "misses": (RED, "×"),
    "win": (BLUE, "W"),
    "tie": ("#E8E8E8", ""),
    "loss": (RED, "L"),
}


@picture
def convergence(study: Study) -> tuple[Figure, str]:
    """The median error of each method as the runs go on, a panel per problem: the paper's Figure 5."""
    count = len(study.problems)
    size = {1: (8, 3.6), 2: (4.4, 3.2), 3: (3.2, 2.9)}.get(count, (2.7, 2.2))
    columns = 2 if max(map(len, study.methods)) > 20 else min(8, 2 + 2 * count)
    figure, axes = panels(count, 4, *size, extra=0.3 * np.ceil(len(study.methods) / columns))
    for ax, problem in zip(axes, study.problems, strict=True):
        f_min = study.minima[problem]
        medians = {method: study.curves(problem, method).median(axis=1) - (f_min or 0) for method in study.methods}
        draw_lines(ax, {method: (curve.index, curve) for method, curve in medians.items()}, {}, log=f_min is not None)
        xlabel = next(iter(medians.values())).index.name
        ax.set(title=problem, xlabel=xlabel, ylabel="median value" if f_min is None else "median error")
        ax.locator_params(axis="x", nbins=4)
    legend_below(figure, columns)
    lowest = ", ".join(f"{method} on {problem}" for problem, method in study.table().idxmin(axis=1).items())
    return (
        figure,
        f"Convergence curves of {', '.join(study.methods)}. Lowest at the end, or first among equals: {lowest}.",
    )


@picture
def spread(study: Study) -> tuple[Figure, str]:
    """Where every run ended, a panel per problem. A bar marks each median, and a cross an infeasible run."""
    count, runs = len(study.problems), study.runs
    names = [method.replace("(", "\n(") for method in study.methods]
    width = {1: 8.4, 2: 4.6}.get(count, 3.3 if count == 3 else 2.6)
    figure, axes = panels(count, 4, width, 0.42 * len(study.methods) + 1.2, extra=0.3)
    for k, (ax, problem) in enumerate(zip(axes, study.problems, strict=True)):
        f_min, ours = study.minima[problem], runs[runs["problem"] == problem]
        errors = ours["fun"] - (f_min or 0)
        place = np.asarray if f_min is None else LogScale(ax.xaxis, errors)
        for row, (method, colour) in enumerate(colours(study.methods).items()):
            own, feasible = errors[ours["method"] == method].to_numpy(), study.feasible(problem, method)
            x, y = place(own), row + np.linspace(-0.22, 0.22, len(own))
            ax.plot(
                x[feasible],
                y[feasible],
                "o",
                color=colour,
                markersize=4.5,
                alpha=0.75,
                label="one run" * (row == 0),
            )
            if not feasible.all():
                ax.plot(x[~feasible], y[~feasible], "x", color=colour, label="infeasible run")
            ax.plot(place(np.median(own)), row, "|", color=INK, markersize=22, mew=2, label="median")
        ax.set_yticks(range(len(study.methods)), names if k % 4 == 0 else [""] * len(study.methods))
        ax.set(
            title=problem,
            xlabel="final value" if f_min is None else "final error",
            ylim=(len(study.methods) - 0.5, -0.5),
        )
    legend_below(figure)
    medians = "; ".join(f"{row.method} on {row.problem} {row.median:.3g}" for row in study.summary().itertuples())
    return figure, f"A dot for the result of each run. Median values: {medians}."


@picture
def verdicts(table: pd.DataFrame, title: str) -> tuple[Figure, str]:
    """A coloured square for each row of `paper.agreement(study)` or of `study.compare()`."""
    if "agrees" in table:
        table = table.assign(rival=table["method"], outcome=np.where(table["agrees"], "agrees", "misses"))
    problems, rivals = list(table["problem"].unique()), list(table["rival"].unique())
    figure, (ax,) = panels(1, 1, 9.4, 0.32 * len(rivals) + 1.3)
    for row in table.itertuples():
        (fill, letter), x, y = VERDICTS[row.outcome], problems.index(row.problem), rivals.index(row.rival)
        ax.add_patch(Rectangle((x - 0.46, y - 0.44), 0.92, 0.88, color=fill, lw=0))
        ax.text(x, y, letter, ha="center", va="center", color="white", weight="bold")
    ax.set_xticks(range(len(problems)), problems, fontsize=9.5)
    ax.set_yticks(range(len(rivals)), rivals)
    ax.set(xlim=(-0.5, len(problems) - 0.5), ylim=(len(rivals) - 0.5, -0.5), title=title)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    counts = {name: int((table["outcome"] == name).sum()) for name in VERDICTS if name in set(table["outcome"])}
    marks = [Patch(color=VERDICTS[name][0], label=f"{name}: {count}") for name, count in counts.items()]
    figure.legend(handles=marks, loc="outside lower center", ncols=3)
    return figure, f"{title}. A grid of methods and problems with " + ", ".join(
        str(mark.get_label()) for mark in marks
    ) + "."


@picture
def bias(test: BiasTest) -> tuple[Figure, str]:
    """Each method's error with the minimum where the problems put it, and with the minimum moved."""
    summary = test.summary()
    figure, (ax,) = panels(1, 1, 8.4, 0.36 * len(summary) + 1.6)
    place = LogScale(ax.xaxis, summary[["centred", "moved"]])
    for row, (method, colour) in enumerate(colours(summary.index).items()):
        centred, moved = place(summary.loc[method, ["centred", "moved"]])
        ax.plot([centred, moved], [row, row], color=colour, lw=2.5)
        ax.plot(centred, row, "o", color="white", mec=colour, mew=2, markersize=11)
        ax.plot(moved, row, "D", color=colour, markersize=7)
    ax.plot([], "o", color="white", mec=INK, mew=2, markersize=11, label="minimum as given")
    ax.plot([], "D", color=INK, markersize=7, label="minimum moved")
    ax.set_yticks(range(len(summary)), summary.index)
    ax.set(xlabel="geometric-mean error (lower is better)", ylim=(len(summary) - 0.4, -0.6))
    ax.set_title("The bias test: a long line means that the place of the minimum matters")
    legend_below(figure)
    listing = "; ".join(f"{row.Index} from {row.centred:.2g} to {row.moved:.2g}" for row in summary.itertuples())
    return figure, f"The bias test. When the minimum is moved, the error goes: {listing}."
