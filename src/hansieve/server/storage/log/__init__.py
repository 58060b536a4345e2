"""The hit log's tables, and every read and change of them. A change here is no edit, and is not in the journal.

hit_schema, review_schema, upserts    the tables
hit_record, hit_ids, hits             a record, its id and its row
hit_writing, hit_counts               writing records, and the counts behind the charts
hit_merging, fingerprints             one record for a message that a gateway sends many times
hit_search, hit_stats                 searches, and the charts' figures
decisions, webhooks                   reviewers' decisions, and how far their delivery is
leases                                which reviewer has which pending records
decided_records                       those records as examples, for learning
hit_removal, erasures                 expiry, and erasing a user
"""
