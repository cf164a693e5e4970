from .measures import SIMULATED_ROWS as SIMULATED_ROWS
from .measures import Comparison as Comparison
from .measures import compare_methods as compare_methods
from .overlap import Overlaps as Overlaps
from .overlap import effect_overlaps as effect_overlaps
