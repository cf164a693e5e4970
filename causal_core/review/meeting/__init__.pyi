from . import hosting as hosting
from .networks import Network as Network
from .networks import networks_here as networks_here
from .voting import Meeting as Meeting
from .voting import Turnout as Turnout
