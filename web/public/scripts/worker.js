// The worker. Its first message is the compiled engine, and the rest are orders.

import { engine } from "./engine.js";
import { runner } from "./runner.js";

const SLICE = 15;

onmessage = async ({ data: module }) => {
  const take = runner(await engine(module), SLICE, (news) => postMessage(news));
  onmessage = ({ data: order }) => take(order);
  postMessage("ready");
};
