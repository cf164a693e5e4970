from .reading import MAX_GROUPS_BYTES as MAX_GROUPS_BYTES
from .reading import ImportedGroups as ImportedGroups
from .reading import import_groups as import_groups
