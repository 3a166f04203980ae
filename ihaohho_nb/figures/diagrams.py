"""Who takes which move: HHO's map, and the paper's Figures 3 and 4, drawn here from Algorithm 1."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from ..arrays import Points
from .moves import draw_cloud
from .style import INK, MOVE_STYLES, legend_below, panels, picture

Region = tuple[str, str, float, float, bool]  # a move, its equations, the range of |E|, and whether coin ≥ ½

HUNTS: list[Region] = [
    ("hard besiege", "Eq. 15", 0, 0.5, True),
    ("soft besiege", "Eq. 12", 0.5, 1, True),
    ("hard dive", "Eqs. 21–23", 0, 0.5, False),
    ("soft dive", "Eqs. 16–20", 0.5, 1, False),
]
PERCHES: list[Region] = [
    ("perch by a hawk", "Eq. 9", 1, 2, True),
    ("perch by the family", "Eq. 9", 1, 2, False),
]
FLIGHTS: list[Region] = [
    ("narrowed exploration", "Eq. 3", 1, 2, True),
    ("expanded exploration", "Eq. 1", 1, 2, False),
]


def _draw_regions(ax: Axes, regions: list[Region]) -> None:
    for name, equations, start, end, heads in regions:
        ax.add_patch(
            Rectangle(
                (start, 0.5 * heads),
                end - start,
                0.5,
                fc=to_rgba(MOVE_STYLES[name][0], 0.35),
                ec="white",
                lw=2,
            )
        )
        words = name.replace(" ", "\n") if end - start < 1 else name
        ax.text(
            (start + end) / 2,
            0.25 + 0.5 * heads,
            f"{words}\n{equations}",
            ha="center",
            va="center",
            fontsize=10.5,
        )
    ax.set(
        xlim=(0, 2),
        ylim=(0, 1),
        xlabel="size of the energy, |E|",
        ylabel="coin",
        xticks=[0, 0.5, 1, 2],
        yticks=[0, 0.5, 1],
    )


@picture
def hawk_map(
    energy: float, coin: float, name: str, places: Points, marks: Mapping[str, ArrayLike]
) -> tuple[Figure, str]:
    """HHO's six moves by energy and coin, with one draw marked, beside that move's cloud."""
    figure = Figure(figsize=(9.2, 4.1))
    ax, cloud = figure.subplots(1, 2, width_ratios=[1.45, 1])
    _draw_regions(ax, HUNTS + PERCHES)
    ax.plot(abs(energy), coin, "X", mfc="none", mec=INK, markersize=15, clip_on=False, label="this hawk's draw")
    ax.set_title(f"E = {energy:.2f}, coin = {coin:.2f}")
    draw_cloud(cloud, name, places, marks)
    legend_below(figure)
    return (
        figure,
        f"A map of HHO's six moves. Energy {energy:.2f} and coin {coin:.2f} choose {name}, whose cloud is beside it.",
    )


@picture
def phases() -> tuple[Figure, str]:
    """The paper's Figure 3: the phases of IHAOHHO."""
    figure, (ax,) = panels(1, 1, 8.4, 3.9)
    _draw_regions(ax, HUNTS + FLIGHTS)
    fill = to_rgba(MOVE_STYLES["random opposite"][0], 0.35)
    ax.add_patch(Rectangle((0, 1), 1, 0.17, fc=fill, ec="white", lw=2))
    ax.text(0.5, 1.085, "then the random opposite, Eq. 26", ha="center", va="center", fontsize=10.5)
    ax.text(0.5, 1.22, "exploit, as in HHO", ha="center", weight="bold")
    ax.text(1.5, 1.05, "explore, as in AO", ha="center", weight="bold")
    ax.set_ylim(0, 1.33)
    ax.spines["left"].set_bounds(0, 1)
    return figure, (
        "IHAOHHO's moves by energy and coin. From an energy of 1 up, AO's two explorations. Below it, HHO's two "
        "besieges and two dives, each followed by the random opposite."
    )


@picture
def flowchart() -> tuple[Figure, str]:
    """The paper's Figure 4: Algorithm 1 as a flowchart."""
    figure, (ax,) = panels(1, 1, 8.4, 6.2)
    plain, question = "#F0F0F0", "white"
    warm, cool, pink = (
        to_rgba(MOVE_STYLES[name][0], 0.3) for name in ("narrowed exploration", "soft besiege", "random opposite")
    )
    steps = {
        "start": (5, 9.5, "scatter N agents in the box, and evaluate them", plain),
        "done": (5, 8.4, "all T iterations done?", question),
        "return": (8.7, 8.4, "return the\nbest point", plain),
        "update": (5, 7.3, "note the best point and the mean; E₁ by Eq. 25", plain),
        "draw": (5, 6.2, "each agent draws E (Eq. 24) and a coin", plain),
        "branch": (5, 5.1, "|E| ≥ 1?", question),
        "explore": (7.9, 3.6, "explore: Eq. 1 or 3,\nkept if better", warm),
        "exploit": (3.0, 3.6, "besiege: Eq. 12 or 15, always kept\nor dive: Y, then Z, kept if better", cool),
        "oppose": (3.0, 2.1, "random opposite: Eq. 26,\nkept if better", pink),
        "next": (5, 0.6, "when all agents have moved: t = t + 1", plain),
    }
    boxes = {
        key: ax.text(x, y, text, ha="center", va="center", bbox={"boxstyle": "round,pad=0.5", "fc": fill, "ec": INK})
        for key, (x, y, text, fill) in steps.items()
    }
    route = [
        "start done",
        "done return yes",
        "done update no",
        "update draw",
        "draw branch",
        "branch explore yes",
    ]
    for link in [*route, "branch exploit no", "exploit oppose", "explore next", "oppose next"]:
        source, target, *answer = link.split()
        ends = {"patchA": boxes[source].get_bbox_patch(), "patchB": boxes[target].get_bbox_patch()}
        ax.annotate("", steps[target][:2], steps[source][:2], arrowprops={"arrowstyle": "-|>", "color": INK, **ends})
        middle = np.mean([steps[source][:2], steps[target][:2]], axis=0)
        ax.annotate(
            "".join(answer), middle, (-22 if target == "exploit" else 6, 4), textcoords="offset points", style="italic"
        )
    ax.plot([5, 0.3, 0.3], [0.6, 0.6, 8.4], color=INK, lw=1)
    ax.annotate(
        "",
        (5, 8.4),
        (0.3, 8.4),
        arrowprops={
            "arrowstyle": "-|>",
            "color": INK,
            "shrinkA": 0,
            "patchB": boxes["done"].get_bbox_patch(),
        },
    )
    ax.set(xlim=(0, 10), ylim=(0, 10))
    ax.set_axis_off()
    return figure, (
        "A flowchart of IHAOHHO. After the start, in each iteration each agent draws an energy. At 1 or more it "
        "explores, and otherwise it besieges or dives and then tries the random opposite."
    )
