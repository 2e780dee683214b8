// dialex counts bytes of UTF-8, and the browser counts UTF-16 units. This converts between them.

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** @type {Record<string, number>} */
const ESCAPES = { "\\n": 10, "\\r": 13, "\\t": 9, "\\\\": 92 };
const ESCAPE = /\\(?:[nrt\\]|x[0-9a-fA-F]{2})/y;

/** What was typed, as the bytes that it stands for. */
export class Typed {
  /** For each byte and for the end, the index in the string of the character that it is part of. */
  #indexes;

  /**
   * @param {string} string
   * @param {boolean} hasEscapes
   */
  constructor(string, hasEscapes) {
    const bytes = new Uint8Array(string.length * 3);
    const indexes = new Uint32Array(bytes.length + 1);
    let length = 0;
    for (let index = 0; index < string.length;) {
      const code = string.codePointAt(index) ?? 0;
      ESCAPE.lastIndex = index;
      const escape = hasEscapes && code === 92 ? ESCAPE.exec(string)?.[0] : undefined;
      let written = 1;
      if (escape) bytes[length] = ESCAPES[escape] ?? parseInt(escape.slice(2), 16);
      else if (code < 0x80) bytes[length] = code;
      else ({ written } = encoder.encodeInto(String.fromCodePoint(code), bytes.subarray(length)));
      while (written-- > 0) indexes[length++] = index;
      index += escape?.length ?? (code > 0xffff ? 2 : 1);
    }
    indexes[length] = string.length;
    this.string = string;
    this.bytes = bytes.subarray(0, length);
    this.#indexes = indexes.subarray(0, length + 1);
  }

  /**
   * The characters of the string that a span of bytes touches.
   * @param {Span} span
   * @returns {Span}
   */
  characters([start, end]) {
    const indexes = this.#indexes;
    while (start < end && end < indexes.length && indexes[end] === indexes[end - 1]) end++;
    return [indexes[start] ?? this.string.length, indexes[end] ?? this.string.length];
  }

  /**
   * The offset of the first byte of the character at `index`.
   * @param {number} index
   */
  offset(index) {
    return this.#indexes.findIndex((own) => own >= index);
  }
}

/**
 * The string that `bytes` are, unless they are not UTF-8.
 * @param {Uint8Array} bytes
 */
export function decoded(bytes) {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** @param {number} byte */
const hex = (byte) => byte.toString(16).padStart(2, "0");

/**
 * The key of a request that gives `bytes` as its text.
 * @param {Uint8Array} bytes
 */
export function textKey(bytes) {
  const text = decoded(bytes);
  return text === undefined ? { text_hex: Array.from(bytes, hex).join("") } : { text };
}

/**
 * The bytes of a key of an answer, or of its `_hex` twin.
 * @param {string | undefined} text
 * @param {string | undefined} digits
 */
export function bytesOf(text, digits) {
  if (digits === undefined) return encoder.encode(text);
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/**
 * `bytes` with escapes for all that cannot be seen, and for each match of `special`.
 * @param {Uint8Array} bytes
 * @param {RegExp} special
 */
function withEscapes(bytes, special) {
  /** @param {number} byte */
  const escape = (byte) =>
    Object.keys(ESCAPES).find((key) => ESCAPES[key] === byte) ?? `\\x${hex(byte)}`;
  /** @param {string} character */
  const escapeAll = (character) => Array.from(encoder.encode(character), escape).join("");
  const string = decoded(bytes);
  if (string !== undefined) return string.replace(special, escapeAll);
  /** @param {number} byte */
  const ascii = (byte) => String.fromCharCode(byte).replace(special, escapeAll);
  return Array.from(bytes, (byte) => (byte < 0x80 ? ascii(byte) : escape(byte))).join("");
}

/**
 * `bytes` on one line, for reading.
 * @param {Uint8Array} bytes
 */
export const visible = (bytes) => withEscapes(bytes, /[\p{C}\p{Zl}\p{Zp}]/gu);

/**
 * What to put in the text box so that it stands for `bytes`. A box cannot hold a carriage return.
 * @param {Uint8Array} bytes
 */
export function typeable(bytes) {
  const plain = visible(bytes);
  if (plain === decoded(bytes)) return { text: plain, escapes: false };
  return { text: withEscapes(bytes, /[\p{C}\p{Zl}\p{Zp}\\]/gu), escapes: true };
}
