"""How far the second look reads, in characters. A stream waits for this much, and keeps this much."""

REACH = 32  # on each side of a hit
MOST_MARKS = 8  # after a hit's last letter
LONGEST_RUN = 48  # of letters and digits in a nickname; a longer run is no name
HAN_REACH = 6  # on each side of such a run, which a word may share with it: 傻Bboy
BEFORE_CODE = 64  # from the start of a word to a colour code inside it

BEHIND = max(REACH, LONGEST_RUN + HAN_REACH + 1)  # a hit's start
AHEAD = REACH + MOST_MARKS  # of its end
