// Answers batches of requests with the functions of src/wasm.rs.

/** @typedef {{memory: WebAssembly.Memory, buffer(length: number): number, answer(): number}} Dialex */

/** @type {Dialex | undefined} */
let dialex;

/** @param {MessageEvent<{module: WebAssembly.Module, requests: string}>} event */
onmessage = ({ data: { module, requests } }) => {
  dialex ??= /** @type {Dialex} */ (new WebAssembly.Instance(module).exports);
  const { memory, buffer, answer } = dialex;

  /** @param {number} length */
  function bytes(length) {
    // This may grow the memory, which replaces `memory.buffer`.
    const address = buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, address, length);
  }

  const encoded = new TextEncoder().encode(requests);
  bytes(encoded.length).set(encoded);
  postMessage(new TextDecoder().decode(bytes(answer())));
};
