"""Generate, verify and export spherical t-designs.

>>> design = tdesign.generate(20)
>>> design.points.shape
(441, 3)
"""

from . import _core
from ._designs import catalogue, generate, load, plot, save, verify, weights
from ._minimize import MinimizeResult, minimize
from ._proofs import Proof, prove
from ._results import Design, NoDesignError, NoWeightsError, Progress, ShellReport, WeightedReport

__version__: str = _core.version()
__all__ = [
    "Design",
    "MinimizeResult",
    "NoDesignError",
    "NoWeightsError",
    "Progress",
    "Proof",
    "ShellReport",
    "WeightedReport",
    "catalogue",
    "generate",
    "load",
    "minimize",
    "plot",
    "prove",
    "save",
    "verify",
    "weights",
]
