// The classifiers that a tenant has, and which policies use each.

import { get } from "../../api.js";

/** Each classifier gets its `users`, and `isHidden` if it is shared and the tenant has its own of that name. */
export async function loadStock() {
  const [{ items }, { items: policies }] = await Promise.all([get("classifiers"), get("policies")]);
  // A shared policy means the shared one. The tenant's own comes first in the list.
  const meant = (policy) => items.find((each) => each.name === policy.classifier && (each.shared || !policy.shared));
  const classifiers = items.map((classifier) => ({
    ...classifier,
    users: policies.filter((policy) => meant(policy) === classifier),
    isHidden: items.find(({ name }) => name === classifier.name) !== classifier,
  }));
  return { classifiers, policies };
}
