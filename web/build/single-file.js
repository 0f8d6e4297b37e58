// The whole book as one HTML file. From file://, a browser fetches nothing, so everything is inside.

import { readFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { lower } from "./lower.js";
import { standalone } from "./standalone.js";

/** @type {Record<string, string>} */
const TYPES = { ".json": "application/json", ".svg": "image/svg+xml", ".wasm": "application/wasm", ".woff2": "font/woff2" };

/** These need the lesson compiler, which the file does not carry. */
const LEFT_OUT = ["lesson", "write"];
const LINK_TO_LEFT_OUT = `<a href="\\?page=(?:${LEFT_OUT.join("|")})\\b[^>]*>((?:(?!</a>).)*)</a>`;

/** @type {(site: string, contents: string) => Promise<string>} */
const bundle = (site, contents) => standalone(site, contents, { standIn: "web/single/site.js" });

/**
 * Turns a link to `../cod/?a=1#b` into `?page=cod&a=1#b`.
 * @param {string} href
 * @param {string} page The name of the page that it is on.
 */
function relink(href, page) {
  if (/^(#|https:)/.test(href)) return href;
  const { pathname, search, hash } = new URL(href.replaceAll("&amp;", "&"), `https://book/${page}${page && "/"}`);
  return `?page=${pathname.replaceAll("/", "")}${search.replace("?", "&")}${hash}`.replaceAll("&", "&amp;");
}

/**
 * @param {string} site
 * @param {Map<string, Buffer>} files
 * @param {string} licence
 */
export async function singleFile(site, files, licence) {
  /** @type {(path: string) => string} */
  const dataUrl = (path) => `data:${TYPES[extname(path)]};base64,${files.get(path)?.toString("base64")}`;
  const pages = [...files].filter(([path]) => path.endsWith("index.html") && !LEFT_OUT.includes(path.split("/")[0])).map(([path, data]) => {
    const [html, name] = [String(data), path.replace(/\/?index\.html$/, "")];
    const [, kind, body] = /<body class="(.*?)">(.*)<\/body>/s.exec(html) ?? [];
    const within = body
      .replace(/<noscript>.*?<\/noscript>/gs, "")
      .replace(/(<a [^>]*?href=")([^"]*)/g, (_, before, href) => before + relink(href, name))
      .replace(/<details class="menu">.*?<\/details>/s, (menu) => menu.replace(new RegExp(`<li>${LINK_TO_LEFT_OUT}</li>`, "gs"), ""))
      .replace(new RegExp(LINK_TO_LEFT_OUT, "gs"), "$1 (not in this one-file copy)")
      .replace(/(<img src=")\.\.\/([^"]*)/g, (_, before, image) => before + dataUrl(image));
    return [name, { title: /<title>(.*?)<\/title>/s.exec(html)?.[1], kind, body: within }];
  });
  const carried = [...files.keys()].filter((path) => /(web|engine|tools)_bg\.wasm$|^fonts\/(?!lesson-).*\.woff2$|^(specs|variants)\//.test(path));
  const contents = {
    pages: Object.fromEntries(pages),
    files: Object.fromEntries(carried.map((path) => [path, dataUrl(path)])),
    worker: await bundle(site, 'import "./worker.js";'),
  };
  const start = `import "./early.js"; import { showPage } from "./site.js"; showPage() === "embed" ? import("./frame.js") : import("./page.js").then(() => import("./terms.js"));`;
  const alone = lower("alone.css", await readFile("web/single/alone.css"));
  const css = `${files.get("book.css")}${alone}`.replace(/url\((.*?)\)/g, (_, path) => `url(${dataUrl(path)})`);
  const notices = [licence, ...[...files].filter(([path]) => basename(path).startsWith("LICENSE-")).map(([, text]) => text)];
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bionomic</title><link rel="icon" href="${dataUrl("icon.svg")}"><style>${css}</style>
<script type="text/plain">${notices.join("\n")}</script>
<script type="application/json" id="book">${JSON.stringify(contents).replaceAll("</", "<\\/").replaceAll("<!--", "\\u003c!--")}</script>
<script type="module">${await bundle(site, start)}</script>
</head><body><noscript>This copy of Bionomic needs JavaScript.</noscript></body></html>
`;
}
