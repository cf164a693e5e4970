from .columns import ColumnReview as ColumnReview
from .columns import likely_cluster as likely_cluster
from .columns import review_column as review_column
from .diagnosis import Diagnostics as Diagnostics
from .diagnosis import diagnose as diagnose
from .risks import Risks as Risks
from .risks import events as events
from .risks import risks_of as risks_of
