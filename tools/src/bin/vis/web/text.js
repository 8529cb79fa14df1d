// Decoding, and words that know their line. The messages are those of the solver's text.rs.

export class TextError extends Error {
  /** @param {string} good The text before the fault. @param {string} cause */
  constructor(good, cause) {
    super(`line ${good.split("\n").length}: ${cause}`);
  }
}

/**
 * @typedef {object} Source
 * @property {string} name
 * @property {string} text
 * @property {string | null} [encodingFault] Why the judge would refuse the bytes that the text was decoded from.
 * @property {string} [readFault] Why the text is missing. This message includes the name.
 */

/** Parses a file or pasted text with `read`. Returns the result as `value`, or else an error message as `fault`.
 * @type {<T>(source: Source, read: (text: string) => T) => {value?: T, fault?: string}} */
export function attempt({ name, text, readFault }, read) {
  if (readFault) return { fault: readFault };
  try {
    return { value: read(text) };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return { fault: `${name}: ${error.message}` };
  }
}

/** @type {(name: string, text: string) => Source} */
export function fromText(name, text) {
  if (!text.startsWith("\uFEFF")) return { name, text };
  return { name, text: text.slice(1), encodingFault: "it has a byte-order mark, and the judge reads plain UTF-8" };
}

/** @type {(name: string, bytes: Uint8Array) => Source} */
export function fromBytes(name, bytes) {
  const utf16 = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const source = fromText(name, new TextDecoder(utf16 ?? "utf-8", { ignoreBOM: true }).decode(bytes));
  return utf16 ? { ...source, encodingFault: "it is UTF-16, and the judge reads plain UTF-8" } : source;
}

/** @type {(word: string) => string} */
export function quote(word) {
  const start = [...word.slice(0, 80)].slice(0, 40).join("");
  return JSON.stringify(start) + (start.length < word.length ? "..." : "");
}

/** Reads a text word by word. An error names the line of the word that was read last. */
export class Words {
  #text;
  #taken = 0;
  #pattern = /\P{White_Space}+/gu;

  /** @param {string} text @param {number} mostMebibytes */
  constructor(text, mostMebibytes) {
    const mostBytes = mostMebibytes * 2 ** 20;
    if (text.length > mostBytes) {
      throw new TextError(text.slice(0, mostBytes + 1), `the text is longer than ${mostMebibytes} MiB`);
    }
    this.#text = text.replace(/\r\n?/g, "\n");
    const fault = this.#text.search(/[\uFFFD\0]/);
    if (fault >= 0) throw new TextError(this.#text.slice(0, fault), "not UTF-8 text, nor UTF-16 with a byte-order mark");
  }

  /** @param {string} cause */
  error(cause) {
    return new TextError(this.#text.slice(0, this.#taken), cause);
  }

  peek() {
    this.#pattern.lastIndex = this.#taken;
    return this.#pattern.exec(this.#text)?.[0];
  }

  /** @param {string} what */
  word(what) {
    const word = this.peek();
    if (word === undefined) throw this.error(`the text ${this.#taken ? "ends early" : "is empty"}: expected ${what}`);
    this.#taken = this.#pattern.lastIndex;
    return word;
  }

  /** @param {string} what @param {number} least @param {number} most */
  number(what, least, most) {
    const word = this.word(what);
    const isWhole = /^[+-]?\d+$/.test(word) && Number(word) >= -(2 ** 63);
    if (isWhole && Number(word) >= least && Number(word) <= most) return Math.abs(Number(word));
    const range = least === most ? `must be ${least}` : `must be from ${least} to ${most}`;
    const fault = parseInt(word, 10) >= 2 ** 63 ? "is too large" : isWhole ? range : "must be a whole number";
    throw this.error(`${what} ${fault}: found ${quote(word)}`);
  }
}
