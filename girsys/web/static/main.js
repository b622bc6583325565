// Keeps the page in step with its URL.

import { showAnswer } from "./answer.js";
import { get } from "./api.js";
import { showChips } from "./chips.js";
import { showDocument } from "./document.js";
import { byId, capitalised, counted, html, setChildren } from "./dom.js";
import { showHits } from "./hits.js";
import { showMap } from "./map.js";
import { ADJUSTING, ASKING, RANKING, current, go, link, onChange, searchParameters, without } from "./state.js";
import { showTimeline } from "./timeline.js";
import { showTuning } from "./tuning.js";

let about = null;
let shown = { key: null, question: null, results: null };
let pending = null;

const asking = (question) => ({ ...without([...ADJUSTING, "doc"]), q: question });

function showView(view) {
  document.body.dataset.view = view;
  byId("problem").hidden = view !== "problem";
}

function showAbout() {
  const years = new Set([about.first_date, about.last_date].filter(Boolean).map((day) => day.slice(0, 4)));
  const facts = [`Index: ${about.name}`, counted(about.documents, "document"), [...years].join("–")];
  byId("about").textContent = facts.filter(Boolean).join(" · ");
  byId("examples-heading").hidden = !about.examples.length;
  setChildren(
    byId("examples"),
    about.examples.map((text) => html("li", {}, link(asking(text), {}, text))),
  );
}

function showProblem(error) {
  const adjusted = [...ADJUSTING, ...RANKING].filter((name) => current().has(name));
  setChildren(
    byId("problem"),
    html("p", {}, `${capitalised(error.message)}.`),
    adjusted.length > 0 && link(without(adjusted), {}, "Ask the question alone"),
    html("button", { click: update }, "Try again"),
  );
  showView("problem");
}

function showResults(results) {
  // Whatever has the focus may be replaced; a keyboard's user should not be sent back to the top.
  const focused = document.activeElement;
  const region = focused.closest("#chips, #places, #map, #answer");
  showView("results");
  showChips(results);
  showTuning(results.settings, about);
  showAnswer(results);
  showHits(results, about.limits.k);
  byId("figures").hidden = !results.total;
  showMap(results);
  showTimeline(results);
  if (region && !focused.isConnected) {
    region.tabIndex = region.id === "map" ? 0 : -1;
    region.focus({ preventScroll: true });
  }
  byId("status").textContent = `${counted(results.total, "document")}. ${results.answer.events[0]?.summary ?? ""}`;
}

async function search(parameters, signal) {
  if (!about) {
    about = await get("index", {}, signal);
    showAbout();
  }
  if (!ASKING.some((name) => parameters.get(name)?.trim())) {
    showView("home");
    byId("question").focus();
    return null;
  }
  if (document.body.dataset.view !== "results") showView("waiting");
  byId("status").textContent = "Searching";
  const results = await get("search", [...parameters, ["explain", true]], signal);
  showResults(results);
  return results;
}

async function update() {
  const parameters = searchParameters();
  const [key, question] = [parameters.toString(), parameters.get("q") ?? ""];
  pending?.abort();
  const { signal } = (pending = new AbortController());
  document.title = question ? `${question.slice(0, 200)} · girsys` : "girsys";
  if (question !== shown.question) byId("question").value = shown.question = question;
  if (key !== shown.key) {
    shown.key = null;
    document.body.setAttribute("aria-busy", "true");
    try {
      shown = { key, question, results: await search(parameters, signal) };
    } catch (error) {
      if (signal.aborted) return;
      shown = { key: null, question, results: null };
      showProblem(error);
    }
  }
  await showDocument(current().get("doc"), shown.results, signal);
  if (!signal.aborted) document.body.setAttribute("aria-busy", "false");
}

byId("ask").addEventListener("submit", (event) => {
  event.preventDefault();
  go(asking(byId("question").value.trim()));
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input, select")) return;
  event.preventDefault();
  byId("question").focus();
  byId("question").select();
});
onChange(update);
update();
