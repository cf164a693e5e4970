from .workspaces import merge_workspaces as merge_workspaces
