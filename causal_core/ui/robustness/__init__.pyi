from . import many_errors as many_errors
from . import risks as risks
from . import scan as scan
from . import versions as versions
from . import what_if as what_if
