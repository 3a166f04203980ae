"""The methods by name."""

from . import (
    AO,
    GWO,
    HHO,
    IHAOHHO,
    PSO,
    SMA,
    SSA,
    WOA,
    AdaptiveIHAOHHO,
    BinaryIHAOHHO,
    Method,
    RandomSearch,
    RelativeIHAOHHO,
)
from .method import label_of

METHODS: dict[str, Method] = {
    label_of(method): method
    for method in (
        IHAOHHO(),
        IHAOHHO(reading="printed"),
        RelativeIHAOHHO(),
        AdaptiveIHAOHHO(),
        BinaryIHAOHHO(),
        AO(),
        HHO(),
        SMA(),
        SSA(),
        WOA(),
        GWO(),
        PSO(),
        RandomSearch(),
    )
}
