from .reading import ImportedGroups as ImportedGroups
from .reading import import_groups as import_groups
