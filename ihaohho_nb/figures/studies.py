"""Pictures of many runs."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from numpy.typing import ArrayLike

from ..study import BiasTest, Study
from .log_scale import LogScale
from .pictures import panels, picture
from .style import BLUE, DASHES, GREY, INK, RED, colours, label_rows, legend_below

VERDICTS = {  # a fill and a letter, so that colour is not the only cue
    "agrees": ("#CFE3F0", ""),
    "does not agree": (RED, "×"),
    "win": (BLUE, "W"),
    "tie": ("#E8E8E8", ""),
    "loss": (RED, "L"),
}


@picture
def convergence(study: Study, *, spread: bool = False) -> tuple[Figure, str]:
    """The median error of each method as the runs go on, a panel per problem: the paper's Figure 5.

    With `spread`, a band around each line holds the middle half of the runs.
    """
    count = len(study.problems)
    size = {1: (8, 3.6), 2: (4.4, 3.2), 3: (3.2, 2.9)}.get(count, (2.7, 2.2))
    columns = 2 if max(map(len, study.methods)) > 20 else min(5 if spread else 8, 2 + 2 * count)
    figure, axes = panels(count, 4, *size, extra=0.3 * np.ceil((len(study.methods) + spread) / columns))
    for ax, problem in zip(axes, study.problems, strict=True):
        f_min = study.minima[problem]
        curves = {method: study.curves(problem, method) - (f_min or 0) for method in study.methods}
        drawn = {method: _quartiles(runs) if spread else [runs.median(axis=1)] for method, runs in curves.items()}
        place = np.asarray if f_min is None else LogScale(ax.yaxis, list(drawn.values()))
        steps = curves[study.methods[0]].index
        for k, (method, colour) in enumerate(colours(study.methods).items()):
            median, *band = place(drawn[method])
            ax.plot(steps, median, color=colour, linestyle=DASHES[k % 4], label=method, zorder=3 if k == 0 else 2)
            if band:
                ax.fill_between(steps, *band, color=colour, alpha=0.2, lw=0)
        ax.set(title=problem, xlabel=steps.name, ylabel="median value" if f_min is None else "median error")
        ax.locator_params(axis="x", nbins=4)
    if spread:
        axes[-1].fill_between([], [], color=INK, alpha=0.2, lw=0, label="middle half of the runs")
    legend_below(figure, columns)
    lowest = ", ".join(f"{method} on {problem}" for problem, method in study.table().idxmin(axis=1).items())
    return (
        figure,
        f"Convergence curves of {', '.join(study.methods)}. Lowest at the end (the first, in a tie): {lowest}.",
    )


def _quartiles(runs: pd.DataFrame) -> list[pd.Series]:
    """The median, and then the quartiles. Those are actual runs, since no number lies between 1 and infinity."""
    return [runs.median(axis=1), *(runs.quantile(q, axis=1, interpolation="nearest") for q in (0.25, 0.75))]


@picture
def ecdf(
    study: Study, groups: Mapping[str, Iterable[str]] | None = None, *, targets: ArrayLike | None = None
) -> tuple[Figure, str]:
    """The fraction of targets reached against evaluations: a panel for all problems, and one for each of `groups`."""
    grouped = {} if groups is None else study.ecdf(targets, groups)
    tables = {"all problems": study.ecdf(targets)} | {name: grouped[name] for name in groups or {}}
    size = {1: (8, 3.8), 2: (4.6, 3.2)}.get(len(tables), (3.4, 2.7))
    figure, axes = panels(len(tables), 3, *size, extra=0.3 * np.ceil(len(study.methods) / 4))
    for ax, (name, table) in zip(axes, tables.items(), strict=True):
        for k, (method, colour) in enumerate(colours(study.methods).items()):
            ax.plot(table[method], color=colour, linestyle=DASHES[k % 4], label=method, drawstyle="steps-post")
        ax.set(xscale="log", xlabel="evaluations", ylabel="targets reached", ylim=(0, 1.02))
        ax.set_title(name, fontsize=10.5)
        ax.xaxis.set(major_formatter="{x:,.0f}", minor_formatter="")
        ax.yaxis.set_major_formatter("{x:.0%}")
        ax.yaxis.grid(True)
    legend_below(figure, 4)
    ends = "; ".join(
        f"{name}: " + ", ".join(f"{method} {fraction:.0%}" for method, fraction in table.iloc[-1].items())
        for name, table in tables.items()
    )
    return figure, f"The fraction of targets reached against evaluations; higher is better. At the end, {ends}."


@picture
def spread(study: Study, *, same_axis: bool = False) -> tuple[Figure, str]:
    """Where every run ended, a panel per problem. A bar marks each median, and a cross an infeasible run.

    With `same_axis`, the panels share one scale, so that they can be compared.
    """
    count, runs = len(study.problems), study.runs
    minima = {problem: study.minima[problem] for problem in study.problems}
    if same_axis and None in minima.values():
        minima = dict.fromkeys(minima)  # errors and plain values cannot share an axis
    errors = runs["fun"] - runs["problem"].map(lambda problem: minima[problem] or 0)
    width = {1: 8.4, 2: 4.6, 3: 3.3}.get(count, 2.6)
    figure, axes = panels(count, 4, width, 0.36 * len(study.methods) + 1.2, extra=0.3)
    for k, (ax, (problem, f_min)) in enumerate(zip(axes, minima.items(), strict=True)):
        here = runs["problem"] == problem
        place = np.asarray if f_min is None else LogScale(ax.xaxis, errors if same_axis else errors[here])
        if same_axis and f_min is None and k:
            ax.sharex(axes[0])
        for row, (method, colour) in enumerate(colours(study.methods).items()):
            own, feasible = errors[here & (runs["method"] == method)].to_numpy(), study.feasible(problem, method)
            dots = np.column_stack([place(own), row + np.linspace(-0.22, 0.22, len(own))])
            ax.plot(*dots[feasible].T, "o", color=colour, markersize=4.5, alpha=0.75, label="one run" * (row == 0))
            if not feasible.all():
                ax.plot(*dots[~feasible].T, "x", color=colour, label="infeasible run")
            ax.plot(place(np.median(own)), row, "|", color=INK, markersize=20, mew=2, label="median")
        names = [method.replace("(", "\n(") if k % 4 == 0 else "" for method in study.methods]
        label_rows(ax, names, title=problem, xlabel="final value" if f_min is None else "final error")
    medians = "; ".join(f"{row.method} on {row.problem} {row.median:.3g}" for row in study.summary().itertuples())
    return figure, f"A dot for the result of each run. Median values: {medians}."


@picture
def verdicts(table: pd.DataFrame, title: str) -> tuple[Figure, str]:
    """A coloured square for each row of `paper.agreement(study)` or of `study.compare()`."""
    if "agrees" in table:
        table = table.assign(rival=table["method"], outcome=np.where(table["agrees"], "agrees", "does not agree"))
    problems, rivals = list(table["problem"].unique()), list(table["rival"].unique())
    figure, (ax,) = panels(1, 1, 9.4, 0.32 * len(rivals) + 1.3)
    for row in table.itertuples():
        (fill, letter), x, y = VERDICTS[row.outcome], problems.index(row.problem), rivals.index(row.rival)
        ax.add_patch(Rectangle((x - 0.46, y - 0.44), 0.92, 0.88, color=fill, lw=0))
        ax.text(x, y, letter, ha="center", va="center", color="white", weight="bold")
    ax.set_xticks(range(len(problems)), problems, fontsize=9.5)
    label_rows(ax, rivals, xlim=(-0.5, len(problems) - 0.5), title=title, frame_on=False)
    ax.tick_params(length=0)
    counts = table["outcome"].value_counts()
    keys = {f"{name}: {counts[name]}": Patch(color=fill) for name, (fill, _) in VERDICTS.items() if name in counts}
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=3)
    return figure, f"{title}. A grid of methods and problems with {', '.join(keys)}."


@picture
def control(counts: pd.DataFrame) -> tuple[Figure, str]:
    """The table of `paper.agreement_control(study)`, darker where more functions agree."""
    figure, (ax,) = panels(1, 1, 8.4, 0.4 * len(counts) + 1.2)
    ax.imshow(counts, cmap="Blues", vmin=0, aspect="auto")
    dark = 0.62 * np.max(counts.to_numpy())
    for (row, column), count in np.ndenumerate(counts):
        ax.text(column, row, str(count), ha="center", va="center", color="white" if count > dark else INK)
    ax.set_xticks(range(counts.shape[1]), counts.columns.str.upper())
    label_rows(ax, counts.index, xlabel="the column of Table 5", ylabel="our runs of", title="Functions that agree")
    listing = "; ".join(f"{method}: {', '.join(map(str, row))}" for method, *row in counts.itertuples())
    return figure, f"On how many functions our methods agree with the paper's {', '.join(counts.columns)}. {listing}."


@picture
def bias(test: BiasTest) -> tuple[Figure, str]:
    """Each method's error with the minimum where the problems put it, and with the minimum moved."""
    errors = test.summary()[["centred", "moved"]]
    figure, (ax,) = panels(1, 1, 8.4, 0.36 * len(errors) + 1.6)
    places = LogScale(ax.xaxis, errors)(errors)
    # The legend shows the last row that is drawn, so a grey one without points comes last.
    rows = [*zip(places, colours(errors.index).values(), strict=True), ((np.nan, np.nan), GREY)]
    for row, ((centred, moved), colour) in enumerate(rows):
        ax.plot([centred, moved], [row, row], color=colour, lw=2.5)
        ax.plot(centred, row, "s", color="white", mec=colour, mew=2, markersize=11, label="minimum as given")
        ax.plot(moved, row, "o", color=colour, markersize=7.5, label="minimum moved")
    title = "The bias test: a long line means that the place of the minimum matters"
    label_rows(ax, errors.index, xlabel="geometric-mean error (lower is better)", title=title)
    listing = "; ".join(f"{row.Index} from {row.centred:.2g} to {row.moved:.2g}" for row in errors.itertuples())
    return figure, f"The bias test. When the minimum is moved, the error goes: {listing}."
