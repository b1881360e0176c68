// What the reader has chosen to look at. It is kept in the address, so Back, a reload and a link all restore it.

/** @typedef {{stage: string, line?: string, builds?: string, compare?: string}} View */

/** Reads an address that ends in `#assembly&line=12`. @returns {View} */
export function readView() {
  const [stage, ...rest] = location.hash.slice(1).split("&");
  const { line, builds, compare } = Object.fromEntries(new URLSearchParams(rest.join("&")));
  return { stage: stage || "assembly", line: /^\d+$/.test(line) ? line : undefined, builds, compare };
}

/** Only a change of stage is a step that Back undoes. @param {Partial<View>} change */
export function changeView(change) {
  const old = readView();
  const { stage, ...rest } = { ...old, ...change };
  const given = Object.entries(rest).filter(([, value]) => value !== undefined);
  const hash = [`#${stage}`, ...given.map((pair) => pair.join("="))].join("&");
  if (stage !== old.stage) history.pushState(null, "", hash);
  else if (hash !== location.hash) history.replaceState(null, "", hash);
}
