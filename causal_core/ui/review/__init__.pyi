from . import overview as overview
from . import walk as walk
