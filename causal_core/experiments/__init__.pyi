from .edge_edits import Action as Action
from .edge_edits import EdgeEdit as EdgeEdit
from .edge_edits import Table as Table
from .edge_edits import apply_edits as apply_edits
