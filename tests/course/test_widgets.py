import pytest

import ihaohho_nb as ih
from ihaohho_nb import figures
from ihaohho_nb.course import funnel, stored, widgets

RUN = ih.minimize(funnel(), maxiter=10, rng=0, record=True)
WIDGETS = {
    "swarm": lambda: widgets.swarm(funnel(), RUN),
    "swarm with moves": lambda: widgets.swarm(funnel(), RUN, moves=True),
    "cells": lambda: widgets.cells(stored("paper")),
    **{name: lambda name=name: widgets.design(name) for name in ih.paper.DESIGNS},
    **{
        name: getattr(widgets, name)
        for name in widgets.__all__
        if name not in ("Explorer", "menu", "slider", "swarm", "cells", "design")
    },
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WIDGETS)
def test_each_control_draws_at_both_ends_and_the_seed_is_kept(name):
    explorer = WIDGETS[name]()
    start = explorer.picture()
    for key, control in explorer.controls.items():
        ends = (control.options[0], control.options[-1]) if hasattr(control, "options") else (control.min, control.max)
        low, high = (explorer.picture(**{key: end}) for end in ends)
        assert low.png != high.png and low.alt and high.alt
    assert explorer.picture().png == start.png


def test_a_failing_redraw_is_shown_and_not_swallowed():
    explorer = widgets.Explorer(lambda n: figures.bars({"a": 1 / n}, "x", "t"), n=widgets.slider("n", 0, 1, 1))
    explorer.controls["n"].value = 0
    assert "ZeroDivisionError" in explorer._canvas.value
