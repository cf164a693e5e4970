from . import current as current
from . import jobs as jobs
from . import session as session
from .current import Current as Current
