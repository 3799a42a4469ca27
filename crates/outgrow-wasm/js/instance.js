// One instance of the WebAssembly, and the messages to and from it. `src/host.rs` is the other end.

import { OutgrowError } from "./error.js";

/**
 * For each question, what gives the buffers of its answer, and what makes objects of labels.
 * @typedef {Partial<Record<"column" | "path" | "measure", (subject: string) => ArrayBufferView[]>>
 *   & { labels?: (numbers: Float64Array, texts: string) => unknown }} Answers
 */

/** In the order of `Message` in `src/host.rs`. */
const MESSAGES = /** @type {const} */ (["column", "path", "measure", "field", "floats", "integers", "bytes", "text", "json", "labels"]);

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @param {Uint8Array} bytes */
function floatsIn({ buffer, byteOffset, length }) {
  return new Float64Array(buffer, byteOffset, length / 8);
}

/** What one call has received, and has yet to send. */
class Exchange {
  /** @type {Record<string, any>} */
  reply = {};
  #field = "";

  /**
   * @param {ArrayBufferView[]} queue
   * @param {Answers} answers
   */
  constructor(queue, answers) {
    this.queue = queue;
    this.answers = answers;
  }

  /**
   * @param {typeof MESSAGES[number]} message
   * @param {Uint8Array} bytes A view that is good only until the WebAssembly goes on.
   */
  hear(message, bytes) {
    if (message === "field") this.#field = decoder.decode(bytes);
    else if (message === "floats") this.reply[this.#field] = floatsIn(bytes).slice();
    else if (message === "integers") this.reply[this.#field] = new Int32Array(bytes.slice().buffer);
    else if (message === "bytes") this.reply[this.#field] = bytes.slice();
    else if (message === "text") this.reply[this.#field] = decoder.decode(bytes);
    else if (message === "json") this.reply[this.#field] = JSON.parse(decoder.decode(bytes));
    else if (message === "labels") this.reply[this.#field] = this.answers.labels?.(floatsIn(bytes), this.reply.texts);
    else this.queue = this.answers[message]?.(decoder.decode(bytes)) ?? [];
  }
}

const IDLE = new Exchange([], {});

export class Instance {
  /** Whether it should get no more jobs. Its indexes still answer. */
  isRetired = false;
  #exchange = IDLE;
  /** @type {Record<string, any>} */
  #exports = {};

  /** @param {WebAssembly.Module} module */
  static async of(module) {
    const instance = new Instance();
    instance.#exports = (await WebAssembly.instantiate(module, { outgrow: instance.#imports() })).exports;
    return instance;
  }

  /** The size of its memory, which never shrinks. */
  get bytes() {
    return /** @type {number} */ (this.#exports.memory.buffer.byteLength);
  }

  /**
   * Calls a function of `src/exports.rs`, and returns the fields of its reply.
   * @param {string} name
   * @param {number[]} numbers
   * @param {ArrayBufferView[]} [queue]
   * @param {Answers} [answers]
   */
  call(name, numbers, queue = [], answers = {}) {
    // A getter in the user's data may query an index in the middle of a job.
    const outer = this.#exchange;
    const { reply } = (this.#exchange = new Exchange(queue, answers));
    try {
      this.#exports[name](...numbers);
    } catch (cause) {
      // Nothing that the call allocated has been freed.
      this.isRetired = true;
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      throw new OutgrowError("memory", "the WebAssembly stopped, most likely for lack of memory", { cause });
    } finally {
      this.#exchange = outer;
    }
    if (reply.error) throw new OutgrowError(reply.error.kind, reply.error.message, { row: reply.error.row });
    return reply;
  }

  #imports() {
    /** @type {(start: number, length: number) => Uint8Array} Addresses beyond 2 GiB arrive negative. */
    const view = (start, length) => new Uint8Array(this.#exports.memory.buffer, start >>> 0, length >>> 0);
    return {
      /** @type {(message: number, start: number, length: number) => void} */
      tell: (message, start, length) => this.#exchange.hear(MESSAGES[message], view(start, length)),
      waiting: () => this.#exchange.queue[0].byteLength,
      /** @type {(start: number) => void} */
      take: (start) => {
        const [{ buffer, byteOffset, byteLength }] = this.#exchange.queue.splice(0, 1);
        view(start, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
      },
    };
  }
}
