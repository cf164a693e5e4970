from .dagitty import write_dagitty as write_dagitty
from .dot import write_dot as write_dot
from .edge_table import write_edge_table as write_edge_table
from .gml import write_gml as write_gml
from .graphml import write_graphml as write_graphml
from .mermaid import write_mermaid as write_mermaid
