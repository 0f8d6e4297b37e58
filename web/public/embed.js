// Defines <bionomic-figure> on any page. It works as a module and as a classic script. Only a classic script runs
// when the book's host sends no CORS header, and it can then import nothing, so the way out is in this file.

{
  const address = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : undefined;
  let lacksHeader = false;

  /** Says why the scripts did not load. If a header is all that is wrong, it shows the figure in a frame, which needs none. */
  class FramedFigure extends HTMLElement {
    static observedAttributes = ["figure", "model", "spec", "params", "ui", "theme"];

    /** @type {unknown} */
    detail = null;
    #frame = Object.assign(document.createElement("iframe"), { title: "A figure from Bionomic", height: "640" });
    /** @type {Record<string, unknown>[]} */
    #unsent = [];
    #isLoaded = false;

    constructor() {
      super();
      const note = document.createElement("p");
      note.textContent = lacksHeader
        ? "This figure is shown in a frame, because the book’s host does not let other sites load its scripts. It must send the header Access-Control-Allow-Origin."
        : "This figure could not start. The book’s scripts could not be loaded. Check the connection, and that the folder “scripts” is beside embed.js.";
      note.setAttribute("role", lacksHeader ? "note" : "alert");
      note.style.font = "13px / 1.35 system-ui, sans-serif";
      this.#frame.style.cssText = "display: block; width: 100%; border: 0";
      this.#frame.addEventListener("load", () => {
        this.#isLoaded = true;
        for (const params of this.#unsent.splice(0)) this.set(params);
      });
      this.attachShadow({ mode: "open" }).append(note);
    }

    connectedCallback() {
      addEventListener("message", this.#hear);
      this.#open();
    }

    disconnectedCallback() {
      removeEventListener("message", this.#hear);
    }

    attributeChangedCallback() {
      if (this.isConnected && this.#frame.isConnected) this.#open();
    }

    /** @param {Record<string, unknown>} params */
    set(params) {
      if (this.#isLoaded) this.#frame.contentWindow?.postMessage({ subject: "bionomic.set", params }, "*");
      else this.#unsent.push(params);
    }

    #open() {
      this.dataset.state = lacksHeader ? "loading" : "error";
      if (!lacksHeader) return;
      const pairs = (/** @type {string[]} */ ...names) =>
        new URLSearchParams(names.filter((name) => this.hasAttribute(name)).map((name) => [name, this.getAttribute(name) ?? ""]));
      this.#isLoaded = false;
      // Put back afresh, a frame adds nothing to the page's history.
      this.#frame.remove();
      this.#frame.src = new URL(`embed/?${pairs("figure", "ui", "theme")}#${pairs("model", "spec", "params")}`, address).href;
      this.shadowRoot?.prepend(this.#frame);
    }

    /** @type {(event: MessageEvent) => void} */
    #hear = ({ source, data }) => {
      if (source !== this.#frame.contentWindow) return;
      const { subject, ...contents } = typeof data === "string" ? JSON.parse(data) : data;
      if (subject === "lti.frameResize") this.#frame.height = contents.height;
      if (subject !== "bionomic.change") return;
      this.detail = contents;
      this.dataset.state = Object.keys(contents.params).length > 0 ? "ready" : "error";
      this.dispatchEvent(new CustomEvent("change", { bubbles: true, composed: true, detail: contents }));
    };
  }

  const script = address ? new URL("scripts/guest.js", address).href : "./scripts/guest.js";
  const canFetch = (/** @type {RequestMode} */ mode) => fetch(script, { mode }).then(Boolean, () => false);
  import(script).catch(async () => {
    lacksHeader = address !== undefined && !(await canFetch("cors")) && (await canFetch("no-cors"));
    if (!customElements.get("bionomic-figure")) customElements.define("bionomic-figure", FramedFigure);
  });
}
