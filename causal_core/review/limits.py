"""How much may be sent to reviewers, and by them."""

MAX_NAME, MAX_NOTE, MAX_SOURCE = 60, 1_000, 300
"""In characters."""
MAX_ANSWER_FILE_MB = 10
MAX_SENT_CLAIMS = 250

MAX_PARTICIPANTS = 200
MAX_CHANGES = 100
"""Of one participant's vote in one round."""
MAX_BODY_BYTES = 16_384
MAX_CONNECTIONS = 200
MAX_CONNECTION_SECONDS = 15
MAX_MEETING_HOURS = 12
MAX_VOTE_RATE, MAX_VOTE_BURST = 2, 20
"""For each participant: in a second, and at once."""
MAX_ADDRESS_RATE, MAX_ADDRESS_BURST = 300, 900
"""Requests of any kind. A whole room may share one network address."""
