// A worker. Its first message is a compiled wasm module, and the rest are orders.

import { wasm } from "./engine.js";
import { runner } from "./runner.js";

const SLICE = 15;

/** @param {MessageEvent<{ name: string, module: WebAssembly.Module }>} event */
onmessage = async ({ data: { name, module } }) => {
  const take = runner(await wasm(name).load(module), SLICE, (news) => postMessage(news));
  onmessage = ({ data: order }) => take(order);
  postMessage("ready");
};
