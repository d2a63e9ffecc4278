// The explorer itself: sliders, read-outs, and the state that the panels share.

const MOST_STARTS = 12;

/** Ways of writing a name: as words, as a typeset symbol, as a caption, as an axis title. */
function lettering(spec) {
  const names = new Map(spec.names.map(([name, ...rest]) => [name, rest]));
  function symbol(name) {
    const [base, subscript] = names.get(name);
    return html("span", { class: "sl-symbol" }, html("i", {}, base), html("sub", {}, subscript));
  }
  function title(name) {
    const [base, subscript, label] = names.get(name);
    return [
      label ? `${label}, ` : "",
      svg("tspan", { class: "sl-symbol", "font-style": "italic" }, base),
      svg("tspan", { class: "sl-symbol", dy: 3, "font-size": "75%" }, subscript),
    ];
  }
  return {
    symbol,
    title,
    words: (name) => `${name} ${names.get(name)[2]}`.trim(),
    caption: (name) => [symbol(name), " ", names.get(name)[2]],
  };
}

/** A range input with a number box beside it. Returns {node, show}. */
function makeSlider(slider, context, set) {
  const { name, low, high, log } = slider;
  const [place, value] = log ? [Math.log10, (v) => 10 ** v] : [Number, Number];
  const step = roundStep((place(high) - place(low)) / 200);
  const snap = (v) => Number(value(Math.round(v / step) * step).toPrecision(log ? 2 : 12));
  const label = context.words(name);
  // The step is "any", so that the thumb can sit on any value that Python or the box gives.
  const range = html("input", {
    type: "range",
    min: place(low),
    max: place(high),
    step: "any",
    "aria-label": label,
  });
  const box = html("input", {
    type: "number",
    min: low,
    max: high,
    step: "any",
    "aria-label": `value of ${label}`,
  });
  range.dataset.parameter = name;
  const choose = (v) => set(Math.min(high, Math.max(low, v)));
  range.addEventListener("input", (event) => {
    const exact = !event.isTrusted || [range.min, range.max].includes(range.value);
    choose(exact ? value(range.value) : snap(range.value));
  });
  range.addEventListener("keydown", (event) => {
    const steps = {
      ArrowLeft: -1,
      ArrowDown: -1,
      ArrowRight: 1,
      ArrowUp: 1,
      PageDown: -10,
      PageUp: 10,
    }[event.key];
    if (!steps) return;
    event.preventDefault();
    choose(
      log
        ? Number(value(Number(range.value) + steps * step).toPrecision(3))
        : snap(Number(range.value) + steps * step),
    );
  });
  box.addEventListener("change", () =>
    choose(box.value === "" ? value(range.value) : box.valueAsNumber),
  );
  function show(v) {
    range.value = place(v);
    range.setAttribute("aria-valuetext", format(v));
    box.value = Number(v.toPrecision(5));
  }
  const caption = html("span", {}, ...context.caption(name));
  return {
    node: html("div", { class: "sl-slider" }, html("label", {}, caption, range), box),
    show,
  };
}

function describeEnd(spec, run, settled) {
  const when = `t = ${format(run.t.at(-1))}`;
  if (run.end === "collapsed")
    return `Collapsed: ${spec.states[run.emptied]} reaches zero at ${when}.`;
  if (run.end === "blow-up") return `The solution blows up at ${when}.`;
  if (run.end === "failed") return `The run could not be continued beyond ${when}.`;
  return settled ? `Steady by ${when}.` : `Still changing at ${when}.`;
}

/** Build an explorer in `root`. `report` is told the values whenever the reader changes them. */
function mount(root, spec, initial, report = () => {}) {
  const system = compileSystem(spec);
  const values = new Map(Object.entries(initial));
  let starts, scale, run;
  const context = {
    spec,
    system,
    ...lettering(spec),
    start: () => starts.at(-1),
    addStart(start, replace) {
      starts = [...(replace || spec.carryOn ? starts.slice(0, -1) : starts), start].slice(
        -MOST_STARTS,
      );
      draw();
    },
  };
  const sliders = spec.sliders.map((slider) =>
    makeSlider(slider, context, (value) => {
      set({ [slider.name]: value });
      report(Object.fromEntries(values));
    }),
  );
  const panels = spec.panels.map((panel) => PANELS[panel.kind](panel, context));
  const readings = compile(spec.readouts.code);
  const cells = spec.readouts.labels.map(() => html("b"));
  const status = html("span", { class: "sl-status", role: "status" });
  // An explorer that only graphs formulas shows no run, and has no end to report.
  const runless = (panel) =>
    ["Graph", "Bars"].includes(panel.kind) && !panel.curves.dynamic.includes(true);
  status.hidden = spec.panels.every(runless) && !spec.readouts.dynamic.includes(true);
  const button = html("button", { type: "button" }, "Reset");

  function draw(fresh = false) {
    const p = spec.parameters.map((name, k) => values.get(name) ?? spec.values[k]);
    run = integrate(system, p, starts.at(-1), spec.until);
    const last = run.x.at(-1);
    scale ??= last.map(
      (v, i) => Math.max(...starts.map((x) => x[i]), run.end === "done" ? v : 0) || 1,
    );
    const equilibria = spec.autonomous ? findEquilibria(system, p, scale, [last]) : [];
    const others = () => starts.slice(0, -1).map((x) => integrate(system, p, x, spec.until, 1e-6));
    for (const panel of panels) panel.draw({ p, run, others, equilibria, scale, fresh });
    spec.sliders.forEach((slider, k) => sliders[k].show(values.get(slider.name)));

    const settled = run.end === "done" && spec.autonomous && settledState(system, p, last, scale);
    readings(run.t.at(-1), settled || last, p, []).forEach((value, k) => {
      const dynamic = spec.readouts.dynamic[k];
      const note = dynamic && !settled ? ` at t = ${format(run.t.at(-1))}` : "";
      cells[k].textContent = dynamic && run.end !== "done" ? "–" : format(value) + note;
    });
    status.textContent = describeEnd(spec, run, settled);
  }

  function set(changes) {
    const changed = Object.entries(changes).filter(([name, value]) => values.get(name) !== value);
    for (const [name, value] of changed) values.set(name, value);
    if (changed.length && spec.carryOn && run.end !== "blow-up") starts = [run.x.at(-1)];
    draw();
  }

  function restart() {
    [starts, scale] = [spec.starts, undefined];
    for (const { chart } of panels) chart.x = chart.y = chart.ranges = undefined;
    draw(true);
  }

  button.addEventListener("click", () => {
    for (const name of values.keys()) values.set(name, spec.values[spec.parameters.indexOf(name)]);
    restart();
    report(Object.fromEntries(values));
  });
  fill(
    root,
    { role: "group", "aria-label": spec.title || "Explorer", "data-lm-suppress-shortcuts": true },
    [],
  );
  root.replaceChildren(
    html("div", { class: "sl-head" }, html("strong", {}, spec.title), button),
    html("div", { class: "sl-sliders" }, ...sliders.map((slider) => slider.node)),
    html("div", { class: "sl-panels" }, ...panels.map((panel) => panel.chart.node)),
    html(
      "div",
      { class: "sl-readouts" },
      ...cells.map((cell, k) => html("span", {}, spec.readouts.labels[k], " ", cell)),
      status,
    ),
  );
  restart();
  root.stagelib = { spec, set, values: () => Object.fromEntries(values), run: () => run };
  return root.stagelib;
}

/** The entry point for anywidget. */
function renderWidget({ model, el }) {
  const root = el.appendChild(html("div", { class: "stagelib-explorer" }));
  const explorer = mount(root, model.get("spec"), model.get("values"), (values) => {
    model.set("values", values);
    model.save_changes();
  });
  model.on("change:values", () => {
    const values = model.get("values");
    if (JSON.stringify(values) !== JSON.stringify(explorer.values())) explorer.set(values);
  });
}
