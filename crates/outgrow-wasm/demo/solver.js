// The page's end of the worker.

/** @import { Calls } from "./worker.js" */

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });

/**
 * Calls a function of the worker.
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Parameters<Calls[Name]>} args
 * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>}
 */
export function ask(name, ...args) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ name, args }, [port2]);
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error("the solver could not be started."));
    port1.onmessage = ({ data }) => {
      port1.close();
      if ("value" in data) resolve(data.value);
      else reject(new Error(data.message));
    };
  });
}
