// The bench's text box, with numbered lines and a message that points at one.

const EDITOR_ROWS = [5, 16];

/** Returns {node, box, show}. `show` brings the numbers up to date, and shows an error or none. */
function makeEditor() {
  const box = html("textarea", {
    "aria-label": "The model, a line each",
    wrap: "off",
    spellcheck: false,
    autocapitalize: "off",
    autocorrect: "off",
    autocomplete: "off",
  });
  const numbers = html("div", { "aria-hidden": true });
  const message = html("div", { class: "sl-error", role: "alert" });
  box.addEventListener("scroll", () => (numbers.style.marginTop = `${-box.scrollTop}px`));

  function select(line) {
    const lines = box.value.split("\n");
    const end = lines.slice(0, line).join("\n").length;
    box.focus();
    box.setSelectionRange(end - (lines[line - 1]?.length ?? 0), end);
  }

  function show(error) {
    // Blank lines and comments count here, but not towards the limit on a model.
    const count = box.value.split("\n", 2 * MOST_LINES).length;
    box.rows = Math.min(EDITOR_ROWS[1], Math.max(EDITOR_ROWS[0], count + 1));
    const number = (_, k) =>
      html("div", k + 1 === error?.line ? { class: "sl-faulty" } : {}, k + 1);
    numbers.replaceChildren(...Array.from({ length: count }, number));
    box.setAttribute("aria-invalid", Boolean(error));
    const pointer = error?.line
      ? [button(`Line ${error.line}`, () => select(error.line)), " "]
      : [];
    message.replaceChildren(...pointer, error?.message ?? "");
  }

  const gutter = html("div", { class: "sl-gutter" }, numbers);
  return {
    node: html("div", {}, html("div", { class: "sl-editor" }, gutter, box), message),
    box,
    show,
  };
}
