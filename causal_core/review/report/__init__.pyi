from .checklist import recommendations as recommendations
from .checklist import shortfall as shortfall
from .checklist import uses_other_sets as uses_other_sets
from .facts import Facts as Facts
from .html_file import write_html as write_html
from .word_file import write_word as write_word
