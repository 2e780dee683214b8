// Sends requests to dialex in WebAssembly. It runs in workers, so that the page stays responsive
// and a search can be stopped, by ending its worker.

/** The server has the same limit. */
const SECONDS = 10;

const compiled = fetch("dialex.wasm")
  .then((response) => response.arrayBuffer())
  .then(WebAssembly.compile);

/** @type {Worker[]} */
const idle = [];

/**
 * @param {string} requests
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
export async function send(requests, signal) {
  const module = await compiled;
  signal.throwIfAborted();
  const worker = idle.pop() ?? new Worker("worker.js");
  const stop = AbortSignal.any([signal, AbortSignal.timeout(SECONDS * 1000)]);
  try {
    /** @type {string} */
    const answers = await new Promise((resolve, reject) => {
      worker.onmessage = (event) => resolve(event.data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error("dialex ran out of memory, or failed on this request"));
      };
      stop.onabort = () => reject(new Error(`stopped after ${SECONDS} seconds`));
      worker.postMessage({ module, requests });
    });
    idle.push(worker);
    return answers;
  } catch (error) {
    worker.terminate();
    throw error;
  }
}
