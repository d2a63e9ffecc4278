// What the theme leaves out for keyboards and screen readers.
document.addEventListener("DOMContentLoaded", () => {
  for (const toggle of document.querySelectorAll("nav details > summary")) {
    const chapter = toggle.closest("li")?.querySelector("a")?.textContent ?? "this chapter";
    toggle.setAttribute("aria-label", `Pages of ${chapter}`);
  }

  for (const entry of document.querySelectorAll(".citation-list > .citation")) {
    entry.setAttribute("role", "listitem");
  }

  // Otherwise some servers have the browser show a notebook's JSON.
  for (const link of document.querySelectorAll(".dropdown-download-buttons a")) {
    link.download = "";
  }
});
