// Completes the embed codes on the teachers' page, since only the browser knows where the site is.

import { frameCode, frameLink } from "./links.js";

for (const code of document.querySelectorAll("code[data-embed]")) {
  const [id, title, height] = ["embed", "title", "height"].map((name) => code.getAttribute(`data-${name}`) ?? "");
  code.textContent = frameCode(frameLink([["figure", id]]).href, title, Number(height));
}
