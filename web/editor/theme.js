// The editor's look. Its inks are the page's, and so follow the light and dark themes.

import { EditorView } from "@codemirror/view";

const MONOSPACE = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
const LEAST_HEIGHT = "11rem";

export const theme = EditorView.theme({
  "&": { maxHeight: `max(55vh, ${LEAST_HEIGHT})`, border: "1px solid var(--rule)", borderRadius: "0.5rem", color: "var(--text)", fontSize: "0.875rem" },
  "&.cm-focused": { outline: "2px solid var(--blue)", outlineOffset: "1px" },
  ".cm-scroller": { overflow: "auto", borderRadius: "calc(0.5rem - 1px)", fontFamily: MONOSPACE, fontVariantLigatures: "none", lineHeight: "1.5" },
  ".cm-content": { minHeight: `calc(${LEAST_HEIGHT} - 2px)`, padding: "0.6rem 0", caretColor: "var(--text)" },
  ".cm-line": { padding: "0 0.7rem 0 0.5rem" },
  ".cm-gutters": { border: "0", background: "var(--wash)", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "2em", padding: "0 0.4em 0 0.2em", borderLeft: "3px solid transparent" },

  ".cm-comment": { color: "var(--muted)", fontStyle: "italic" },
  ".cm-label": { color: "var(--muted)" },
  ".cm-keyword, .cm-function": { fontWeight: "600" },
  ".cm-keyword": { color: "var(--muted)" },
  ".cm-number": { color: "var(--gold)" },
  ".cm-variable": { color: "var(--blue)" },
  ".cm-parameter": { color: "var(--green)" },
  ".cm-quantity": { color: "var(--purple)" },
  ".cm-specialChar": { outline: "1px solid", outlineOffset: "-1px", color: "var(--orange)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--grid)", outline: "1px solid var(--rule)", outlineOffset: "-1px" },
  "&.cm-focused .cm-nonmatchingBracket": { background: "none", color: "var(--orange)" },

  ".cm-warning": { borderBottom: "2px dotted var(--gold)" },
  ".cm-fault": { borderBottom: "2px solid var(--orange)" },
  ".cm-blank": { paddingLeft: "0.6em", marginRight: "-0.6em" },
  ".cm-lineNumbers .cm-warning-line": { borderLeft: "3px dotted var(--gold)", color: "var(--gold)", fontWeight: "600" },
  ".cm-lineNumbers .cm-fault-line": { borderLeft: "3px solid var(--orange)", color: "var(--orange)", fontWeight: "600" },

  ".cm-tooltip": { maxWidth: "min(26rem, 100vw - 1rem)", border: "1px solid var(--rule)", borderRadius: "0.3rem", background: "var(--paper)", overflow: "hidden" },
  ".cm-messages": { display: "grid", gap: "0.3rem", padding: "0.3rem 0.6rem", font: "0.9063rem / 1.4 var(--sans)", overflowWrap: "anywhere" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { minWidth: "11rem", maxWidth: "none", maxHeight: "12.5em", fontFamily: MONOSPACE },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { margin: "0", padding: "0.3em 0.6em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { background: "var(--blue)", color: "var(--paper)" },
  ".cm-completionMatchedText": { textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "0.8em", color: "var(--muted)", font: "400 1em var(--sans)" },
  "[aria-selected] .cm-completionDetail": { color: "inherit" },

  "@media (pointer: coarse)": {
    // Below 16 px, iOS zooms in on a text box.
    ".cm-scroller, .cm-tooltip": { fontSize: "max(1rem, 16px)" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "0.6em" },
  },
});
