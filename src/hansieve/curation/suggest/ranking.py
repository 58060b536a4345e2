"""Ranks words greedily: next is always the one that newly catches most families of harmful examples."""

import heapq
from collections.abc import Iterator, Mapping, Sequence

from .candidates import LEAST_FAMILIES, CandidateWord
from .sample import Sample


def ranked(
    candidates: Sequence[CandidateWord], harmful: Sample, families: Sequence[int], needed: Mapping[str, float]
) -> Iterator[CandidateWord]:
    """Leaves out the words that catch no more than is `needed`. `families` has one for each of the sample's texts."""
    caught = set(harmful.flagged_before)

    def distinct(numbers: set[int]) -> int:
        return len({families[number] for number in numbers})

    # Of two spellings that catch the same, the commoner comes first; of two words, the safer.
    queue = [
        (-total, -each.families, needed[each.word], each)
        for each in candidates
        if (total := distinct(harmful.flagged_by[each.word])) >= LEAST_FAMILIES
    ]
    heapq.heapify(queue)
    while queue:
        # A word only catches less as others are chosen, so it is counted again only when its last count is highest.
        last, written, least, candidate = heapq.heappop(queue)
        new = distinct(harmful.flagged_by[candidate.word] - caught)
        if new <= least:
            continue
        if new < -last:
            heapq.heappush(queue, (-new, written, least, candidate))
        elif usual := [
            rank
            for rank, _, _, other in queue
            if -2 * rank > new and _is_respelling(candidate, other, harmful)
        ]:
            # A rare spelling waits for the usual one, if that catches over half as much, or it would take its place.
            heapq.heappush(queue, (max(usual), written, least, candidate))
        else:
            caught |= harmful.flagged_by[candidate.word]
            yield candidate


def _is_respelling(candidate: CandidateWord, usual: CandidateWord, harmful: Sample) -> bool:
    return (
        candidate.families < usual.families
        and len(candidate.word) == len(usual.word)
        and harmful.flagged_by[usual.word] <= harmful.flagged_by[candidate.word]
    )
