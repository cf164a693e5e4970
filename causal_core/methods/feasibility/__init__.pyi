from .fewest_clusters import SmallestK as SmallestK
from .fewest_clusters import fewest_for as fewest_for
from .fewest_clusters import smallest_k as smallest_k
from .lower_bound import strangers as strangers
from .packing import pack as pack
from .unreachable import no_transit as no_transit
from .unreachable import too_few as too_few
from .unreachable import too_many as too_many
