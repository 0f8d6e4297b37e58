// Runs before the first paint, so that a chosen theme never flashes.

document.documentElement.classList.add("scripted");
try {
  // An embed follows its address, and not what its reader chose in the book.
  const query = new URLSearchParams(location.search);
  const theme = query.has("figure") ? query.get("theme") : localStorage.getItem("bionomic.theme.v1");
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked, and the system's theme will do.
}
