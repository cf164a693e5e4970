from .k import LossCurve as LossCurve
from .k import loss_curve as loss_curve
from .threshold import suggest_threshold as suggest_threshold
from .threshold_range import ThresholdStep as ThresholdStep
from .threshold_range import threshold_steps as threshold_steps
