// The matching documents: their number, a page of them, their order, and the links that export them.

import { inWords } from "./dates.js";
import { bar, byId, counted, html, markedWords, setChildren, sourceLink } from "./dom.js";
import { current, go, link, searchParameters } from "./state.js";

const PAGE = 10;
const PLACES = 3;
const FORMATS = { csv: "CSV", jsonl: "JSON Lines", geojson: "GeoJSON" };

function item(hit, all, best) {
  const places = [...new Set(hit.places.map((place) => place.name))].slice(0, PLACES).join(", ");
  const facts = [hit.title && hit.date && inWords(hit.date), sourceLink(hit), places].filter(Boolean);
  const isScored = Object.keys(hit.parts).length > 0;
  const copies = all.filter((other) => other.copy_of === hit.id);
  const copy = (other) => html("span", {}, link({ doc: other.id }, {}, other.source || other.id));
  return html(
    "li",
    { class: "hit", "data-id": hit.id },
    html("span", { class: "rank", "aria-hidden": "true" }, String(hit.rank)),
    html("h3", {}, link({ doc: hit.id }, {}, hit.title || (hit.date ? inWords(hit.date) : hit.id))),
    html(
      "span",
      { class: "score", title: "Score" },
      isScored && [best > 0 && bar(hit.score / best), hit.score.toFixed(3)],
    ),
    html(
      "p",
      { class: "facts" },
      facts.map((fact) => html("span", {}, fact)),
    ),
    html("p", { class: "snippet" }, markedWords(hit.snippet, hit)),
    copies.length > 0 && html("p", { class: "facts copies" }, "The same text is in ", copies.map(copy)),
  );
}

function pager({ total, offset, hits }) {
  const size = Number(current().get("k")) || PAGE;
  const previous = Math.max(0, Math.min(offset, total) - size);
  const range = hits.length
    ? `${(offset + 1).toLocaleString("en")}–${(offset + hits.length).toLocaleString("en")}`
    : "None";
  return (
    (offset > 0 || total > size) && [
      offset > 0 ? link({ offset: previous || null }, { rel: "prev" }, "← Previous") : html("span"),
      html("span", {}, `${range} of ${total.toLocaleString("en")}`),
      offset + size < total ? link({ offset: offset + size }, { rel: "next" }, "Next →") : html("span"),
    ]
  );
}

function downloads(what, heading) {
  const one = ([format, name]) => {
    const parameters = new URLSearchParams([...searchParameters({ paged: false }), ["what", what], ["format", format]]);
    return html("a", { href: `api/export?${parameters}`, download: true, "aria-label": `${heading} as ${name}` }, name);
  };
  return html("p", {}, html("b", {}, heading), Object.entries(FORMATS).map(one));
}

export function showHits(results) {
  const { hits, closest, total, matching, sort, answer } = results;
  const all = [...hits, ...closest];
  const best = sort === "relevance" && !results.offset && Math.max(...all.map((hit) => hit.score));
  const isFolded = (hit) => all.some(({ id }) => id === hit.copy_of);
  const items = (some) => some.filter((hit) => !isFolded(hit)).map((hit) => item(hit, all, best));
  byId("count").textContent = total ? counted(total, "matching document") : "No matching document";
  byId("matching").textContent = `Counted in the whole index: documents ${matching}.`;
  byId("sort").value = { relevance: "", date: "newest" }[sort] ?? sort;
  byId("sort").hidden = !total;
  byId("export").hidden = !total && !answer.events.length;
  byId("closest-heading").hidden = !closest.length;
  setChildren(byId("hits"), items(hits));
  setChildren(byId("closest"), items(closest.map((hit) => ({ ...hit, rank: "" }))));
  setChildren(byId("pages"), pager(results));
  setChildren(
    byId("downloads"),
    total > 0 && downloads("results", counted(total, "document")),
    answer.events.length > 0 && downloads("events", counted(answer.events.length, "event")),
  );
}

const menu = byId("export");
byId("sort").addEventListener("change", ({ target }) => go({ sort: target.value }));
menu.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  menu.open = false;
  menu.firstElementChild.focus();
});
for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, ({ target }) => target instanceof Node && !menu.contains(target) && (menu.open = false));
}
