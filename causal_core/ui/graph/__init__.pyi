from . import editor as editor
from . import mending as mending
from . import opening as opening
from . import saved_work as saved_work
from . import views as views
from .editor import prepare as prepare
