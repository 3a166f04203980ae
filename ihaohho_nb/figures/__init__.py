"""Every picture of the course and the report, in one style. Each function returns a `Picture`."""

from .charts import bars, lines
from .designs import design
from .diagrams import flowchart, hawk_map, phases
from .landscapes import gallery, landscape
from .moves import clouds, energy, walks
from .runs import behaviour, move_shares, swarm
from .studies import bias, convergence, spread, verdicts
from .style import Picture

__all__ = [
    "Picture",
    "bars",
    "behaviour",
    "bias",
    "clouds",
    "convergence",
    "design",
    "energy",
    "flowchart",
    "gallery",
    "hawk_map",
    "landscape",
    "lines",
    "move_shares",
    "phases",
    "spread",
    "swarm",
    "verdicts",
    "walks",
]
