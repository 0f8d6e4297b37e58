// Runs before the first paint, so that a chosen theme never flashes.

document.documentElement.classList.add("scripted");
try {
  const theme = localStorage.getItem("bionomic.theme.v1");
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked, and the system's theme will do.
}
