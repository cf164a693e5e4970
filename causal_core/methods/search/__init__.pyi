from .best import Budget as Budget
from .best import search as search
from .branch_and_bound_kernel import MAX_UNITS as MAX_UNITS
from .compiling import warm_up as warm_up
