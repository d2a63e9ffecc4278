// Elements and axes. Text reaches the page only as text nodes, never as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function format(value, digits = 4) {
  if (!Number.isFinite(value)) return value === Infinity ? "∞" : "–";
  const short = Number(value.toPrecision(digits));
  const plain = short === 0 || (Math.abs(short) >= 1e-4 && Math.abs(short) < 1e6);
  return (plain ? String(short) : short.toExponential().replace("+", "")).replace(/^-/, "−");
}

/** The smallest of 1, 2, 5, 10, 20, ... (at any power of ten) that is at least `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9));
}

/** Convert between a value and its fraction of a range {low, high, log}. */
function fractionOf(range, value) {
  const { low, high } = range;
  return range.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

function valueAt(range, u) {
  const { low, high } = range;
  return range.log ? low * (high / low) ** u : low + u * (high - low);
}

function ticks({ low, high, log }) {
  const [from, to] = log ? [Math.log10(low), Math.log10(high)] : [low, high];
  const step = Math.max(roundStep((to - from) / 5.5), log ? 1 : 0);
  const values = [];
  for (let k = Math.ceil(from / step - 1e-9); k * step <= to + 1e-9 * step; k++) {
    values.push(log ? 10 ** (k * step) : k * step);
  }
  return values;
}

/** Keep an axis still while it suits the data, so that the eye sees the curve move. */
function fitRange(range, values, fixed) {
  if (fixed) return { low: fixed[0], high: fixed[1] };
  let [low, high] = [0, 0];
  for (const v of values) {
    if (v < low && v > -Infinity) low = v;
    if (v > high && v < Infinity) high = v;
  }
  if (high - low < 1e-200) return range ?? { low: 0, high: 1 };
  const fits = range && low >= range.low && high <= range.high;
  if (fits && high - low > (range.high - range.low) / 5) return range;
  const step = roundStep((high - low) / 10);
  return {
    low: Math.floor(low / step + 1e-6) * step,
    high: Math.ceil((1.08 * high) / step) * step,
  };
}

/** A point of a path, to a tenth of a pixel. Whole numbers are much the quickest to print. */
function pixel(x, y) {
  return `${Math.round(10 * x)}e-1 ${Math.round(10 * y)}e-1`;
}

const FRAME = { width: 340, height: 250, left: 56, right: 326, top: 10, bottom: 206 };

/** A pair of axes, with a legend under it. `xTitle` and `yTitle` are lists of SVG nodes. */
class Chart {
  constructor(description, xTitle, yTitle) {
    const { width, height, left, right, top, bottom } = FRAME;
    this.axes = svg("g", { class: "sl-axes" });
    // An inner svg element clips its contents, and needs no id that two explorers could share.
    const box = { x: left - 6, y: top - 6, width: right - left + 12, height: bottom - top + 12 };
    this.marks = svg("svg", { ...box, viewBox: Object.values(box).join(" ") });
    this.canvas = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
      this.axes,
      this.marks,
      svg("text", { x: (left + right) / 2, y: height - 7 }, ...xTitle),
      svg("text", { transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)` }, ...yTitle),
    );
    this.legend = html("div", { class: "sl-legend" });
    this.node = html("div", { class: "sl-panel" }, this.canvas, this.legend);
  }

  key(symbol, colour, ...words) {
    const sample = html("span", { "aria-hidden": true, style: `color: ${colour}` }, symbol);
    this.legend.append(html("span", {}, sample, " ", ...words));
  }

  px(value) {
    return FRAME.left + (FRAME.right - FRAME.left) * fractionOf(this.x, value);
  }

  py(value) {
    return FRAME.bottom + (FRAME.top - FRAME.bottom) * fractionOf(this.y, value);
  }

  /** Clear the marks, and draw the axes again if a range has changed. */
  begin(x, y) {
    this.marks.replaceChildren();
    const ranges = JSON.stringify([x, y]);
    if (ranges === this.ranges) return;
    Object.assign(this, { x, y, ranges });
    const { left, right, top, bottom } = FRAME;
    this.axes.replaceChildren(
      svg("path", { class: "sl-frame", d: `M${left} ${top}V${bottom}H${right}` }),
    );
    for (const v of ticks(x)) {
      this.axes.append(
        svg("path", { d: `M${this.px(v)} ${top}V${bottom}` }),
        svg("text", { x: this.px(v), y: bottom + 16 }, format(v)),
      );
    }
    for (const v of y.hidden ? [] : ticks(y)) {
      this.axes.append(
        svg("path", { d: `M${left} ${this.py(v)}H${right}` }),
        svg("text", { class: "sl-end", x: left - 6, y: this.py(v) + 4 }, format(v)),
      );
    }
  }

  path(d, colour, kind = "") {
    this.marks.append(svg("path", { class: `sl-line ${kind}`, stroke: colour, d }));
  }

  /** Join the points [x, y], leaving gaps where they are undefined. */
  line(points, colour, kind) {
    let [d, pen, lastX, lastY] = ["", "M", NaN, NaN];
    for (let i = 0; i < points.length; i++) {
      const x = this.px(points[i][0]);
      const y = this.py(points[i][1]);
      if (!(Math.abs(x) + Math.abs(y) < 1e7)) pen = "M";
      else if (
        pen === "M" ||
        Math.abs(x - lastX) + Math.abs(y - lastY) > 2 ||
        !(points[i + 1]?.[0] > -Infinity)
      ) {
        d += `${pen}${pixel(x, y)}`;
        [pen, lastX, lastY] = ["L", x, y];
      }
    }
    this.path(d, colour, kind);
  }

  rule(x) {
    this.line(
      [
        [x, this.y.low],
        [x, this.y.high],
      ],
      "currentColor",
      "sl-faint",
    );
  }

  /** Mark a point; `kind` is "stable", "unstable", "start" or "now". */
  mark(x, y, kind, colour = "currentColor") {
    const [cx, cy] = [this.px(x), this.py(y)];
    if (!(Math.abs(cx) + Math.abs(cy) < 1e7)) return;
    const look = { class: `sl-${kind}`, stroke: colour, fill: colour };
    this.marks.append(
      kind === "now"
        ? svg("path", { ...look, d: `M${cx} ${cy - 7}l7 7l-7 7l-7 -7z` })
        : svg("circle", { ...look, cx, cy, r: kind === "start" ? 2 : 4.5 }),
    );
  }
}
