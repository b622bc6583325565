// Calling the server.

/** The JSON at /api/NAME. A failure is an Error whose message can be shown. */
export async function get(name, parameters = {}, signal = null) {
  let response;
  try {
    response = await fetch(`/api/${name}?${new URLSearchParams(parameters)}`, { signal });
  } catch (error) {
    throw signal?.aborted ? error : new Error("the server does not answer: check that gir serve is still running");
  }
  const value = await response.json();
  if (!response.ok) throw new Error(value.error);
  return value;
}
