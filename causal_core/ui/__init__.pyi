from . import shell as shell
from .text import bold as bold
from .text import escape as escape
