// The matching documents counted by country, place, person, organisation and source. Each count narrows the search.

import { byId, html, setChildren } from "./dom.js";
import { link, listed, toggled } from "./state.js";

const SHOWN = 5;
// Each group's key in the counts, its heading, and the parameter that narrows by it.
const GROUPS = [
  ["countries", "Countries", "mentions"],
  ["places", "Places", "mentions"],
  ["people", "People", "person"],
  ["organisations", "Organisations", "organisation"],
  ["sources", "Sources", "publisher"],
];

function group(counts, key, heading, parameter) {
  const row = ({ id, name, label, documents }) => {
    const value = String(id ?? name);
    const attributes = { title: label ?? name, "aria-current": listed(parameter).includes(value) && "true" };
    const texts = [html("span", {}, name), html("span", { class: "number" }, documents.toLocaleString("en"))];
    const node = link(toggled(parameter, value), attributes, texts);
    node.style.setProperty("--share", `${(100 * documents) / counts[0].documents}%`);
    return html("li", {}, node);
  };
  const [first, rest] = [counts.slice(0, SHOWN), counts.slice(SHOWN)];
  return html(
    "section",
    { class: key },
    html("h3", {}, heading),
    html("ul", {}, first.map(row)),
    rest.length > 0 && html("details", { class: "more" }, html("summary", {}, "More"), html("ul", {}, rest.map(row))),
  );
}

export function showCounts({ counts }) {
  const groups = GROUPS.filter(([key]) => counts[key].length).map((about) => group(counts[about[0]], ...about));
  byId("counts").hidden = !groups.length;
  setChildren(byId("count-groups"), groups);
}

// In one column, the counts would push the documents a screen away.
byId("counts").open = !matchMedia("(max-width: 860px)").matches;
