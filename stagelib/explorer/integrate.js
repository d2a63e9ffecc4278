// Trajectories. The explorer's scripts are joined into one scope, and this one is first.

/** Turn the generated code into functions of (t, x, p, out). */
function compile(body) {
  return new Function("t", "x", "p", "out", body);
}

function compileSystem(spec) {
  return {
    n: spec.states.length,
    rates: compile(spec.rates),
    jacobian: compile(spec.jacobian),
    signals: spec.signals.map(compile),
    every: spec.pulses && compile(spec.pulses.every),
    jump: spec.pulses && compile(spec.pulses.jump),
  };
}

/** Solve a x = b, for a flat square matrix a. Both are overwritten; b becomes x. */
function solveLinear(a, b) {
  const n = b.length;
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
    }
    if (pivot !== k) {
      for (let j = k; j < n; j++) {
        const kept = a[k * n + j];
        a[k * n + j] = a[pivot * n + j];
        a[pivot * n + j] = kept;
      }
      const kept = b[k];
      b[k] = b[pivot];
      b[pivot] = kept;
    }
    for (let i = k + 1; i < n; i++) {
      const ratio = a[i * n + k] / a[k * n + k];
      for (let j = k; j < n; j++) a[i * n + j] -= ratio * a[k * n + j];
      b[i] -= ratio * b[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= a[i * n + j] * b[j];
    b[i] /= a[i * n + i];
  }
  return b;
}

// Dormand and Prince's explicit pair of orders 5 and 4.
const EXPLICIT = {
  times: [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  stages: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  ],
  error: [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
};

// Shampine's Rosenbrock pair of orders 4 and 3, for stiff models.
const STIFF = {
  times: [0, 1, 3 / 5, 3 / 5],
  stages: [[], [2], [48 / 25, 6 / 25], [48 / 25, 6 / 25]],
  coupling: [[], [-8], [372 / 25, 12 / 5], [-112 / 125, -54 / 125, -2 / 5]],
  drift: [1 / 2, -3 / 2, 121 / 50, 29 / 250],
  weights: [19 / 9, 1 / 2, 25 / 108, 125 / 108],
  error: [17 / 54, 7 / 36, 0, 125 / 108],
};

/** Write base + h * (the sum of weights[j] * k[j]) into out. */
function combine(base, h, weights, k, out) {
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let j = 0; j < weights.length; j++) sum += weights[j] * k[j][i];
    out[i] = (base ? base[i] : 0) + h * sum;
  }
  return out;
}

function explicitStep(system, p, t, x, h, k, next, error) {
  for (let s = 0; s < 7; s++) {
    combine(x, h, EXPLICIT.stages[s], k, next);
    system.rates(t + EXPLICIT.times[s] * h, next, p, k[s]);
  }
  combine(null, h, EXPLICIT.error, k, error);
}

function stiffStep(system, p, t, x, h, k, next, error) {
  const diagonal = (index) => (index % (system.n + 1) ? 0 : 2 / h);
  const matrix = system.jacobian(t, x, p, []).map((v, index) => diagonal(index) - v);
  const now = system.rates(t, x, p, []);
  const dt = 1e-4 * h;
  const drift = system.rates(t + dt, x, p, []).map((v, i) => (v - now[i]) / dt);
  for (let s = 0; s < 4; s++) {
    system.rates(t + STIFF.times[s] * h, combine(x, 1, STIFF.stages[s], k, next), p, k[s]);
    combine(k[s], 1 / h, STIFF.coupling[s], k, k[s]);
    combine(k[s], h, [STIFF.drift[s]], [drift], k[s]);
    solveLinear(matrix.slice(), k[s]);
  }
  combine(x, 1, STIFF.weights, k, next);
  combine(null, 1, STIFF.error, k, error);
}

/** The moments at which something brief may happen; seasons.py gives the reasoning. */
function landmarks(system, p, until) {
  const moments = [until];
  const out = [0];
  for (const signal of system.signals) {
    const positive = (t) => signal(t, null, p, out)[0] > 0;
    for (let i = 1, before = 0, sign = positive(0); i <= 5003; i++) {
      const t = until * (i / 5003) ** 1.1;
      if (positive(t) !== sign) {
        let [low, high] = [before, t];
        for (let halving = 0; halving < 45; halving++) {
          if (positive((low + high) / 2) === sign) low = (low + high) / 2;
          else high = (low + high) / 2;
        }
        moments.push(high);
        sign = !sign;
      }
      before = t;
    }
  }
  moments.sort((a, b) => a - b);
  return moments.filter((t, i) => t > 1e-12 * until && !(moments[i + 1] - t < 1e-12 * until));
}

/** Whether stock i can reach zero: its loss per head has no bound as it dwindles. */
function drains(system, p, t, x, i) {
  const rate = (level) =>
    system.rates(
      t,
      x.map((v, j) => (j === i ? level : v)),
      p,
      [],
    )[i];
  return rate(1e-200) < 0 && rate(1e-200) * 1e100 < 10 * rate(1e-100);
}

/** Say why time has stopped advancing. */
function diagnose(system, p, t, x) {
  const growth = system.rates(t, x, p, []).map((v, i) => v / Math.max(x[i], 1e-280));
  const emptied = growth.findIndex((g, i) => (!x[i] || -g * t > 1e7) && drains(system, p, t, x, i));
  if (emptied >= 0) return { end: "collapsed", emptied };
  return { end: growth.some((g, i) => g * t > 1e7 || x[i] > 1e100) ? "blow-up" : "failed" };
}

/**
 * Follow a start. Errors are relative to each stock, down to `floor`.
 * The result's `end` is "done", "collapsed", "blow-up" or "failed".
 */
function integrate(system, p, start, until, tolerance = 1e-8, floor = 1e-280) {
  const { n } = system;
  // Plain arrays, like the states, so that the engine compiles the rates for one kind only.
  const [next, error, ...k] = Array.from({ length: 9 }, () => start.map(() => 0.5));
  const size = Math.max(...start) || 1;
  const run = { t: [0], x: [start], end: "done" };
  let [t, x, h, stiff, steps] = [0, start, until * 1e-4, false, 0];
  const every = system.every?.(0, start, p, [])[0];
  const count = every > 0 ? Math.min(1000, Math.floor(until / every)) : 0;
  const pulses = Array.from({ length: count }, (_, i) => (i + 1) * every);
  for (const stop of [...landmarks(system, p, until), ...pulses].sort((a, b) => a - b)) {
    if (stop === t) continue;
    h = Math.min(h, 1e-4 * (stop - t));
    while (t < stop) {
      if (++steps % 100 === 0) {
        // The trace stands in for the fastest rate, which holds explicit steps back.
        const slopes = system.jacobian(t, x, p, []);
        const fastest = -x.reduce((sum, _, i) => sum + slopes[i * (n + 1)], 0);
        stiff = h * fastest > 1 && (until - t) * fastest > 5000;
      }
      if (steps > 200000) {
        if (floor > 1e-280) return { ...run, end: "failed" };
        return integrate(system, p, start, until, tolerance, 1e-13 * size);
      }
      if (h < 1e-14 * t + 1e-100 || x.some((v) => v > 1e280)) {
        Object.assign(run, diagnose(system, p, t, x));
        if (run.end === "collapsed")
          run.x[run.x.length - 1] = x.map((v, i) => (i === run.emptied ? 0 : v));
        return run;
      }
      const step = Math.min(h, stop - t);
      (stiff ? stiffStep : explicitStep)(system, p, t, x, step, k, next, error);
      let excess = 0;
      for (let i = 0; i < n; i++) {
        const allowed = tolerance * Math.max(x[i], next[i]) + (x[i] ? floor : 1e-20 * size);
        excess = Math.max(excess, Math.abs(error[i]) / allowed);
        if (next[i] < 0 && (next[i] < -allowed || drains(system, p, t + step, x, i))) excess = NaN;
      }
      if (excess <= 1) {
        t = step < h ? stop : t + step;
        x = x.slice();
        for (let i = 0; i < n; i++) x[i] = Math.max(next[i], 0);
        run.t.push(t);
        run.x.push(x);
      }
      const change = excess >= 0 ? Math.min(4, Math.max(0.2, 0.85 * excess ** -0.2)) : 0.4;
      if (!(excess <= 1 && step < h)) h = Math.min(step * change, until / 150);
    }
    if (pulses.includes(stop)) {
      x = system.jump(t, x, p, []).map((v) => Math.max(v, 0));
      run.t.push(t);
      run.x.push(x);
    }
  }
  return run;
}
