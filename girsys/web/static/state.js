// The page's whole state is its URL: the parameters of /api/search, and `doc` for the open document.

import { html } from "./dom.js";

export const WEIGHTS = ["lambda", "alpha", "beta", "place_weight", "time_weight"];
export const RANKING = ["config", "strict", "depth", ...WEIGHTS];
export const ASKING = ["q", "place", "near", "bbox", "from", "to"];
export const ADJUSTING = [...ASKING.slice(1), "now", "drop", "within", "during", "k"];

export const current = () => new URLSearchParams(location.search);

/** What the API is asked. Other parameters, such as those that a mail program adds to a link, are ignored. */
export function searchParameters() {
  const known = new Set(["q", ...ADJUSTING, ...RANKING]);
  return new URLSearchParams([...current()].filter(([name]) => known.has(name)));
}

/** Changes that remove these parameters. */
export const without = (names) => Object.fromEntries(names.map((name) => [name, null]));

/** The URL after some changes. A value may be a list; null removes the parameter. */
function changed(changes) {
  const parameters = current();
  for (const [name, value] of Object.entries(changes)) {
    parameters.delete(name);
    for (const item of [value].flat()) if (item != null && item !== "") parameters.append(name, item);
  }
  const query = parameters.toString();
  return query ? `/?${query}` : "/";
}

/** Move to another state. With `replace`, the back button skips the one that is left. */
export function go(changes, { replace = false } = {}) {
  const url = changed(changes);
  const same = url === location.pathname + location.search;
  history[replace || same ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new Event("statechange"));
}

export function onChange(listener) {
  addEventListener("statechange", listener);
  addEventListener("popstate", listener);
}

/** A real link, so that it can be copied or opened in a new tab; a plain click stays on the page. */
export function link(changes, attributes, ...children) {
  const click = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(changes);
  };
  return html("a", { ...attributes, href: changed(changes), click }, ...children);
}
