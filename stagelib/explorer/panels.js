// The panels. Each takes its options and the explorer's context, and returns {chart, draw}.
// `draw` is given the scene: the parameters, the runs, the equilibria and the stocks' scale.

function curveChart(panel, context, xName) {
  const { labels, colours } = panel.curves;
  const label = panel.label || labels.join(", ");
  const chart = new Chart(`${label} against ${context.words(xName)}`, context.title(xName), [
    label,
  ]);
  if (labels.length > 1) labels.forEach((text, k) => chart.key("━", colours[k], text));
  return chart;
}

function markEquilibrium(chart, x, y, equilibrium, colour) {
  chart.mark(x, y, equilibrium.stable ? "stable" : "unstable", colour);
}

function timeSeries(panel, context) {
  const { spec } = context;
  const rows = panel.states.map((name) => spec.states.indexOf(name));
  const yTitle = rows.length > 1 ? [panel.label] : context.title(panel.states[0]);
  const chart = new Chart(`${panel.states.join(", ")} against time`, context.title("t"), yTitle);
  for (const i of rows) chart.key("━", spec.colours[i], ...context.caption(spec.states[i]));
  function draw({ run }) {
    const peaks = rows.map((i) => run.x.reduce((most, x) => Math.max(most, x[i]), 0));
    chart.begin({ low: 0, high: spec.until }, fitRange(chart.y, peaks, panel.limits));
    for (const i of rows)
      chart.line(
        run.x.map((x, k) => [run.t[k], x[i]]),
        spec.colours[i],
      );
    if (run.end !== "done") chart.rule(run.t.at(-1));
  }
  return { chart, draw };
}

/** Draw the flow as arrows, and the two nullclines by marching squares. */
function drawField(chart, rates, colours) {
  const at = (u, v) => [valueAt(chart.x, u), valueAt(chart.y, v)];
  let arrows = "";
  for (let u = 0.045; u < 1; u += 0.091) {
    for (let v = 0.06; v < 1; v += 0.125) {
      const [x, y] = at(u, v);
      const [dx, dy] = rates(x, y);
      const angle = Math.atan2(chart.py(y + dy) - chart.py(y), chart.px(x + dx) - chart.px(x));
      if (Number.isNaN(angle)) continue;
      const arm = (turn, length) =>
        pixel(length * Math.cos(angle + turn), length * Math.sin(angle + turn));
      const tip = `M${pixel(chart.px(x), chart.py(y))}m${arm(0, 5)}`;
      arrows += `${tip}l${arm(0, -10)}${tip}l${arm(0.5, -4)}${tip}l${arm(-0.5, -4)}`;
    }
  }
  chart.path(arrows, "currentColor", "sl-faint");

  const cells = 36;
  const grid = [];
  // The grid starts just off the axes, which are often nullclines themselves.
  for (let i = 0; i <= cells; i++) {
    for (let j = 0; j <= cells; j++)
      grid.push(rates(...at((i || 1e-6) / cells, (j || 1e-6) / cells)));
  }
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ];
  const offsets = corners.map(([i, j]) => i * (cells + 1) + j);
  colours.forEach((colour, k) => {
    const points = [];
    for (let i = 0; i < cells; i++) {
      for (let j = 0; j < cells; j++) {
        for (let edge = 0, crossings = 0; edge < 4; edge++) {
          const a = grid[i * (cells + 1) + j + offsets[edge]][k];
          const b = grid[i * (cells + 1) + j + offsets[edge + 1]][k];
          if (a > 0 === b > 0) continue;
          const [from, to] = [corners[edge], corners[edge + 1]];
          const along = (axis) => from[axis] + ((to[axis] - from[axis]) * a) / (a - b);
          points.push(at((i + along(0)) / cells, (j + along(1)) / cells));
          if (++crossings % 2 === 0) points.push([NaN, NaN]);
        }
      }
    }
    chart.line(points, colour, "sl-thin");
  });
}

function phasePlane(panel, context) {
  const { spec, system } = context;
  const [i, j] = [spec.states.indexOf(panel.x), spec.states.indexOf(panel.y)];
  const planar = system.n === 2 && spec.autonomous && i !== j;
  const chart = new Chart(
    `Phase plane of ${panel.x} and ${panel.y}. The arrow keys move the start.`,
    context.title(panel.x),
    context.title(panel.y),
  );
  for (const k of planar ? [i, j] : [])
    chart.key("─", spec.colours[k], context.symbol(spec.states[k]), " steady");
  if (spec.autonomous) chart.key("● stable, ○ unstable", "currentColor");
  chart.key("", "currentColor", "click or tap to start there");

  function startAt(u, v, replace) {
    const clamp = (w) => Math.min(1, Math.max(0, w));
    const [x, y] = [
      Math.max(0, valueAt(chart.x, clamp(u))),
      Math.max(0, valueAt(chart.y, clamp(v))),
    ];
    context.addStart(context.start().with(i, x).with(j, y), replace);
  }
  fill(chart.canvas, { class: "sl-phase", tabindex: 0, role: "application" }, []);
  chart.canvas.addEventListener("click", (event) => {
    const { left, right, top, bottom } = FRAME;
    const screen = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = screen.matrixTransform(chart.canvas.getScreenCTM().inverse());
    if (x < left - 8 || y > bottom + 8) return;
    startAt((x - left) / (right - left), (y - bottom) / (top - bottom), false);
  });
  chart.canvas.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[
      event.key
    ];
    if (!move) return;
    event.preventDefault();
    const start = context.start();
    startAt(
      fractionOf(chart.x, start[i]) + move[0] / 20,
      fractionOf(chart.y, start[j]) + move[1] / 20,
      true,
    );
  });

  function draw({ p, run, others, equilibria }) {
    const runs = [...others(), run];
    const seen = equilibria
      .map((e) => e.x)
      .concat(...runs.map((r) => (r.end === "blow-up" ? [r.x[0]] : r.x)));
    chart.begin(
      fitRange(
        chart.x,
        seen.map((x) => x[i]),
        panel.x_limits,
      ),
      fitRange(
        chart.y,
        seen.map((x) => x[j]),
        panel.limits,
      ),
    );
    if (planar) {
      const rates = (x, y) =>
        i ? system.rates(0, [y, x], p, []).reverse() : system.rates(0, [x, y], p, []);
      drawField(chart, rates, [spec.colours[i], spec.colours[j]]);
    }
    for (const r of runs) {
      chart.line(
        r.x.map((x) => [x[i], x[j]]),
        "currentColor",
        r === run ? "" : "sl-other",
      );
      chart.mark(r.x[0][i], r.x[0][j], "start");
    }
    for (const e of equilibria) markEquilibrium(chart, e.x[i], e.x[j], e);
  }
  return { chart, draw };
}

function steadyCurve(panel, context) {
  const { spec, system } = context;
  const index = spec.parameters.indexOf(panel.parameter);
  const range = spec.sliders.find((slider) => slider.name === panel.parameter);
  const heights = compile(panel.curves.code);
  const chart = curveChart(panel, context, panel.parameter);
  chart.key(panel.stable_only ? "● now" : "━● stable, ┅○ unstable", "currentColor");
  if (panel.show_run) chart.key("◆", "var(--sl-now)", "end of the run");
  const shown = (point) => point.stable || !panel.stable_only;
  let [pieces, tracedFor, trail] = [[], "", []];

  function trace(p, scale) {
    const at = (u) => p.with(index, valueAt(range, u));
    pieces = [];
    // Two panels against one parameter share their branches.
    const key = `${index} ${panel.stable_only} ${p.with(index, 0)}`;
    if (context.traced?.key !== key) {
      context.traced = { key, branches: traceBranches(system, at, scale, panel.stable_only) };
    }
    for (const branch of context.traced.branches) {
      branch.forEach((point, k) => {
        const entry = [valueAt(range, point.u), heights(0, point.x, at(point.u), [])];
        if (k) pieces.at(-1).entries.push(entry);
        if (point.stable !== branch[k - 1]?.stable)
          pieces.push({ stable: point.stable, entries: [entry] });
      });
    }
    pieces = pieces.filter(shown);
  }

  function draw({ p, run, equilibria, scale, fresh }) {
    const others = String(p.with(index, 0));
    if (others !== tracedFor) trace(p, scale);
    if (others !== tracedFor || fresh || !spec.carryOn) trail = [];
    tracedFor = others;
    const now = heights(run.t.at(-1), run.x.at(-1), p, []);
    const seen = pieces.flatMap((piece) => piece.entries.flatMap((entry) => entry[1]));
    chart.begin(range, fitRange(chart.y, seen, panel.limits));
    chart.rule(p[index]);
    panel.curves.colours.forEach((colour, k) => {
      for (const { stable, entries } of pieces) {
        chart.line(
          entries.map(([value, y]) => [value, y[k]]),
          colour,
          stable ? "" : "sl-dashed",
        );
      }
      for (const e of equilibria.filter(shown))
        markEquilibrium(chart, p[index], heights(0, e.x, p, [])[k], e, colour);
    });
    if (panel.show_run) {
      trail = [...trail.slice(-400), [p[index], now[0]]];
      chart.line(trail, "var(--sl-now)", "sl-other");
      chart.mark(p[index], now[0], "now", "var(--sl-now)");
    }
  }
  return { chart, draw };
}

function graph(panel, context) {
  const { spec } = context;
  const [state, parameter] = [
    spec.states.indexOf(panel.variable),
    spec.parameters.indexOf(panel.variable),
  ];
  const range = { low: panel.x_limits[0], high: panel.x_limits[1] };
  const heights = compile(panel.curves.code);
  const chart = curveChart(panel, context, panel.variable);
  function draw({ p, run, equilibria }) {
    const [t, x] = [run.t.at(-1), run.x.at(-1)];
    const at = (v) =>
      state < 0 ? heights(t, x, p.with(parameter, v), []) : heights(t, x.with(state, v), p, []);
    const grid = Array.from({ length: 161 }, (_, k) => valueAt(range, k / 160));
    const rows = grid.map(at);
    chart.begin(range, fitRange(chart.y, rows.flat(), panel.limits));
    panel.curves.colours.forEach((colour, k) =>
      chart.line(
        grid.map((v, row) => [v, rows[row][k]]),
        colour,
      ),
    );
    if (state < 0) {
      chart.rule(p[parameter]);
      at(p[parameter]).forEach((y, k) =>
        chart.mark(p[parameter], y, "stable", panel.curves.colours[k]),
      );
    } else {
      for (const e of equilibria) markEquilibrium(chart, e.x[state], at(e.x[state])[0], e);
    }
  }
  return { chart, draw };
}

function bars(panel, context) {
  const { labels } = panel.curves;
  const lengths = compile(panel.curves.code);
  const chart = new Chart(`${panel.label} for ${labels.join(", ")}`, [panel.label], []);
  const stages = labels.length === context.system.n && !panel.mark_largest;
  labels.forEach((text, k) => {
    const y = FRAME.bottom - ((k + 0.5) / labels.length) * (FRAME.bottom - FRAME.top) + 4;
    chart.canvas.append(svg("text", { class: "sl-end", x: FRAME.left - 5, y }, text));
  });
  function draw({ p, run }) {
    const values = lengths(run.t.at(-1), run.x.at(-1), p, []);
    chart.begin(fitRange(chart.x, values, panel.limits), {
      low: 0,
      high: labels.length,
      hidden: true,
    });
    values.forEach((value, k) => {
      const best = panel.mark_largest && value === Math.max(...values.filter(Number.isFinite));
      const colour = stages ? context.spec.colours[k] : best ? panel.curves.colours[0] : "#999999";
      chart.line(
        [
          [0, k + 0.2],
          [value, k + 0.2],
          [value, k + 0.8],
          [0, k + 0.8],
        ],
        colour,
        "sl-bar",
      );
      chart.marks.lastChild.style.fill = colour;
      const text = format(value, 3) + (best ? " (best)" : "");
      chart.marks.append(
        svg("text", { class: "sl-begin", x: chart.px(0) + 5, y: chart.py(k + 0.5) + 4 }, text),
      );
    });
  }
  return { chart, draw };
}

const PANELS = {
  TimeSeries: timeSeries,
  PhasePlane: phasePlane,
  SteadyCurve: steadyCurve,
  Graph: graph,
  Bars: bars,
};
