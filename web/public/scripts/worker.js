// A worker. Its first message is a compiled wasm module, and the rest are orders.

import { modules } from "./engine.js";
import { runner } from "./runner.js";

const SLICE = 15;

/** @param {MessageEvent<{ kind: keyof typeof modules, module: WebAssembly.Module }>} event */
onmessage = async ({ data: { kind, module } }) => {
  const take = runner(await modules[kind].load(module), SLICE, (news) => postMessage(news));
  onmessage = ({ data: order }) => take(order);
  postMessage("ready");
};
