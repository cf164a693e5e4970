from . import canonical as canonical
from . import independences as independences
from . import overview as overview
