// A region that scrolls sideways shows that it does, and takes the keyboard's focus. Whether
// it does changes as maths is typeset, as a proof is unfolded and as the window is resized.
(() => {
  const REGIONS = [
    "pre",
    "div.math mjx-container",
    ".cell_output",
    ".cell_output .output",
    ".pst-scrollable-table-container",
  ];
  const ROUNDING = 1; // pixels
  const signs = new Map();

  function update(region) {
    const hidden = region.scrollWidth - region.clientWidth;
    const scrolls = hidden > ROUNDING && /auto|scroll/.test(getComputedStyle(region).overflowX);
    if (!scrolls && !signs.has(region)) return;
    if (!signs.has(region)) {
      const sign = Object.assign(document.createElement("div"), { className: "scroll-sign" });
      sign.setAttribute("aria-hidden", "true");
      (region.closest("div.math, div.highlight") ?? region).after(sign);
      region.addEventListener("scroll", () => update(region), { passive: true });
      signs.set(region, sign);
    }
    signs.get(region).hidden = !scrolls;
    region.tabIndex = scrolls ? 0 : -1;
    region.classList.toggle("scrolls", scrolls);
    region.classList.toggle("more-left", region.scrollLeft > ROUNDING);
    region.classList.toggle("more-right", region.scrollLeft < hidden - ROUNDING);
  }

  const observer = new ResizeObserver((entries) =>
    requestAnimationFrame(() => entries.forEach(({ target }) => update(target))),
  );
  function watch() {
    for (const region of document.querySelectorAll(`article :is(${REGIONS})`)) {
      observer.observe(region);
      update(region);
    }
  }
  document.addEventListener("DOMContentLoaded", watch);
  document.addEventListener("formulas-fitted", watch);
})();
