from . import results as results
from . import running as running
