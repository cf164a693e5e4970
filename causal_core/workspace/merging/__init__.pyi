from .workspaces import Merged as Merged
from .workspaces import merge_workspaces as merge_workspaces
