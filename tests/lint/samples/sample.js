// A line that the lint must refuse ends with the feature at fault. It must pass every other.

const query = new URLSearchParams("a=1");
const alike = { size: 1, showPopover() {} };

export const counted = query.size; // api.URLSearchParams.size
export const chained = new URL(location.href).searchParams?.size; // api.URLSearchParams.size
export const { size } = query; // api.URLSearchParams.size
export const sizes = [new Map().size, new Set().size, new Blob().size, alike.size, alike.showPopover(), query.has("a")];

document.querySelector("div")?.showPopover(); // api.HTMLElement.showPopover
document.fonts.addEventListener("loadingdone", () => {}); // api.FontFaceSet.loadingdone_event
addEventListener("pagereveal", () => {}); // api.Window.pagereveal_event
document.body.addEventListener("scrollend", () => {}); // api.Element.scrollend_event
document.body.addEventListener("click", () => {});
requestIdleCallback(() => {}); // api.Window.requestIdleCallback
window.requestIdleCallback(() => {}); // api.Window.requestIdleCallback
URL.canParse("a"); // api.URL.canParse_static
AbortSignal.any([]); // api.AbortSignal.any_static
Promise.withResolvers(); // javascript.builtins.Promise.withResolvers
Object.groupBy([], String); // javascript.builtins.Object.groupBy
new Set().union(new Set()); // javascript.builtins.Set.union
query.keys().toArray(); // javascript.builtins.Iterator.toArray
new Map().values().map(String); // javascript.builtins.Iterator.map
new Uint8Array().toBase64(); // javascript.builtins.Uint8Array.toBase64
new Worker("a.js", { type: "module" });
new Float64Array().findLast(Boolean);

/** @type {Partial<HTMLDivElement>} */
export const properties = { popover: "auto", title: "" }; // api.HTMLElement.popover
