"""The database: its tables, and the functions that read and edit them. Nothing here knows of workers or routes.

    database, postgresql, migrations/, seed    connecting, timeouts, and what a new database holds
    schema, learning_schema                    the tables
    journal                                    how any edit is made and recorded; read it first
    lists, policies, keys, classifiers, edits  the edits themselves, and undoing them
    layers, rows, policy, versions             what those edits store, and how two admins are kept apart
    word_switch, switch_history, joint_edits   switching a word off and on, in several lists at once
    own_allows                                 the edits that a reviewer may undo
    policy_lists, policy_warnings              what an edit would do, to refuse it or warn of it
    typed_entries                              the import's checks, for typed words
    tenants                                    finding tenants, by their keys
    rule_files, phrase_files, transfer, bulk   import and export
    imports                                    whether an import may commit: as previewed, and not cancelled
    history, differences                       what edits changed, for people
    jobs, proposals, proposal_edits            the state and results of learning
    state, classifier_files                    reading, for a worker's checks
    browsing, word_search                      reading, for people
    log/                                       the hit log, decisions and webhooks

A function that takes a `Database` runs its own transaction; one that takes a `Connection` is a part of the caller's.
"""
