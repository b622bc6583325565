// Calling the server.

async function call(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (error) {
    if (options.signal?.aborted) throw error;
    throw new Error("the server does not answer: check that gir serve is still running");
  }
  // A proxy's own refusals are not JSON.
  const value = await response.json().catch(() => ({ error: `the server answered with status ${response.status}` }));
  if (!response.ok || value.error) throw Object.assign(new Error(value.error), { status: response.status });
  return value;
}

/** The JSON at api/NAME. A failure is an Error with a `status`, and a message that can be shown. */
export const get = (name, parameters = {}, signal = null) =>
  call(`api/${name}?${new URLSearchParams(parameters)}`, { signal });

/** Trades the token for a cookie, which lasts until the browser is closed. */
export function signIn(token) {
  const printable = token.trim().replace(/[^!-~]/g, "?");
  return call("session", { headers: { Authorization: `Bearer ${printable}` } });
}
