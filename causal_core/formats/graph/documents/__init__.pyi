from .search import find_graphs as find_graphs
