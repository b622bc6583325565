// What part of the world a map shows, and moving it by pointer, wheel and keyboard.
// The projection is Mercator's, in degrees of longitude: x runs east and y south.

const FARTHEST_LATITUDE = 82;
const CLOSEST_SCALE = 500;
const DRAG_THRESHOLD = 4;
const KEY_STEP = 50;
const KEY_MOVES = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_ZOOMS = { "+": 1.6, "=": 1.6, "-": 1 / 1.6 };

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export function mercator(lat) {
  const radians = (clamp(lat, -FARTHEST_LATITUDE, FARTHEST_LATITUDE) * Math.PI) / 180;
  return (-Math.log(Math.tan(Math.PI / 4 + radians / 2)) * 180) / Math.PI;
}

/** The same longitude, from -180 to 180. */
const wrapped = (lon) => lon - 360 * Math.round(lon / 360);

export class Viewport {
  x = 0;
  y = 0;
  /** Pixels a degree. */
  scale = 1;
  /** Whether the last press moved the map, and so was no click. */
  dragged = false;

  constructor(element, draw) {
    this.element = element;
    this.draw = draw;
    this.#listen();
  }

  get size() {
    const { width, height } = this.element.getBoundingClientRect();
    return [width, height];
  }

  /** A function from a place to its pixel, for the view as it is now. */
  projection() {
    const [width, height] = this.size;
    return ({ lon, lat }) => [
      width / 2 + wrapped(lon - this.x) * this.scale,
      height / 2 + (mercator(lat) - this.y) * this.scale,
    ];
  }

  /** Shows all these places, and at least `span` degrees, across the 180th meridian if that is shorter. */
  fit(places, span) {
    const [width, height] = this.size;
    if (!places.length) return this.#set(10, -25, 0);
    const lons = places.map((place) => place.lon).sort((a, b) => a - b);
    const gaps = lons.map((lon, i) => lon - (lons[i - 1] ?? lons.at(-1) - 360));
    const widest = Math.max(...gaps);
    const [west, across] = [lons[gaps.indexOf(widest)], 360 - widest];
    const ys = places.map((place) => mercator(place.lat));
    const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
    const scale = Math.min((0.72 * width) / across, (0.72 * height) / (bottom - top), width / span);
    this.#set(west + across / 2, (top + bottom) / 2, scale);
  }

  pan(right, down) {
    this.#set(this.x - right / this.scale, this.y - down / this.scale, this.scale);
  }

  /** Zooms about a pointer's position, or about the centre. */
  zoom(factor, pointer = null) {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [dx, dy] = pointer ? [pointer.clientX - left - width / 2, pointer.clientY - top - height / 2] : [0, 0];
    const scale = clamp(this.scale * factor, width / 360, CLOSEST_SCALE);
    const shift = 1 / this.scale - 1 / scale;
    this.#set(this.x + dx * shift, this.y + dy * shift, scale);
  }

  #set(x, y, scale) {
    const [width, height] = this.size;
    if (!width) return;
    this.scale = clamp(scale, width / 360, CLOSEST_SCALE);
    const reach = Math.max(0, mercator(-90) - height / 2 / this.scale);
    [this.x, this.y] = [wrapped(x), clamp(y, -reach, reach)];
    this.draw();
  }

  #listen() {
    const pointers = new Map();
    const on = (type, listener) => this.element.addEventListener(type, listener, { passive: false });
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    on("pointerdown", (event) => {
      if (event.button) return;
      pointers.set(event.pointerId, event);
      this.dragged = false;
    });
    on("pointermove", (event) => {
      const before = pointers.get(event.pointerId);
      if (!before || (!this.dragged && apart(before, event) < DRAG_THRESHOLD)) return;
      this.dragged = true;
      this.element.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, event);
      const other = [...pointers.values()].find((pointer) => pointer !== event);
      if (other) this.zoom(apart(event, other) / (apart(before, other) || 1), other);
      else this.pan(event.clientX - before.clientX, event.clientY - before.clientY);
    });
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, (event) => pointers.delete(event.pointerId));
    on("dblclick", (event) => this.zoom(2, event));
    on("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** clamp(-event.deltaY / (event.deltaMode ? 10 : 300), -1, 1), event);
    });
    on("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in KEY_MOVES) this.pan(...KEY_MOVES[event.key].map((sign) => sign * KEY_STEP));
      else if (event.key in KEY_ZOOMS) this.zoom(KEY_ZOOMS[event.key]);
      else return;
      event.preventDefault();
    });
  }
}
