// How the question was understood: a chip for each part, and the editors that correct places and periods.

import { get } from "./api.js";
import { periodInWords, shortest } from "./dates.js";
import { byId, capitalised, html, setChildren } from "./dom.js";
import { current, go } from "./state.js";

const TYPING_PAUSE = 150;

const listed = (name) => current().getAll(name);
const isAsked = (text) => (current().get("q") ?? "").toLowerCase().includes(text.toLowerCase());
const dropping = (text) => (isAsked(text) ? [...new Set([...listed("drop"), text])] : listed("drop"));

function closeEditor() {
  const editor = document.querySelector(".editor");
  editor?.parentNode.querySelector("[aria-expanded]").setAttribute("aria-expanded", "false");
  editor?.remove();
}

function toggleEditor(button, contents) {
  const wasOpen = button.getAttribute("aria-expanded") === "true";
  closeEditor();
  if (wasOpen) return;
  const keydown = (event) => {
    if (event.key !== "Escape") return;
    closeEditor();
    button.focus();
  };
  const editor = html("div", { class: "editor card", keydown }, contents());
  button.setAttribute("aria-expanded", "true");
  button.parentNode.append(editor);
  const overflow = editor.getBoundingClientRect().right + 12 - document.documentElement.clientWidth;
  editor.style.left = `${-Math.max(0, overflow)}px`;
  editor.querySelector("input").focus();
  editor.querySelector("input").select();
}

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

/** The parameters that state or correct a place, less those for this one. */
function unstated(where) {
  const own = (value) => value === `id:${where.place?.id}` || [value, `near ${value}`].includes(where.text);
  const ownNear = (value) => where.relation === "near" && (listed("near").length === 1 || own(value.split(",")[0]));
  return {
    place: listed("place").filter((value) => !own(value)),
    near: listed("near").filter((value) => !ownNear(value)),
    bbox: where.relation === "box" ? null : listed("bbox"),
  };
}

function choosePlace(place, where, all, isNamesake) {
  const changes = where ? unstated(where) : { place: [] };
  // A namesake corrects one place. Any other replaces them all, so those that stay must be stated too.
  const staying = isNamesake ? [] : all.filter((other) => other !== where && other.place);
  const isNear = where?.relation === "near";
  const stated = [...staying.map((other) => other.place), ...(isNear ? [] : [place])];
  changes.place = [...new Set([...changes.place, ...stated.map(({ id }) => `id:${id}`)])];
  if (isNear) changes.near.push(`id:${place.id},${where.radius_km}km`);
  go({ ...changes, within: null });
}

function placeEditor(where, all) {
  const name = where?.place.name ?? "";
  const options = html("ul", { class: "options" });
  let [timer, latest] = [null, null];
  const option = (place, isNamesake) => {
    const click = () => choosePlace(place, where, all, isNamesake);
    const attributes = { click, "aria-current": place.id === where?.place.id && "true" };
    return html("li", {}, html("button", attributes, place.label, html("small", {}, place.kind)));
  };
  const offer = async (typed) => {
    const text = (latest = typed.trim());
    const found = await (text ? get("places", { name: text }) : Promise.resolve({ places: [] })).catch(
      (error) => error,
    );
    if (text !== latest) return;
    const remark = found.message ?? (text && !found.places.length && "The gazetteer has no place of this name.");
    setChildren(
      options,
      found.places?.map((place) => option(place, text === name || place.name === name)),
      remark && html("li", { class: "remark" }, capitalised(remark)),
    );
  };
  const input = (event) => {
    clearTimeout(timer);
    timer = setTimeout(offer, TYPING_PAUSE, event.target.value);
  };
  const field = html("input", { value: name, placeholder: "A town, country or region", input });
  const submit = async (event) => {
    event.preventDefault();
    await offer(field.value);
    options.querySelector("button")?.click();
  };
  // "Outside Athens" can be given another Athens, but no other name.
  field.readOnly = where?.relation === "outside";
  offer(name);
  return [html("form", { submit }, html("label", {}, name ? `Which ${name}?` : "Search in", field)), options];
}

function periodEditor(when) {
  const ends = when?.first && when.last ? shortest(when.first, when.last) : [when?.first, when?.last];
  const [from, to] = [ends[0], ends.at(-1)].map((value) => html("input", { value, size: 10 }));
  const remark = html("p", { class: "remark", role: "status" }, "Such as 2004-12-26, March 2004 or 2004.");
  const submit = async (event) => {
    event.preventDefault();
    const period = { from: from.value.trim(), to: to.value.trim() };
    try {
      // The server reads the dates. Trying them first lets a slip be mended here, with the results still shown.
      if (period.from || period.to) await get("search", { ...period, k: 0, depth: 1 });
      go({ ...period, during: null });
    } catch (error) {
      remark.textContent = `${capitalised(error.message)}.`;
      remark.classList.add("refused");
    }
  };
  return html(
    "form",
    { class: "period", submit },
    html("label", {}, "From", from),
    html("label", {}, "To", to),
    html("button", { class: "primary" }, "Apply"),
    remark,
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

function droppedChip(text, _, all) {
  return chip("dropped", "Plain words", text, { remove: { drop: all.filter((other) => other !== text) } });
}

export function showChips({ understood, narrowed: { within, during } }) {
  const plain = (heading, text) => text && chip("plain", heading, text);
  setChildren(
    byId("chips"),
    plain("What", understood.what),
    understood.where.map(placeChip),
    understood.when.map(periodChip),
    plain("Not", understood.not),
    plain("Wanted", understood.wanted),
    listed("drop").map(droppedChip),
    within && chip("place narrowing", "Only", within.label, { remove: { within: null } }),
    during && chip("date narrowing", "Only", periodInWords(during), { remove: { during: null } }),
    !understood.where.length && chip("add", "", "Add a place", { edit: () => placeEditor(null, []) }),
    !understood.when.length && chip("add", "", "Add dates", { edit: () => periodEditor(null) }),
  );
}

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, ({ target }) => {
    if (target instanceof Node && !document.querySelector(".editor")?.parentNode.contains(target)) closeEditor();
  });
}
