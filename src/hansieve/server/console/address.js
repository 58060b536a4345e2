// The page and its filters, as the address holds them: #page?name=value. So reload, Back and links keep them.

const parts = () => location.hash.slice(1).split(/\?(.*)/s);

export const currentPage = () => parts()[0];
export const parameter = (name) => new URLSearchParams(parts()[1]).get(name) ?? "";

/** The address of a page. Empty values are left out. */
export function link(page, values = {}) {
  const query = String(new URLSearchParams(Object.entries(values).filter(([, value]) => (value ?? "") !== "")));
  return query ? `#${page}?${query}` : `#${page}`;
}

/** Changes the address, and leaves the page as it is. Back returns to the old one, unless `replace` is set. */
export function remember(values, { replace = false } = {}) {
  const address = link(currentPage(), { ...Object.fromEntries(new URLSearchParams(parts()[1])), ...values });
  if (address !== location.hash) history[replace ? "replaceState" : "pushState"](null, "", address);
}
