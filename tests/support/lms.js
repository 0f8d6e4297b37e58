// A course system for tests: scorm-again's SCORM 1.2 runtime, in a page that frames a package.

import { readFileSync } from "node:fs";

const RUNTIME = readFileSync(new URL("../../node_modules/scorm-again/dist/scorm12.js", import.meta.url));

/** It runs in the course system's page. What is committed is all that a later launch gets. */
function startRuntime() {
  const { cmi, start, isPopup } = window.launch;
  const api = (window.API = new window.Scorm12API({ autocommit: false, logLevel: 5 }));
  api.loadFromJSON({ cmi });
  Object.assign(window, { calls: [], refused: [], committed: cmi });
  for (const name of ["LMSInitialize", "LMSGetValue", "LMSSetValue", "LMSCommit", "LMSFinish"]) {
    const real = api[name].bind(api);
    api[name] = (...values) => {
      const result = window.refused.includes(name) ? "false" : real(...values);
      window.calls.push({ name, values, error: Number(api.lmsGetLastError()) });
      if (["LMSCommit", "LMSFinish"].includes(name) && result === "true") window.committed = api.renderCMIToJSONObject().cmi;
      return result;
    };
  }
  if (isPopup) window.open(start);
  else document.body.append(Object.assign(document.createElement("iframe"), { name: "sco", title: "Lesson", src: start }));
}

const OWN_FILES = {
  "lms/index.html": `<!doctype html><html lang="en"><title>Course</title><link rel="icon" href="data:,">
<style>body { margin: 0 } iframe { display: block; width: 100%; height: 100vh; border: 0 }</style>
<body><script src="runtime.js"></script><script src="launch.js"></script>`,
  "lms/runtime.js": RUNTIME,
};

/**
 * Serves a package at `package/`, beside the built site. `another` is the fixture that starts a server, and `files`
 * maps the package's paths to their contents, as fflate's `unzipSync` gives them.
 */
export async function courseSystem(page, another, files) {
  let settings;
  const edit = (path, body, address) => {
    if (path === "lms/launch.js") return `window.launch = ${JSON.stringify(settings)}; (${startRuntime})();`;
    return address.startsWith("package/") ? files[address.slice("package/".length)] : (OWN_FILES[path] ?? body);
  };
  const { url } = await another({ edit });
  const committed = () => page.evaluate(() => window.committed);

  return {
    url,
    committed,
    /** Each is `{ name, values, error }`. */
    calls: () => page.evaluate(() => window.calls),
    /** Makes the named calls fail from now on, and no others. */
    refuse: (...names) => page.evaluate((refused) => (window.refused = refused), names),

    /**
     * Opens the package, and returns its frame or window. `saved` is what `leave` returned, and `core` overrides
     * elements of `cmi.core`.
     */
    async launch({ saved = {}, core = {}, start = "index.html", isPopup = false } = {}) {
      const { lesson_location, lesson_status, score, exit } = saved.core ?? {};
      const kept = saved.core && { lesson_location, lesson_status, score, entry: exit === "suspend" ? "resume" : "" };
      const first = { student_id: "ab123", student_name: "Fisher, Ann", credit: "credit", lesson_mode: "normal", entry: "ab-initio" };
      const cmi = { core: { ...first, ...kept, ...core }, suspend_data: saved.suspend_data ?? "" };
      settings = { cmi, start: new URL(start, `${url}package/`).href, isPopup };
      const [popup] = await Promise.all([isPopup && page.waitForEvent("popup"), page.goto(`${url}lms/`)]);
      const lesson = popup || page.frame("sco");
      await lesson.waitForURL(settings.start);
      return lesson;
    },

    /** Takes the frame away, as a player does, and returns what was committed. */
    async leave() {
      await page.evaluate(() => document.querySelector("iframe").remove());
      return committed();
    },
  };
}
