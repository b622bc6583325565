// The small forms that open under a chip, to correct or add a place, a period or a field.

import { get } from "./api.js";
import { shortest } from "./dates.js";
import { capitalised, html, setChildren } from "./dom.js";
import { go, listed } from "./state.js";

const TYPING_PAUSE = 150;

function closeEditor() {
  const editor = document.querySelector(".editor");
  editor?.parentNode.querySelector("[aria-expanded]").setAttribute("aria-expanded", "false");
  editor?.remove();
}

export function toggleEditor(button, contents) {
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

/** The parameters that state or correct a place, less those for this one. */
export function unstated(where) {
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

export function placeEditor(where, all) {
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

export function periodEditor(when) {
  const ends = when?.first && when.last ? shortest(when.first, when.last) : [when?.first, when?.last];
  const [from, to] = [ends[0], ends.at(-1)].map((value) => html("input", { value, size: 10 }));
  const remark = html("p", { class: "remark", role: "status" }, "Such as 2004-12-26, March 2004 or 2004.");
  const submit = async (event) => {
    event.preventDefault();
    const period = { from: from.value.trim(), to: to.value.trim() };
    try {
      // The server reads the dates. Trying them first lets a slip be mended here, with the results still shown.
      if (period.from || period.to) await get("search", { ...period, k: 0, depth: 1 });
      go({ ...period, during: null, published: null });
    } catch (error) {
      remark.textContent = `${capitalised(error.message)}.`;
      remark.classList.add("refused");
    }
  };
  return html(
    "form",
    { class: "pair", submit },
    html("label", {}, "From", from),
    html("label", {}, "To", to),
    html("button", { class: "primary" }, "Apply"),
    remark,
  );
}

export function fieldEditor() {
  const [name, value] = [html("input", { value: "source", required: true }), html("input", { required: true })];
  const submit = (event) => {
    event.preventDefault();
    const [key, text] = [name.value.trim(), value.value.trim()];
    go(key === "source" ? { source: [...listed("source"), text] } : { field: [...listed("field"), `${key}=${text}`] });
  };
  return html(
    "form",
    { class: "pair", submit },
    html("label", {}, "Field", name),
    html("label", {}, "Value", value),
    html("button", { class: "primary" }, "Apply"),
    html("p", { class: "remark" }, "Open a document to see its fields."),
  );
}

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, ({ target }) => {
    if (target instanceof Node && !document.querySelector(".editor")?.parentNode.contains(target)) closeEditor();
  });
}
