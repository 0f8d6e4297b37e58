// The light and dark switch.

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

/**
 * @param {Element | null} button
 * @param {() => void} changed
 */
export function wireTheme(button, changed) {
  const { dataset } = document.documentElement;
  const isDark = () => (dataset.theme ? dataset.theme === "dark" : systemIsDark.matches);
  const show = () => button?.setAttribute("aria-pressed", String(isDark()));
  button?.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    try {
      localStorage.setItem("bionomic.theme.v1", dataset.theme);
    } catch {
      // Storage is blocked, so the choice lasts as long as the page.
    }
    show();
    changed();
  });
  systemIsDark.addEventListener("change", show);
  show();
}
