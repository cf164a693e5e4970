from .cluster_names import name_cluster as name_cluster
from .cluster_names import name_clusters as name_clusters
from .edits import with_edits as with_edits
from .matrix import SimilarityMatrix as SimilarityMatrix
from .names import name_similarity as name_similarity
from .names import names_notice as names_notice
from .seriation import similar_together as similar_together
