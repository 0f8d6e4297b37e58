// Firefox and WebKit, behind the few calls that both of their drivers have.

import { deadEnd } from "./dead-end.js";
import { startFirefox } from "./firefox.js";
import { startWebKit } from "./webkit.js";

/**
 * @typedef {object} Tab
 * @property {(url: string) => Promise<unknown>} open
 * @property {(script: Function, argument?: unknown) => Promise<any>} run Calls a function in the page.
 * @property {(x: number, y: number) => Promise<void>} pointAndClick
 * @property {(text: string) => Promise<void>} type
 * @property {() => Promise<void>} close
 */

const ENGINES = { Firefox: startFirefox, WebKit: startWebKit };

/** @returns {Promise<Tab>} */
export async function startEngine(name) {
  const proxy = await deadEnd();
  const tab = await ENGINES[name](proxy.port);
  return { ...tab, close: () => tab.close().finally(proxy.close) };
}
