// What the theme leaves out for keyboards and screen readers.
document.addEventListener("DOMContentLoaded", () => {
  for (const toggle of document.querySelectorAll("nav details > summary")) {
    const chapter = toggle.closest("li")?.querySelector("a")?.textContent ?? "this chapter";
    toggle.setAttribute("aria-label", `Pages of ${chapter}`);
  }

  for (const entry of document.querySelectorAll(".citation-list > .citation")) {
    entry.setAttribute("role", "listitem");
  }

  // A region that scrolls must take the focus. Whether it does changes as maths is typeset,
  // as a proof is unfolded and as the window is resized.
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  const regions = "pre, div.math, .text_html, .text_latex, .pst-scrollable-table-container";
  document
    .querySelectorAll(`article :is(${regions})`)
    .forEach((region) => observer.observe(region));
});
