import pytest

from causal_core.workspace.desk import Desk
from causal_core.workspace.document import Workspace
from causal_core.workspace.store import Store
from tests.support.graphs import G1


@pytest.fixture
def desk(tmp_path):
    opened = Desk(Store(tmp_path), Workspace(), browser="one")
    opened.start(Workspace(graph=G1, title="Mine"))
    return opened
