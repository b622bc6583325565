// The ranked documents.

import { inWords } from "./dates.js";
import { bar, byId, counted, html, marked, setChildren } from "./dom.js";
import { go, link } from "./state.js";

const PAGE = 10;
const PLACES = 3;

function item(hit, best) {
  const places = [...new Set(hit.places.map((place) => place.name))].slice(0, PLACES).join(", ");
  const facts = [hit.date && inWords(hit.date), places].filter(Boolean).join(" · ");
  return html(
    "li",
    { class: "hit" },
    html("span", { class: "rank", "aria-hidden": "true" }, String(hit.rank)),
    html("h3", {}, link({ doc: hit.id }, {}, hit.title || hit.id)),
    html("span", { class: "score", title: "Score" }, bar(hit.score / best), hit.score.toFixed(3)),
    html("p", { class: "facts" }, facts),
    html("p", { class: "snippet" }, marked(hit.snippet, hit.marks)),
  );
}

export function showHits({ hits, total, settings }, most) {
  const [more, before] = [byId("more"), byId("hits").children.length];
  const wasAskedForMore = document.activeElement === more;
  byId("documents").hidden = !total;
  byId("count").textContent = `${total >= settings.depth ? "The best " : ""}${counted(total, "document")}`;
  setChildren(
    byId("hits"),
    hits.map((hit) => item(hit, hits[0].score)),
  );
  more.hidden = hits.length >= Math.min(total, most);
  more.onclick = () => go({ k: Math.min(hits.length + PAGE, most) }, { replace: true });
  if (wasAskedForMore) byId("hits").children[before]?.querySelector("a").focus({ preventScroll: true });
}
