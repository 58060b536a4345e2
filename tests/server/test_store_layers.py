"""A tenant's list is a layer over the shared list of its name, or private, and stays what it is."""

import pytest
from sqlalchemy import select
from store_client import Admin

from hansieve.server.storage.migrations.versions.v0002_review_and_learning import mark_private_lists
from hansieve.server.storage.schema import lists

pytestmark = pytest.mark.both_databases


@pytest.fixture
def admin(service):
    return Admin(service)


@pytest.fixture
def acme(service):
    return Admin(service, "acme")


def make(caller, word, name="fruit"):
    created = caller.ok("POST", "lists", {"name": name})
    caller.add(word, to=name)
    return created


def use(caller, policy):
    return caller.ok("PUT", f"policies/{policy}", {"lists": ["fruit"]})


def hits(caller, policy):
    verdict = caller.ok("POST", "check", {"text": "苹果，香蕉，葡萄", "policy": policy})
    return [match["word"] for match in verdict["matches"]]


def is_private(caller):
    (own,) = (each for each in caller.ok("GET", "lists")["items"] if each["editable"])
    return own["private"]


def test_a_layer_goes_while_policies_name_the_shared_list(admin, acme):
    make(admin, "苹果")
    assert make(acme, "香蕉")["private"] is False
    use(admin, "theirs"), use(acme, "ours")
    deleted = acme.ok("DELETE", "lists/fruit")
    assert hits(acme, "ours") == hits(acme, "theirs") == ["苹果"]
    acme.undo(deleted)
    assert hits(acme, "ours") == hits(acme, "theirs") == ["苹果", "香蕉"]


def test_a_private_list_stays_private(admin, acme):
    assert make(acme, "香蕉")["private"] is True
    use(acme, "ours")
    make(admin, "苹果")
    admin.ok("POST", "lists/fruit/phrases", {"phrases": ["葡萄"]})
    use(admin, "theirs")
    assert (hits(acme, "ours"), hits(acme, "theirs")) == (["香蕉"], ["苹果"])
    assert (acme.words("fruit"), acme.words("fruit", shared=True)) == (["香蕉"], ["苹果"])
    preview = acme.ok("POST", "lists/fruit/rules/import", content="葡萄".encode(), preview=True)
    assert "allowed phrase" not in str(preview["findings"])

    assert "'ours'" in acme.refused(409, "DELETE", "lists/fruit")
    acme.ok("DELETE", "policies/ours")
    deleted = acme.ok("DELETE", "lists/fruit")
    naming_the_shared_list = use(acme, "ours")
    assert hits(acme, "ours") == ["苹果"]
    assert "'ours'" in acme.refused(409, "POST", f"edits/{deleted['edit']}/undo")
    acme.undo(naming_the_shared_list)
    acme.undo(deleted)
    use(acme, "ours")
    assert (is_private(acme), hits(acme, "ours")) == (True, ["香蕉"])

    admin.ok("DELETE", "policies/theirs")
    admin.undo(admin.ok("DELETE", "lists/fruit"))
    assert hits(acme, "ours") == ["香蕉"]


def test_layers_outlive_their_shared_list(service, admin, acme):
    other = Admin(service, "other")
    make(admin, "苹果")
    for tenant in (acme, other):
        tenant.add("香蕉", to="fruit")
    deleted = admin.ok("DELETE", "lists/fruit")
    assert (is_private(acme), is_private(other)) == (True, True)
    use(other, "ours")
    other.refused(409, "DELETE", "lists/fruit")
    admin.undo(deleted)
    assert (is_private(acme), is_private(other), hits(other, "ours")) == (False, True, ["香蕉"])
    admin.ok("DELETE", "lists/fruit")
    make(admin, "葡萄")
    use(admin, "theirs")
    assert (is_private(acme), hits(acme, "theirs")) == (True, ["葡萄"])


def test_the_migration_finds_the_private_lists_in_the_journal(service, admin, acme):
    acme.add("香蕉")
    for name in ("alone", "first", "first-restored"):
        make(acme, "香蕉", name)
    for name in ("first", "first-restored", "layer", "shared-restored", "shared-remade"):
        make(admin, "苹果", name)
        acme.add("葡萄", to=name)
    for name in ("first-restored", "layer"):
        acme.undo(acme.ok("DELETE", f"lists/{name}"))
    admin.undo(admin.ok("DELETE", "lists/shared-restored"))
    admin.ok("DELETE", "lists/shared-remade")
    make(admin, "苹果", "shared-remade")
    private = select(lists.c.tenant, lists.c.name).where(lists.c.private).order_by(lists.c.name)
    expected = [("acme", name) for name in ("alone", "first", "first-restored", "shared-remade")]
    with service.worker.database.write() as connection:
        assert connection.execute(private).all() == expected
        connection.execute(lists.update().values(private=False))
        mark_private_lists(connection)
        assert connection.execute(private).all() == expected


def test_a_policy_that_names_a_private_list_before_a_shared_one_is_warned_of(admin, acme):
    make(acme, "葡萄", "fruit")
    assert acme.ok("PUT", "policies/own", {"lists": ["fruit"]})["warnings"] == []
    make(admin, "苹果", "fruit")
    assert admin.ok("PUT", "policies/common", {"lists": ["fruit"]})["warnings"] == []
    (warning,) = acme.ok("PUT", "policies/common", acme.policy("common"))["warnings"]
    assert "'fruit' means your private list" in warning
