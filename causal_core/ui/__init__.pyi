from . import shell as shell
from .server import serve as serve
from .text import bold as bold
from .text import escape as escape
