from .optimize import minimize, scipy_method
from .problems import Problem, problem
