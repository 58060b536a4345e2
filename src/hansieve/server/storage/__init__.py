"""The database: its tables, and the functions that read and edit them. Nothing here knows of workers or routes.

    database, schema, hit_schema, migrations/, seed   connecting, the tables, and what a new database holds
    postgresql                                        its timeouts, and cutting its connections
    journal                                           how any edit is made and recorded; read it first
    lists, policies, keys, edits                      the edits themselves, and undoing them
    layers, rows                                      a list's contents, for those edits
    rule_files, phrase_files, transfer, bulk          import and export
    classifiers, classifier_files, learning_schema    classifiers and their edits
    jobs, proposals, decided_records                  what learning reads and writes
    state, browsing                                   reading: for a worker's checks, and for people
    hits, hit_record, hit_ids, hit_counts             the hit log
    hit_search, hit_stats                             reading it: searches, and the charts' figures

A function that takes a `Database` runs its own transaction; one that takes a `Connection` is a part of the caller's.
"""
