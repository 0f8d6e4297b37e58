// The system's Firefox, which Puppeteer drives by WebDriver BiDi. Playwright needs a newer one than Debian's.

import { launch } from "puppeteer-core";

/** Puppeteer turns off updates and most telemetry. These are the rest of Firefox's own errands. */
const QUIET = {
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.topsites.contile.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.unified": false,
};

/** @returns {Promise<import("./index.js").Tab>} */
export async function startFirefox(proxyPort) {
  const proxy = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
  };
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    args: ["--width=1280", "--height=980"],
    defaultViewport: null,
    extraPrefsFirefox: { ...QUIET, ...proxy },
    // Without this, a release of Firefox ignores `services.settings.server`.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    run: (script, argument) => page.evaluate(script, argument),
    pointAndClick: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    close: () => browser.close(),
  };
}
