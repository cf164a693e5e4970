from .pairwise import ksnap as ksnap
from .pairwise import random_merges as random_merges
from .transit import TransitSearch as TransitSearch
