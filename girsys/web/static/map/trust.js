// The page may turn no string into markup. Leaflet, as it loads, tests the browser with one, and clears nodes with "".

globalThis.trustedTypes?.createPolicy("default", {
  createHTML: (text) => (["", "<svg/>"].includes(text) ? text : null),
});
