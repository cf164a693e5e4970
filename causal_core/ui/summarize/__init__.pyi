from . import loss_chart as loss_chart
from . import moving as moving
from . import result as result
from . import rules as rules
