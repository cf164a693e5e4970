from .reading import import_similarity as import_similarity
from .reading import write_similarity as write_similarity
