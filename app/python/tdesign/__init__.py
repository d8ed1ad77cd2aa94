"""Generate, verify and export spherical t-designs.

>>> design = tdesign.generate(20)
>>> design.points.shape
(441, 3)
"""

from . import _core
from ._designs import catalogue, generate, load, plot, save, verify, weights
from ._expansion import HarmonicMatrix, UndeterminedError, analyse, harmonic_matrix, synthesise
from ._harmonics import Grid, harmonics
from ._integrate import Integral
from ._minimize import MinimizeResult, minimize
from ._proofs import Proof, prove
from ._quadrature import grid, integrate
from ._results import Design, NoDesignError, NoWeightsError, Progress, ShellReport, WeightedReport

analyze, synthesize = analyse, synthesise

__version__: str = _core.version()
__all__ = [
    "Design",
    "Grid",
    "HarmonicMatrix",
    "Integral",
    "MinimizeResult",
    "NoDesignError",
    "NoWeightsError",
    "Progress",
    "Proof",
    "ShellReport",
    "UndeterminedError",
    "WeightedReport",
    "analyse",
    "analyze",
    "catalogue",
    "generate",
    "grid",
    "harmonic_matrix",
    "harmonics",
    "integrate",
    "load",
    "minimize",
    "plot",
    "prove",
    "save",
    "synthesise",
    "synthesize",
    "verify",
    "weights",
]
