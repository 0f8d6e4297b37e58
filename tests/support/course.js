/** Keeps every message from the page's frames in `heard`. */
export const LISTEN = "<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>";

/** Opens a course page, on an origin of its own. */
export async function host(page, another, html) {
  const course = await another({ edit: (path) => (path === "index.html" ? `<!doctype html><link rel="icon" href="data:,">${html}` : null) });
  await page.goto(course.url);
}

/** The `bionomic.change` messages so far. */
export function changesHeard(page) {
  return page.evaluate(() => window.heard.filter((message) => message.subject === "bionomic.change"));
}

/** The heights that the frame has asked for so far. */
export function heightsHeard(page) {
  return page.evaluate(() => window.heard.filter((message) => typeof message === "string").map((message) => JSON.parse(message).height));
}
