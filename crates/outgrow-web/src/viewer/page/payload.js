// Reads the page's data from start to end, in the forms that `packing.rs` writes.

export class Payload {
  #bytes;
  #at = 0;

  /** @param {Uint8Array<ArrayBuffer>} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  /** @param {string} base64 */
  static async inflate(base64) {
    const text = atob(base64);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Payload(new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  /** @param {number} length */
  bytes(length) {
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  /** One line of JSON. */
  json() {
    return JSON.parse(new TextDecoder().decode(this.bytes(this.#bytes.indexOf(10, this.#at) + 1 - this.#at)));
  }

  /**
   * A column has the first bytes of all its numbers, then all second ones, and so on.
   * @template T
   * @param {{ new (buffer: ArrayBuffer): T, BYTES_PER_ELEMENT: number }} type
   * @param {number} count
   */
  column(type, count) {
    const width = type.BYTES_PER_ELEMENT;
    const numbers = new Uint8Array(count * width);
    for (let byte = 0; byte < width; byte++) {
      const plane = this.bytes(count);
      for (let i = 0; i < count; i++) numbers[i * width + byte] = plane[i];
    }
    return new type(numbers.buffer);
  }
}
