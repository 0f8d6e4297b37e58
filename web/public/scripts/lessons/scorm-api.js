// Finds a course system's SCORM 1.2 API, and calls it.

/** @typedef {Record<string, (...values: string[]) => unknown>} Api */

/**
 * @param {Window} start
 * @returns {Window[]} It and its parents, nearest first.
 */
function lineOf(start) {
  return start.parent && start.parent !== start ? [start, ...lineOf(start.parent)] : [start];
}

/**
 * @param {any} frame
 * @returns {Api | undefined}
 */
function apiOf(frame) {
  try {
    return frame.API?.LMSInitialize ? frame.API : undefined;
  } catch {
    // It is of another origin, but one beyond it may be of ours.
    return undefined;
  }
}

export function findApi() {
  const own = lineOf(window);
  const openers = own.flatMap((frame) => (frame.opener ? lineOf(frame.opener) : []));
  return [...own, ...openers].map(apiOf).find(Boolean);
}

/**
 * Whether the call succeeded. Some systems answer with a boolean, and some throw once their window has gone.
 * @param {Api} api
 * @param {"LMSInitialize" | "LMSSetValue" | "LMSCommit" | "LMSFinish"} name
 * @param {[string] | [string, string]} values
 */
export function call(api, name, values = [""]) {
  try {
    return String(api[name](...values)) === "true";
  } catch {
    return false;
  }
}

/**
 * @param {Api} api
 * @param {string} element
 * @returns {string | null} Null if it is refused.
 */
export function read(api, element) {
  try {
    const value = String(api.LMSGetValue(element) ?? "");
    return Number(api.LMSGetLastError()) ? null : value;
  } catch {
    return null;
  }
}

/**
 * As SCORM 1.2 writes a length of time: 0001:02:03.45.
 * @param {number} milliseconds
 */
export function timespan(milliseconds) {
  const hours = Math.min(9999, Math.floor(milliseconds / 3_600_000));
  return String(hours).padStart(4, "0") + new Date(milliseconds).toISOString().slice(13, 22);
}
