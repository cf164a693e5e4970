from . import adjustment_tab as adjustment_tab
from . import columns as columns
from . import data_tests_tab as data_tests_tab
from . import discovery_tab as discovery_tab
from . import do_calculus_tab as do_calculus_tab
from . import estimating as estimating
from . import independence_tab as independence_tab
from .own_data import uploaded_data as uploaded_data
