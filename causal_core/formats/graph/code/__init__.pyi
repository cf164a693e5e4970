from .language import code_language as code_language
from .language import true_language as true_language
from .python_graphs import PythonScript as PythonScript
from .r_graphs import RScript as RScript
