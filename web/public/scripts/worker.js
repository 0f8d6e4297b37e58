// A worker. Its first message names a wasm module, its second brings that compiled, and the rest are orders.

import { wasm } from "./engine.js";
import { runner } from "./runner.js";
import { importBindings } from "./site.js";

const SLICE = 15;

/** @param {MessageEvent<{ name: string, module?: WebAssembly.Module }>} event */
onmessage = async ({ data: { name, module } }) => {
  if (!module) return void importBindings(name).catch(() => {});
  const take = runner(await wasm(name).load(module), SLICE, (news) => postMessage(news));
  onmessage = ({ data: order }) => take(order);
  postMessage("ready");
};
