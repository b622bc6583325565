// The results' dates as bars. Dragging over some, or choosing them with the keyboard, narrows the search.

import { DAY, binEdges, inWords, isoDay, momentOf, periodInWords, shortest } from "./dates.js";
import { byId, setChildren, svg } from "./dom.js";
import { go } from "./state.js";

const element = byId("timeline");
const [SIDE, TOP, AXIS] = [14, 16, 22];
const NARROWEST_BAR = 7;
const TICK_GAP = 78;
// The axis leaves out this share of the weight at each end: one stray 1066 should not squeeze the rest into one bar.
const TAIL = 0.04;
const FEWEST_DAYS = 21;

let results = null;
let edges = [];
let heights = [];
let chosen = null;
let isDragging = false;
const band = svg("rect", { class: "chosen", y: 0, rx: 3 });

const binWidth = () => (element.clientWidth - 2 * SIDE) / (edges.length - 1);
const binOf = (moment) => edges.findLastIndex((edge) => edge <= moment);
const within = (bin) => Math.max(0, Math.min(edges.length - 2, bin));
const binAt = (event) => within(Math.floor((event.clientX - element.getBoundingClientRect().left - SIDE) / binWidth()));

function chosenPeriod() {
  const [first, last] = [edges[Math.min(...chosen)], edges[Math.max(...chosen) + 1] - DAY];
  return { first: isoDay(Math.max(first, momentOf("0001"))), last: isoDay(Math.min(last, momentOf("9999-12-31"))) };
}

/** The first and last moments to show. */
function extent(dates, answered) {
  const during = results.narrowed.during;
  if (during?.first && during.last) return [momentOf(during.first), momentOf(during.last)];
  const precise = dates.filter((date) => date.last - date.first < 32 * DAY);
  const counted = precise.length ? precise : dates;
  // The root gives the weaker documents some say, so that the best one is seen among the rest.
  const say = (date) => Math.sqrt(date.weight) * (date.kind === "published" ? 1 : 0.4);
  const total = counted.reduce((sum, date) => sum + say(date), 0);
  const pastTail = (sorted) => {
    let sum = 0;
    return sorted.find((date) => (sum += say(date)) >= TAIL * total);
  };
  const ends = [pastTail(counted).first, pastTail(counted.toSorted((a, b) => b.last - a.last)).last];
  if (!Number.isNaN(answered)) ends.push(answered);
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  const margin = Math.max(0, Math.ceil((FEWEST_DAYS - (last - first) / DAY) / 2)) * DAY;
  return [first - margin, last + margin];
}

function ticks(height) {
  const days = edges.map(isoDay);
  const spacing = Math.ceil(TICK_GAP / binWidth());
  const years = days.filter((day) => day.endsWith("-01-01"));
  const isMonthly = days.every((day) => day.endsWith("-01"));
  const yearly = isMonthly && years.length > 2;
  const monthsApart = [1, 2, 3, 6, 12].find((months) => months * 31 * DAY >= spacing * (edges[1] - edges[0]));
  const isRound = (day) => !isMonthly || (day.slice(5, 7) - 1) % (yearly ? 12 : (monthsApart ?? 12)) === 0;
  const nodes = [];
  let previous = -Infinity;
  days.forEach((day, i) => {
    if (!isRound(day) || i - previous < (yearly ? spacing * 0.6 : spacing)) return;
    const [x, text] = [SIDE + i * binWidth(), inWords(day.slice(0, yearly ? 4 : isMonthly ? 7 : 10))];
    if (x + 6 * text.length + 10 > element.clientWidth) return;
    previous = i;
    nodes.push(
      svg("line", { x1: x, x2: x, y1: height - AXIS, y2: height - 6 }),
      svg("text", { x: x + 4, y: height - 7 }, text),
    );
  });
  return nodes;
}

function draw() {
  const { clientWidth: width, clientHeight: height } = element;
  if (!results || !width) return;
  const dates = results.overview.dates.map((date) => ({
    ...date,
    first: momentOf(date.first),
    last: momentOf(date.last),
  }));
  edges = [];
  if (!dates.length) {
    setChildren(element, svg("text", { x: SIDE, y: height / 2 }, "These documents have no dates."));
    return choose(null);
  }
  const answered = momentOf(results.answer.events[0]?.when);
  edges = binEdges(...extent(dates, answered), (width - 2 * SIDE) / NARROWEST_BAR);
  heights = edges.slice(1).map(() => ({ published: 0, named: 0 }));
  for (const { first, last, kind, weight } of dates) {
    // A date longer than a bar is spread over its bars.
    const [from, to] = [binOf(first), binOf(last)];
    const share = weight / Math.max(to - from + 1, (last - first) / (edges[1] - edges[0]));
    if (to > from && kind === "named") continue;
    for (let bin = Math.max(from, 0); bin <= Math.min(to, heights.length - 1); bin++) heights[bin][kind] += share;
  }
  const [floor, step] = [height - AXIS, binWidth()];
  const tallest = Math.max(...heights.map((bin) => bin.published + bin.named)) || 1;
  const bars = heights.map(({ published, named }, i) => {
    const sum = published + named;
    const whole = sum && Math.max(2, (floor - TOP) * Math.sqrt(sum / tallest));
    const lower = sum && (whole * published) / sum;
    const barWidth = Math.min(step - 1.5, 28);
    const place = { x: SIDE + (i + 0.5) * step - barWidth / 2, width: barWidth };
    const [x, y] = [SIDE + (i + 0.5) * step, floor - whole - 3];
    return [
      published > 0 && svg("rect", { ...place, class: "published", y: floor - lower, height: lower }),
      named > 0 && svg("rect", { ...place, class: "named", y: floor - whole, height: Math.max(0, whole - lower) }),
      i === binOf(answered) && svg("path", { class: "answered", d: `M${x},${y}l-5,-9h10z` }),
    ];
  });
  band.setAttribute("height", floor);
  setChildren(element, band, bars, svg("line", { x1: SIDE, x2: width - SIDE, y1: floor, y2: floor }), ticks(height));
  choose(null);
}

/** Shades the bins from an anchor to a cursor, given as a pair; null shades none. */
function choose(bins) {
  chosen = bins;
  band.setAttribute("x", bins ? SIDE + Math.min(...bins) * binWidth() : 0);
  band.setAttribute("width", bins ? (Math.abs(bins[1] - bins[0]) + 1) * binWidth() : 0);
  const how = element.matches(":focus-visible")
    ? "← → choose, Shift extends, Enter narrows"
    : "Drag to narrow the search";
  byId("timeline-hint").textContent = bins ? periodInWords(chosenPeriod()) : edges.length ? how : "";
}

function narrow() {
  const { first, last } = chosenPeriod();
  go({ during: shortest(first, last).join("/"), k: null });
}

function press(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
  if (step && !event.altKey) {
    const sums = heights.map((bin) => bin.published + bin.named);
    const cursor =
      chosen || !Number.isFinite(step) ? within((chosen?.[1] ?? 0) + step) : sums.indexOf(Math.max(...sums));
    choose([event.shiftKey && chosen ? chosen[0] : cursor, cursor]);
  } else if (event.key === "Enter" && chosen) narrow();
  else if (event.key === "Escape") choose(null);
  else return;
  event.preventDefault();
}

const on = (type, listener) => element.addEventListener(type, (event) => edges.length && listener(event));
on("pointerdown", (event) => {
  if (event.button) return;
  isDragging = true;
  element.setPointerCapture(event.pointerId);
  choose([binAt(event), binAt(event)]);
});
on("pointermove", (event) => choose([isDragging && chosen ? chosen[0] : binAt(event), binAt(event)]));
on("pointerup", () => {
  if (isDragging && chosen) narrow();
  isDragging = false;
});
for (const type of ["pointerleave", "pointercancel", "blur"]) {
  on(type, () => {
    isDragging = false;
    choose(null);
  });
}
on("focus", () => isDragging || choose(null));
on("keydown", press);
new ResizeObserver(draw).observe(byId("when"));

export function showTimeline(found) {
  results = found;
  draw();
}
