// The bench: an explorer that is rebuilt from whatever the reader types.

// A pause in the typing, after which the text is read.
const TYPING_PAUSE_MS = 250;
// Browsers refuse to rewrite the address more often than about this.
const ADDRESS_INTERVAL_MS = 150;
const VIEW_FIELDS = { across: "Phase plane of", up: "and", show: "Diagram of", against: "against" };

/** A model as the fragment of an address: its text, then & and the view in JSON. */
function benchFragment({ text, view }) {
  const encode = (part) => encodeURIComponent(part.toWellFormed());
  return `${encode(text)}&${encode(JSON.stringify(view))}`;
}

/** The model in the page's address, or null if that is no more than an anchor. */
function addressedModel() {
  // Unlike decodeURIComponent, this keeps what it can of a link that has been cut short.
  const decode = (part = "") => new URLSearchParams(`v=${part.replaceAll("+", "%2B")}`).get("v");
  const [text, view] = location.hash
    .slice(1)
    .split("&", 2)
    .map((part) => decode(part).slice(0, MOST_CHARACTERS + 1));
  if (view === undefined && /^[\w-]*$/.test(text)) return null;
  try {
    return { text, view: { ...JSON.parse(view) } };
  } catch {
    return { text, view: {} };
  }
}

function menu(label, options, chosen, choose) {
  const node = html(
    "select",
    { "aria-label": label },
    ...options.map((o) => html("option", {}, o)),
  );
  node.selectedIndex = options.indexOf(chosen);
  node.addEventListener("change", () => choose(options[node.selectedIndex]));
  return node;
}

/** The controls for the length of the run, the phase plane and the diagram. */
function viewControls(model, view, change) {
  const until = numberBox("Run until", { value: view.until, min: 0 });
  until.addEventListener("change", () => change({ until: until.valueAsNumber }));
  const choices = choicesFor(model);
  const field = (name, label) => [
    `${VIEW_FIELDS[name]} `,
    menu(label, choices[name], view[name], (v) => change({ [name]: v })),
    " ",
  ];
  const controls = [["Run until ", until]];
  if (choices.across.length)
    controls.push([...field("across", "Phase plane across"), ...field("up", "Phase plane up")]);
  if (choices.against.length)
    controls.push([...field("show", "Diagram of"), ...field("against", "Diagram against")]);
  return html("div", { class: "sl-view" }, ...controls.map((parts) => html("span", {}, ...parts)));
}

/**
 * Build a bench in `root`, with `tools` among its buttons. `report(isNew)` is called after every
 * change; `isNew` if one model has replaced another. Returns {load, state}.
 */
function makeBench(root, tools, report = () => {}) {
  const editor = makeEditor();
  const { box } = editor;
  const stage = html("div", { class: "sl-stage" });
  // `chosen` is what the reader has asked for, and `view` is that with its gaps filled.
  let model, explorer, typing, error;
  let [chosen, view] = [{}, {}];

  /** Read the text and draw it. If that fails, the last good picture stays. */
  function rebuild(wanted) {
    clearTimeout(typing);
    try {
      const next = readModel(box.value);
      const complete = completeView(next, wanted(next));
      const spec = describeModel(next, complete);
      [explorer, model, view] = [
        makeExplorer(spec, followSliders, resize),
        next,
        { ...complete, until: spec.until },
      ];
      explorer.node.querySelector(".sl-head").prepend(viewControls(model, view, changeView));
      const focused = stage.querySelector(":focus")?.getAttribute("aria-label");
      const scrolled = stage.querySelector(".sl-sliders")?.scrollTop;
      stage.replaceChildren(explorer.node);
      stage.querySelector(".sl-sliders").scrollTop = scrolled;
      [...stage.querySelectorAll("input, select")]
        .find((node) => node.getAttribute("aria-label") === focused)
        ?.focus();
      root.stagelib = explorer;
      error = null;
    } catch (caught) {
      error = caught;
    }
    editor.show(error);
  }

  function readTyping() {
    rebuild((next) => {
      // Choices made for other states were made for another model.
      if (model && String(namesOf(next.states)) !== String(namesOf(model.states))) chosen = {};
      return chosen;
    });
    report();
  }

  function changeView(changes, exact = changes) {
    chosen = { ...chosen, ...exact };
    // Not at once, so that the Tab key has first moved the focus on.
    setTimeout(() => {
      rebuild(() => ({ ...view, ...changes }));
      report();
    });
  }

  function resize(name, low, high) {
    const value = explorer.values()[name];
    explorer.set({ [name]: Math.min(high, Math.max(low, value)) });
    box.value = withPresentValues(box.value, explorer);
    const range = { ...view.ranges.find((r) => r.name === name), low, high };
    const among = (ranges) => ({ ranges: [range, ...(Array.isArray(ranges) ? ranges : [])] });
    changeView(among(view.ranges), among(chosen.ranges));
  }

  function followSliders() {
    box.value = withPresentValues(box.value, explorer);
    editor.show(error);
    const values = explorer.values();
    if (view.ranges.some((range) => !holds(range, values[range.name]))) changeView({});
    report();
  }

  function load(source) {
    [box.value, chosen] = [source.text, source.view ?? {}];
    rebuild(() => chosen);
  }

  box.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(readTyping, TYPING_PAUSE_MS);
    editor.show(error);
    report();
  });
  const prompt = "Start from a model…";
  const examples = menu(
    "Start from a model",
    [prompt, ...Object.keys(EXAMPLES)],
    prompt,
    (name) => {
      examples.selectedIndex = 0;
      if (name === prompt) return;
      load(EXAMPLES[name]);
      report(true);
    },
  );
  const python = copyButton("Copy as Python", () => (explorer ? asPython(model, explorer) : ""));
  prepareRoot(root, "The bench");
  root.classList.add("sl-bench");
  root.replaceChildren(
    html("div", { class: "sl-top" }, examples),
    editor.node,
    stage,
    toolbar(root, [python, ...tools]),
  );
  return { load, state: () => ({ text: box.value, view }) };
}

/** The bench as a page of its own, whose address always holds the present model. */
function mountBench(root) {
  let [waiting, stale] = [false, false];
  const address = () => addressWith(benchFragment(bench.state()));
  function remember(isNew) {
    // A model from the menu gets a new entry in the history, so that Back recovers the last.
    if (isNew) return history.pushState(null, "", address());
    stale = waiting;
    if (waiting) return;
    history.replaceState(null, "", address());
    waiting = setTimeout(() => {
      waiting = false;
      if (stale) remember();
    }, ADDRESS_INTERVAL_MS);
  }
  const bench = makeBench(root, [copyButton("Copy link", address)], remember);
  bench.load(addressedModel() ?? Object.values(EXAMPLES)[0]);
  // An anchor in the address is replaced only once the browser has scrolled to it.
  addEventListener("load", () => remember());
  addEventListener("hashchange", () => {
    const source = addressedModel();
    if (source) bench.load(source);
    remember();
  });
}
