from .k import LossCurve as LossCurve
from .k import loss_curve as loss_curve
from .threshold import suggest_threshold as suggest_threshold
