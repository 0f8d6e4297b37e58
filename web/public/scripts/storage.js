// What the book remembers. Where storage is blocked or full, it forgets.

/**
 * @param {string} key
 * @returns {any} `undefined` if there is nothing that can be read.
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`bionomic.${key}`) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it will outlast the page.
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`bionomic.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
