from .cagres import Greedy as Greedy
from .cagres import stepped as stepped
from .cagres import with_merges as with_merges
from .cheapest_pairs import Ranking as Ranking
from .cluster_relations import BLOCKED as BLOCKED
from .cluster_relations import Folding as Folding
from .cluster_relations import Relations as Relations
from .merge_records import record as record
