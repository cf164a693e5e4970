from . import results as results
from . import running as running
from . import sketch as sketch
