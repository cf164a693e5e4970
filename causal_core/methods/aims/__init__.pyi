from .goal import Goal as Goal
