"""Runs Graphviz as a script: a JSON list of DOT texts in, a list of "plain" layouts out.

It is a process of its own because `dot` holds the GIL and cannot be interrupted.
"""

import json
import sys


def main() -> None:
    import pygraphviz

    graphs = [pygraphviz.AGraph(string=text) for text in json.load(sys.stdin)]
    layouts = [graph.draw(format="plain", prog="dot") for graph in graphs]
    json.dump([layout.decode() for layout in layouts], sys.stdout)


if __name__ == "__main__":
    main()
