"""Starting and awaiting the service's jobs."""

from processes import wait_until

from hansieve import Rule
from hansieve.server.storage import jobs, proposals, rows


def start(client, kind, body=b"", headers=None, **parameters):
    """The new job's id."""
    reply = client.post(f"/v1/jobs/{kind}", params=parameters, content=body, headers=headers)
    assert reply.status_code == 200, reply.text
    return reply.json()["id"]


def ended(client, job_id, headers=None):
    def job_if_ended():
        job = client.get(f"/v1/jobs/{job_id}", headers=headers).raise_for_status().json()
        return job["ended"] and job

    return wait_until(job_if_ended, 180)


def done(client, kind, body=b"", headers=None, **parameters):
    job = ended(client, start(client, kind, body, headers, **parameters), headers)
    assert job["state"] == "done", job
    return job


def finished_job(database, tenant, word):
    """The id of a job that has suggested this word, made without the seconds that its process would take."""
    counts, flagged = {"harmful": 2, "ok": 0, "traffic": 0}, {"messages": 2, "before": 0, "after": 2}
    evidence = {"flags": counts, "newly_flags": counts, "distinct": 2, "examples": [], "innocent": []}
    result = {"examples": 2, "records": 0, "warnings": [], "proposals": 1, "messages": 0}
    job_id = jobs.create(database, tenant, "suggest", "own")["id"]
    proposal = proposals.Proposal("suggested", [], [rows.pack(Rule(word))], {"word": word, **evidence})
    proposals.store(
        database, job_id, [proposal], result | dict.fromkeys(["harmful", "ok", "traffic"], flagged)
    )
    return job_id
