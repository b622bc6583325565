// The map of the results' places, and the row of buttons that does the same for a keyboard.

import { get } from "./api.js";
import { byId, counted, html, setChildren, svg } from "./dom.js";
import { go } from "./state.js";
import { Viewport, mercator } from "./viewport.js";

// The map opens on the places that have this share of the heaviest one's weight.
const FITTED_SHARE = 0.15;
const NARROWEST_DEGREES = 34;
const BUTTONS = 8;
const LABELS = 14;
const AREAS = new Set(["country", "province", "region", "continent"]);

const land = svg("g", { id: "land" });
const world = svg(
  "g",
  {},
  land,
  [-360, 360].map((x) => svg("use", { href: "#land", x })),
);
const names = svg("g", { class: "countries", "aria-hidden": "true" });
const dots = svg("g", { "aria-hidden": "true" });
const viewport = new Viewport(setChildren(byId("map"), world, names, dots), draw);
const ruler = document.createElement("canvas").getContext("2d");

let countries = [];
let places = [];
let outlines = null;

const narrowTo = (place) => go({ within: place.id, k: null });
const described = (place) => place.label + (place.documents ? `, in ${counted(place.documents, "document")}` : "");

function textWidth(text, font) {
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** Takes the box [left, top, right, bottom] if it is on the map and free. */
function claim(box, taken, [width, height]) {
  const [left, top, right, bottom] = box;
  const overlaps = ([l, t, r, b]) => left < r && l < right && top < b && t < bottom;
  return (
    left >= 2 && top >= 2 && right <= width - 2 && bottom <= height - 2 && !taken.some(overlaps) && taken.push(box)
  );
}

function label({ labelWidth: width, radius, name }, [x, y], taken, size) {
  const gap = radius + 5;
  const corners = [
    [x + gap, y - 7],
    [x - gap - width, y - 7],
    [x - width / 2, y - gap - 14],
    [x - width / 2, y + gap],
  ];
  const free = corners.find(([left, top]) => claim([left, top, left + width, top + 14], taken, size));
  return free && svg("text", { x: free[0], y: free[1] + 11 }, name);
}

function draw() {
  const [size, project] = [viewport.size, viewport.projection()];
  const { x, y, scale } = viewport;
  world.setAttribute("transform", `translate(${size[0] / 2 - x * scale} ${size[1] / 2 - y * scale}) scale(${scale})`);
  const seen = places
    .map((place) => [place, project(place)])
    .filter(([, point]) => point.every((value, axis) => value > 0 && value < size[axis]));
  const buttons = [size[0] - 46, 0, size[0], 116];
  const taken = [buttons];
  const labelled = new Set();
  const boxOf = ([{ radius: r }, [cx, cy]]) => [cx - r, cy - r, cx + r, cy + r];
  const markers = seen.map(([place, [cx, cy]], i) => {
    const r = place.radius;
    const text = labelled.size < LABELS && !labelled.has(place.name) && label(place, [cx, cy], taken, size);
    if (text) labelled.add(place.name);
    // The first place always has room for its label. The others' labels keep clear of every notable marker.
    if (i === 0) taken.push(...seen.filter(([other]) => other.share >= FITTED_SHARE).map(boxOf));
    taken.push(boxOf(seen[i]));
    const kinds = [
      "marker",
      AREAS.has(place.kind) && "area",
      place.isAnswer && "answered",
      place.share < 0.05 && "faint",
    ];
    const attributes = { class: kinds.filter(Boolean).join(" "), click: () => viewport.dragged || narrowTo(place) };
    return svg("g", attributes, svg("title", {}, described(place)), svg("circle", { cx, cy, r }), text);
  });
  // The heaviest come last, to be on top.
  setChildren(dots, markers.reverse());
  const countryName = (country) => {
    const [[cx, cy], half] = [project(country), country.labelWidth / 2 + 4];
    const fits = !labelled.has(country.name) && country.size * scale > Math.max(34, half * 1.3);
    const free =
      fits && [0, 16, -16].find((dy) => claim([cx - half, cy + dy - 8, cx + half, cy + dy + 8], taken, size));
    return Number.isInteger(free) && svg("text", { x: cx, y: cy + free + 4 }, country.name);
  };
  setChildren(names, countries.map(countryName));
}

function fit() {
  const wanted = places.filter((place) => place.isAnswer || place.share >= FITTED_SHARE);
  viewport.fit(wanted, NARROWEST_DEGREES);
}

async function drawOutlines() {
  const found = await get("outlines");
  const ring = (points) => `M${points.map(([lon, lat]) => `${lon},${mercator(lat).toFixed(2)}`).join("L")}Z`;
  setChildren(
    land,
    found.countries.map((country) => svg("path", { d: country.rings.map(ring).join("") })),
  );
  countries = found.countries
    .map((country) => ({ ...country, labelWidth: textWidth(country.name, "11px") }))
    .sort((a, b) => b.size - a.size);
  draw();
}

export function showMap({ overview, answer, narrowed }) {
  // The places are still of use without outlines, which are tried again with the next search.
  outlines ??= drawOutlines().catch(() => (outlines = null));
  const answered = answer.events[0]?.where;
  const heaviest = overview.places[0]?.weight || 1;
  const all = [...overview.places];
  if (answered) all.unshift({ weight: heaviest, ...answered, ...all.find((place) => place.id === answered.id) });
  const before = places.map((place) => place.id).join();
  places = [...new Map(all.map((place) => [place.id, place])).values()].map((place) => {
    const [share, isAnswer] = [place.weight / heaviest, place.id === answered?.id];
    const radius = Math.max(3 + 7 * Math.sqrt(share), isAnswer ? 8 : 0);
    return { ...place, share, isAnswer, radius, labelWidth: textWidth(place.name, "600 12px") };
  });
  const button = (place) => {
    const chosen = place.id === narrowed.within?.id;
    const click = () => (chosen ? go({ within: null }) : narrowTo(place));
    return html(
      "li",
      {},
      html("button", { title: described(place), "aria-pressed": String(chosen), click }, place.name),
    );
  };
  const distinct = places.filter((place) => place === places.find((other) => other.name === place.name));
  const nothing = html("li", { class: "remark" }, "These documents name no place.");
  setChildren(byId("places"), places.length ? distinct.slice(0, BUTTONS).map(button) : nothing);
  if (before && before === places.map((place) => place.id).join()) draw();
  else fit();
}

byId("zoom-in").addEventListener("click", () => viewport.zoom(2));
byId("zoom-out").addEventListener("click", () => viewport.zoom(0.5));
byId("zoom-fit").addEventListener("click", fit);
new ResizeObserver(fit).observe(byId("map-frame"));
