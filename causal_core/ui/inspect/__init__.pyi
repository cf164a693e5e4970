from . import canonical as canonical
from . import finding as finding
from . import independences as independences
from . import overview as overview
