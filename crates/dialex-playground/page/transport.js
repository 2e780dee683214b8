// Sends requests to the server. A static build has wasm/transport.js in place of this file.

/**
 * Aborting closes the connection, which makes the server stop its search.
 * @param {string} requests
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
export async function send(requests, signal) {
  try {
    const response = await fetch("batch", { method: "POST", body: requests, signal });
    return await response.text();
  } catch {
    throw new Error("the server does not answer; is `dialex playground` still running?");
  }
}
