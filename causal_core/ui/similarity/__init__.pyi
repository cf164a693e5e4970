from . import by_hand as by_hand
from . import groups as groups
from . import heat_map as heat_map
from . import llm as llm
from . import naming as naming
from . import sources as sources
from . import threshold as threshold
