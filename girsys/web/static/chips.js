// How the question was understood, and how it has been narrowed: a chip for each part.

import { periodInWords } from "./dates.js";
import { byId, html, setChildren } from "./dom.js";
import { fieldEditor, periodEditor, placeEditor, toggleEditor, unstated } from "./editors.js";
import { current, go, link, listed, toggled } from "./state.js";

const isAsked = (text) => (current().get("q") ?? "").toLowerCase().includes(text.toLowerCase());
const dropping = (text) => (isAsked(text) ? [...new Set([...listed("drop"), text])] : listed("drop"));

function chip(kind, heading, text, { edit, remove } = {}) {
  const words = [heading && html("span", { class: "heading" }, heading), html("span", { class: "words" }, text)];
  const click = (event) => toggleEditor(event.currentTarget, edit);
  const removal = { class: "remove", "aria-label": `Remove: ${heading} ${text}`, click: () => go(remove) };
  return html(
    "li",
    { class: `chip ${kind}` },
    edit ? html("button", { class: "edit", "aria-expanded": "false", click }, words) : html("span", {}, words),
    remove && html("button", removal, "×"),
  );
}

function placeChip(where, _, all) {
  const remove = { ...unstated(where), drop: dropping(where.text) };
  return chip("place", "Where", where.summary, { edit: where.place && (() => placeEditor(where, all)), remove });
}

function periodChip(when) {
  const stated = !when.excluded && (current().has("from") || current().has("to"));
  return chip("date", "When", (when.excluded ? "not " : "") + periodInWords(when), {
    edit: !when.excluded && (() => periodEditor(when)),
    remove: stated ? { from: null, to: null } : { drop: [...listed("drop"), when.text] },
  });
}

/** A chip for each value of a repeatable parameter. */
const each = (name, kind, heading, words = (value) => value) =>
  listed(name).map((value) => chip(kind, heading, words(value), { remove: toggled(name, value) }));

function anchorChip({ text, event, summary, sure }) {
  const found = event ? `${sure ? "" : "unsure: "}${summary || periodInWords(event)}` : "no date found";
  const remove = { drop: [...listed("drop"), text] };
  return chip(`date anchor${event && sure ? "" : " doubtful"}`, "Event", `${text} (${found})`, { remove });
}

function narrowingChips({ within, during, published, mentions }) {
  const period = (name, heading, value) =>
    value && chip("date narrowing", heading, periodInWords(value), { remove: { [name]: null } });
  return [
    within && chip("place narrowing", "Inside", within.label, { remove: { within: null } }),
    each("mentions", "place narrowing", "Names", (id) => mentions.find((place) => place.id === Number(id)).label),
    each("box", "place narrowing", "Area", () => "on the map"),
    period("during", "During", during),
    period("published", "Published", published),
    each("person", "narrowing", "Person"),
    each("organisation", "narrowing", "Organisation"),
    each("publisher", "narrowing", "Source"),
  ];
}

function showSpelling(corrections) {
  const one = ({ typed, corrected }, i) => [i > 0 && ", ", html("b", {}, corrected), ` in place of “${typed}”`];
  byId("spelling").hidden = !corrections.length;
  const refusal = link({ spelling: "false" }, {}, "Search as typed");
  setChildren(byId("spelling"), "Searched for ", corrections.map(one), ". ", refusal);
}

export function showChips({ understood, query, narrowed }) {
  const plain = (heading, text, remove) => text && chip("plain", heading, text, { remove });
  const literal = { operators: "false" };
  // The period that an event gives is shown with that event.
  const periods = understood.when.filter((when) => !query.anchors.some((anchor) => anchor.text === when.text));
  showSpelling(query.spelling);
  setChildren(
    byId("chips"),
    plain("What", understood.what),
    understood.where.map(placeChip),
    periods.map(periodChip),
    query.anchors.map(anchorChip),
    plain("Order", understood.order, { drop: [...listed("drop"), query.order?.text] }),
    plain("Must have", understood.must, literal),
    plain("Not", understood.not, query.operators.excluded.length > 0 && literal),
    each("source", "plain", "Only from"),
    each("field", "plain", "Only", (text) => text.replace("=", " is ")),
    plain("Wanted", understood.wanted),
    each("drop", "dropped", "Plain words"),
    current().get("spelling") === "false" && chip("dropped", "Spelling", "as typed", { remove: { spelling: null } }),
    current().get("operators") === "false" && chip("dropped", "Syntax", "off", { remove: { operators: null } }),
    each("now", "dropped", "Asked on"),
    narrowingChips(narrowed),
    !understood.where.length && chip("add", "", "Place", { edit: () => placeEditor(null, []) }),
    !understood.when.length && chip("add", "", "Dates", { edit: () => periodEditor(null) }),
    chip("add", "", "Field", { edit: fieldEditor }),
  );
}
