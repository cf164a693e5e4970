from . import access as access
from . import connections as connections
from .launch import lifespan as lifespan
from .launch import middleware as middleware
from .launch import serve as serve
