from . import canvas as canvas
from . import components as components
from . import controls as controls
from . import downloads as downloads
from . import fields as fields
from . import link_mends as link_mends
from . import stepper as stepper
from .canvas import Pick as Pick
