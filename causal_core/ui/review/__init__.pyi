from . import colleagues as colleagues
from . import invitations as invitations
from . import mending as mending
from . import report_files as report_files
from . import sitting as sitting
from . import walk as walk
