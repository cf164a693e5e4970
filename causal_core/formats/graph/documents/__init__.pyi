from .search import Findings as Findings
from .search import find_graphs as find_graphs
