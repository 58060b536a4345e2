"""The limits on what callers may give."""

MAX_ENTRY_LENGTH = 256
MAX_GAP = 64
MAX_WITHIN = 10_000
MAX_WORDS_IN_FIELD = 1_000  # in each of aliases, requires and unless
MAX_SAVED_BYTES = 1 << 30
MAX_LIST_BYTES = 64 * 2**20
MAX_LIST_ENTRIES = 5_000_000  # lines, or entries between separators, in one file
MAX_WORKBOOK_BYTES = 128 * 2**20  # unpacked
MAX_WORKBOOK_CELLS = 5_000_000  # in the rectangle from A1 to a sheet's last row and column
MAX_HELD = 1 << 20  # characters that a stream holds back
MAX_RECORD = 1 << 22  # characters in one record of CSV or JSON Lines
MAX_BODY_BYTES = 2 * 2**20  # of a request to the service; an import may have MAX_LIST_BYTES
MAX_TEXT_LENGTH = 100_000  # characters in a text that the service checks, and in all texts of a batch
MAX_BATCH = 1_000  # texts
MAX_LISTED_MATCHES = 1_000  # for each text, in the service's reply
MAX_IDLE_SECONDS = 60  # between two messages of a stream
MAX_PAGE = 500  # items
MAX_LOGGED_MATCHES = 100  # in one record of the hit log
MAX_QUEUED_HITS = 50_000  # records that wait for the database, in each process
MAX_QUEUED_CHARACTERS = 1 << 25  # in those records
MAX_STATS_HOURS = 366 * 24
MAX_EDITED_ITEMS = 10_000  # rules or phrases in one request to the service, but for an import
MAX_IMPORTED_RULES = 1_000_000
MAX_LISTED_OMISSIONS = 10_000  # in the reply to an import
MAX_POLICY_ITEMS = 200  # in each of a policy's lists, detect and actions
MAX_LABEL_LENGTH = 256  # of a list's description, a key's name or an imported file's name
