from . import editor as editor
from . import finding as finding
from . import forms as forms
from . import mending as mending
from . import opening as opening
from . import saved_work as saved_work
from .editor import prepare as prepare
