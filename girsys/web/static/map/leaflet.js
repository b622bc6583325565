// Leaflet, from its package. The policy must be in place before it loads.

import "./trust.js";

export * from "../leaflet/leaflet-src.esm.js";
