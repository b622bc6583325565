// The names on the map. The events' places go first; a name that would overlap another is left out.

import { html, setChildren } from "../dom.js";

const FONTS = { event: "600 12px", named: "600 11px", country: "600 11px", town: "11px", province: "italic 11px" };
const HEIGHT = 14;
// The map's own names keep this far apart, so that it stays in the background.
const AIR = 13;
// In a country that is named at zoom 0. Each step closer divides it by five.
const FEWEST_PEOPLE = 1e8;
const BUTTONS = [48, 120];
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, kind) {
  ruler.font = `${FONTS[kind]} ${getComputedStyle(document.body).fontFamily}`;
  return kind === "country" ? ruler.measureText(text.toUpperCase()).width + text.length : ruler.measureText(text).width;
}

/** The same meridian, on the copy of the world that is nearest to `centre`. */
export const nearest = (lon, centre) => lon + 360 * Math.round((centre - lon) / 360);

/** `marked` are {name, lat, lon, kind, radius} with a marker of their own. `names` come from the tiles. */
export function placeLabels(map, pane, marked, names) {
  const [size, centre] = [map.getSize(), map.getCenter().lng];
  const pointOf = ({ lat, lon }) => map.latLngToContainerPoint([lat, nearest(lon, centre)]);
  const taken = [[size.x - BUTTONS[0], 0, size.x, BUTTONS[1]]];
  for (const place of marked) {
    const [{ x, y }, r] = [pointOf(place), place.radius];
    taken.push([x - r, y - r, x + r, y + r]);
  }
  const seen = new Set();
  const label = (place) => {
    const { name, kind, radius } = place;
    const { x, y } = pointOf(place);
    if (x < 0 || y < 0 || x > size.x || y > size.y || seen.has(name)) return null;
    const [width, air, gap] = [widthOf(name, kind) + (kind === "town" ? 8 : 0), radius ? 0 : AIR, radius + 3];
    const corners = radius
      ? [
          [gap, -7],
          [-gap - width, -7],
          [-width / 2, -gap - HEIGHT],
          [-width / 2, gap],
        ]
      : kind === "town"
        ? [[-2, -7]]
        : [[-width / 2, -7]];
    const isFree = ([left, top, right, bottom]) =>
      left >= 2 &&
      top >= 2 &&
      right <= size.x - 2 &&
      bottom <= size.y - 2 &&
      !taken.some(([l, t, r, b]) => left - air < r && l < right + air && top - air < b && t < bottom + air);
    const box = corners.map(([dx, dy]) => [x + dx, y + dy, x + dx + width, y + dy + HEIGHT]).find(isFree);
    if (!box) return null;
    taken.push(box);
    seen.add(name);
    const node = html("span", { class: `label ${kind}` }, name);
    const at = map.containerPointToLayerPoint(box.slice(0, 2));
    node.style.transform = `translate(${Math.round(at.x)}px, ${Math.round(at.y)}px)`;
    return node;
  };
  // A province's name gives way to a large town's, but not to a small one's.
  const rank = ({ kind, population }) => ({ country: 10, town: 1, province: 0.03 })[kind] * (population + 1);
  const fewest = FEWEST_PEOPLE / 5 ** map.getZoom();
  const ranked = names
    .filter((place) => place.kind !== "country" || place.population >= fewest || map.getZoom() > 4)
    .sort((a, b) => rank(b) - rank(a));
  setChildren(pane, [...marked, ...ranked].map(label));
}
