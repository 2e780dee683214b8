// Asks dialex, in the case format.

import { send } from "./transport.js";

/**
 * A failure is an answer too. This throws only once `signal` has aborted.
 * @template {keyof Answers} Op
 * @param {Op} op
 * @param {object} keys
 * @param {AbortSignal} signal
 * @returns {Promise<Answers[Op] | Failed>}
 */
export async function ask(op, keys, signal) {
  const answer = await send(JSON.stringify({ op, ...keys }), signal)
    .then(JSON.parse)
    .catch((/** @type {Error} */ { message }) => ({ error: { kind: "request", message } }));
  signal.throwIfAborted();
  return answer;
}
