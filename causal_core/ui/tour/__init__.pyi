from .steps import STEPS as STEPS
