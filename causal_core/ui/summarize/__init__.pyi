from . import aim as aim
from . import clusters as clusters
from . import finding as finding
from . import loss_chart as loss_chart
from . import moves as moves
from . import neighbours as neighbours
from . import picture as picture
from . import rules as rules
