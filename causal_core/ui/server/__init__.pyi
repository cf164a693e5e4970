from . import access as access
from . import connections as connections
from . import turns as turns
from .launch import app_options as app_options
from .launch import serve as serve
