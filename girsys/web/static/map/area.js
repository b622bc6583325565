// Narrowing the search to a box: one drawn with a pointer, or the whole view, which a keyboard can set.

import { byId } from "../dom.js";
import { current, go } from "../state.js";
import { latLngBounds, rectangle } from "./leaflet.js";

const SMALLEST_PIXELS = 6;
const STYLE = { className: "area", interactive: false };

/** West, south, east, north. West is the greater where the box crosses the 180th meridian. */
function boxText(bounds) {
  const wrapped = (lon) => lon - 360 * Math.round(lon / 360);
  const [west, east] = [bounds.getWest(), bounds.getEast()];
  const sides = east - west >= 360 ? [-180, 180] : [wrapped(west), wrapped(east)];
  const digits = east - west > 5 ? 2 : 3;
  return [sides[0], bounds.getSouth(), sides[1], bounds.getNorth()].map((side) => Number(side.toFixed(digits))).join();
}

/** The box in the URL, or null. */
export function chosenBounds() {
  const [west, south, east, north] = (current().get("box") ?? "").split(",").map(Number);
  if (![west, south, east, north].every(Number.isFinite)) return null;
  return latLngBounds([south, west], [north, east < west ? east + 360 : east]);
}

export const outline = (bounds) => rectangle(bounds, STYLE);

/** `onMode` is called when drawing is switched on or off. */
export function enableDrawing(map, onMode) {
  const [button, frame] = [byId("draw"), map.getContainer()];
  let [start, sketch] = [null, null];
  const isOn = () => button.ariaPressed === "true";
  const setMode = (on) => {
    button.ariaPressed = String(on);
    frame.classList.toggle("drawing", on);
    map.dragging[on ? "disable" : "enable"]();
    sketch?.remove();
    start = sketch = null;
    onMode();
  };
  const boundsTo = (event) => latLngBounds(map.mouseEventToLatLng(start), map.mouseEventToLatLng(event));
  button.addEventListener("click", () => setMode(!isOn()));
  byId("in-view").addEventListener("click", () => go({ box: boxText(map.getBounds()) }));
  addEventListener("keydown", ({ key }) => key === "Escape" && isOn() && setMode(false));
  frame.addEventListener("pointerdown", (event) => {
    if (!isOn() || event.button || start) return;
    start = event;
    frame.setPointerCapture(event.pointerId);
    sketch = outline(boundsTo(event)).addTo(map);
  });
  frame.addEventListener("pointermove", (event) => sketch?.setBounds(boundsTo(event)));
  frame.addEventListener("pointercancel", () => start && setMode(false));
  frame.addEventListener("pointerup", (event) => {
    if (!start) return;
    const isBox = Math.min(Math.abs(event.x - start.x), Math.abs(event.y - start.y)) >= SMALLEST_PIXELS;
    const box = boxText(boundsTo(event));
    setMode(!isBox);
    if (isBox) go({ box });
  });
}
