// WebKitGTK, which shares Safari's engine. Selenium drives it, on a virtual screen.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { Capabilities, WebDriver } from "selenium-webdriver";
import { Executor, HttpClient } from "selenium-webdriver/http/index.js";
import { DriverService } from "selenium-webdriver/remote/index.js";

/** Xvfb picks a free display, and prints its number once it is ready. */
async function startScreen() {
  const server = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1100x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(server, "exit").then(([code]) => Promise.reject(new Error(`Xvfb ended with code ${code}.`)));
  const [number] = await Promise.race([once(server.stdout, "data"), ended]);
  return { display: `:${String(number).trim()}`, close: () => server.kill() };
}

/** @returns {Promise<import("./index.js").Tab>} */
export async function startWebKit(proxyPort) {
  const screen = await startScreen();
  // With no GPU, compositing is slower than plain painting.
  const env = { ...process.env, DISPLAY: screen.display, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const service = new DriverService.Builder("WebKitWebDriver").setHostname("127.0.0.1").setEnvironment(env).build();
  const stop = () => service.kill().finally(screen.close);
  const proxy = `127.0.0.1:${proxyPort}`;
  const wanted = new Capabilities({ proxy: { proxyType: "manual", httpProxy: proxy, sslProxy: proxy, noProxy: ["127.0.0.1"] } });
  const driver = WebDriver.createSession(new Executor(service.start().then((url) => new HttpClient(url))), wanted, stop);
  await driver.manage().window().setRect({ width: 1280, height: 940 });
  const run = (script, argument) => driver.executeScript(script, argument);
  return {
    open: (url) => driver.get(url),
    run,
    pointAndClick: (x, y) => driver.actions().move({ x, y, duration: 0 }).click().perform(),
    type: (text) => driver.actions().sendKeys(text).perform(),
    close: () => driver.quit(),
  };
}
