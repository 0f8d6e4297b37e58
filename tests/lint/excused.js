// What we ship although an old browser lacks some of it, and why its readers lose nothing that matters.

/** A key is a path in MDN's data, with all below it. `… in file` excuses it in that file only. */
const EXCUSED = {
  "api.CustomElementRegistry": "Safari lacks only elements that extend built-in ones.",
  "api.HTMLSelectElement.showPicker in lab.js": "It is called only if it is there. Space opens the menu.",
  "api.Window.beforeunload_event in lab.js": "The page has already said that storage is refused, and a half-typed name is also kept when the page is hidden.",
  "api.Window.beforeunload_event in write.js": "The page has already said that storage is refused.",
  "api.Window.open in preview-links.js": "It is called during a press, which iOS allows.",
  "api.Window.open in anchors.js": "As above.",
  "api.Element.auxclick_event": "A middle click then follows the link as it is written.",
  "api.HTMLElement.autocapitalize": "Only a keyboard on a screen adds capitals, and those have it.",
  "api.CSSStyleSheet in guest.js": "It falls back on a style element.",
  "api.Document.adoptedStyleSheets in guest.js": "As above.",
  "api.Document.exitFullscreen": "Called only in full screen.",
  "api.Document.fullscreenElement": "Where there is no full screen, it reads as none.",
  "api.Element.requestFullscreen in slides.js": "Called only if it is there. Otherwise the slides fill the window.",
  "api.fetch.options_parameter.priority": "Only a hint.",
  "api.HTMLElement.hidePopover in terms.js": "Called only where there are popovers.",
  "api.Window.devicePixelRatio": "Safari's does not follow the page's zoom, so a zoomed plot is less sharp.",
  "bindings.devicePixelRatio": "As above.",
  "api.Window.open in actions.js": "iOS may block the new tab as a pop-up. An embed's link to its chapter leads to the same button.",
  "bindings.byobRequest": "Leptos links in code for streams, which we never call.",
  "bindings.respond": "As above.",
  "bindings.capture": "It is an option of a listener's, which all have.",
  "bindings.exitFullscreen": "Called only in full screen.",
  "bindings.fullscreenElement": "Where there is no full screen, it reads as none.",
  "bindings.fullscreenEnabled": "As above.",
  "bindings.grow": "It is a wasm table's, which all have, and not a shared buffer's.",
  "bindings.handle": "It is a property of our own, on a figure.",
  "bindings.results": "As above, on its summary.",
  "bindings.font": "Safari sets a canvas's font weight, and only fails to report it.",
  "css.at-rules.page": "Safari prints with its own margins.",
  "css.properties.box-decoration-break": "It works with the prefix, on the inline elements that we give it to.",
  "css.properties.break-after.avoid": "A printed heading may end a page.",
  "css.properties.contain-intrinsic-height": "It serves content-visibility.",
  "css.properties.content-visibility": "The first paint comes a little later.",
  "css.properties.cursor": "A touch screen has no cursor.",
  "css.properties.font-family.math": "It is the last resort, after our own maths font.",
  "css.properties.forced-color-adjust": "Safari has no forced colours to adjust to.",
  "css.properties.outline": "Before Safari 16.4, a focus ring has square corners.",
  "css.properties.overflow-anchor": "We only turn it off, and Safari has none.",
  "css.properties.overflow-clip-margin": "A focus ring at a figure's very edge is trimmed.",
  "css.properties.print-color-adjust.exact": "It works with the prefix.",
  "css.properties.resize": "A text box keeps its size.",
  "css.properties.scrollbar-width": "A scroll bar has its usual width.",
  "css.properties.text-size-adjust": "Only phones enlarge text, and they have it.",
  "css.properties.text-wrap": "Lines break as usual.",
  "css.selectors.popover-open in prose.css": "terms.js stands in for popovers.",
  "css.types.color.color-mix in controls.css": "base.css has a plainer track for sliders.",
  "css.types.color.color-mix in prose.css": "A phrase loses its tint, and keeps its underline.",
  "css.types.length.lh in findings.css": "The text below a sentence may shift as the sentence grows.",
  "html.elements.button.popovertarget": "As above.",
  "html.global_attributes.popover": "As above.",
  "html.global_attributes.autocapitalize": "Only a keyboard on a screen adds capitals, and those have it.",
  "mathml.global_attributes.scriptlevel": "We only set it to 0, which it is already.",
};

/** @param {import("./support.js").Fault} fault */
export function isExcused({ file, feature }) {
  return Object.keys(EXCUSED).some((key) => {
    const [path, only] = key.split(" in ");
    return `${feature}.`.startsWith(`${path}.`) && (!only || file.endsWith(`/${only}`));
  });
}
