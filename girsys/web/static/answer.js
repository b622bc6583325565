// The answer: when and where, with the sentences that say so.

import { inWords } from "./dates.js";
import { byId, capitalised, html, marked, setChildren } from "./dom.js";
import { link } from "./state.js";

const QUOTES = 2;

function quotation({ document: id, published, sentence, marks }, hits) {
  const hit = hits.find((candidate) => candidate.id === id);
  return html(
    "blockquote",
    {},
    html("p", {}, marked(sentence, marks)),
    html("cite", {}, link({ doc: id }, {}, hit?.title || id), published && ` · ${inWords(published)}`),
  );
}

function headline(event) {
  const [when, ...where] = event.summary.split(" · ");
  return [
    html("span", { class: event.when ? "date" : "unknown" }, when),
    html("span", { class: event.where ? "place" : "unknown" }, capitalised(where.join(" · "))),
  ];
}

function emptyAdvice({ narrowed, settings }) {
  if (narrowed.within || narrowed.during) return link({ within: null, during: null }, {}, "Stop narrowing the search");
  if (settings.strict) return link({ strict: "false" }, {}, "Allow documents from other places and times");
  return "Check the spelling, or try other words.";
}

export function showAnswer(results) {
  const { answer, hits, total } = results;
  const [first, ...others] = answer.events;
  const quotations = (event) => event.evidence.slice(0, QUOTES).map((evidence) => quotation(evidence, hits));
  const other = (event) => html("details", {}, html("summary", {}, headline(event)), quotations(event));
  setChildren(
    byId("answer"),
    html("h2", {}, first ? "Answer" : total ? "No clear answer" : "Nothing found"),
    first && [html("p", { class: "headline" }, headline(first)), quotations(first)],
    answer.remark && html("p", { class: "remark" }, capitalised(answer.remark)),
    !total && html("p", { class: "remark" }, emptyAdvice(results)),
    others.length > 0 && html("div", { class: "others" }, html("h3", {}, "Also found"), others.map(other)),
  );
}
