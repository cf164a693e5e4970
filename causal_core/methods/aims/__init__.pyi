from .answer import Answer as Answer
from .answer import answer_in as answer_in
from .goal import Goal as Goal
from .group_cycles import GroupSplit as GroupSplit
from .group_cycles import group_splits as group_splits
