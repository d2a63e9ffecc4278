// One step of each method of integration. It fills `next` and `error`; `k` is room to work in.

// The share of a step over which the rates' own change with time is measured.
const DRIFT_SHARE = 1e-4;

/** Dormand and Prince's explicit pair of orders 5 and 4, written out for speed. */
function explicitStep(system, p, t, x, h, k, next, error) {
  const { n, rates } = system;
  const [a, b, c, d, e, f, g] = k;
  system.work += 7 * system.cost;
  rates(t, x, p, a);
  for (let i = 0; i < n; i++) next[i] = x[i] + (h / 5) * a[i];
  rates(t + h / 5, next, p, b);
  for (let i = 0; i < n; i++) next[i] = x[i] + (h / 40) * (3 * a[i] + 9 * b[i]);
  rates(t + (3 * h) / 10, next, p, c);
  for (let i = 0; i < n; i++) next[i] = x[i] + (h / 45) * (44 * a[i] - 168 * b[i] + 160 * c[i]);
  rates(t + (4 * h) / 5, next, p, d);
  for (let i = 0; i < n; i++) {
    next[i] = x[i] + (h / 6561) * (19372 * a[i] - 76080 * b[i] + 64448 * c[i] - 1908 * d[i]);
  }
  rates(t + (8 * h) / 9, next, p, e);
  for (let i = 0; i < n; i++) {
    const early = (9017 / 3168) * a[i] - (355 / 33) * b[i] + (46732 / 5247) * c[i];
    next[i] = x[i] + h * (early + (49 / 176) * d[i] - (5103 / 18656) * e[i]);
  }
  rates(t + h, next, p, f);
  for (let i = 0; i < n; i++) {
    const early = (35 / 384) * a[i] + (500 / 1113) * c[i] + (125 / 192) * d[i];
    next[i] = x[i] + h * (early - (2187 / 6784) * e[i] + (11 / 84) * f[i]);
  }
  rates(t + h, next, p, g);
  for (let i = 0; i < n; i++) {
    const early = (71 / 57600) * a[i] - (71 / 16695) * c[i] + (71 / 1920) * d[i];
    error[i] = h * (early - (17253 / 339200) * e[i] + (22 / 525) * f[i] - g[i] / 40);
  }
}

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

function stiffStep(system, p, t, x, h, k, next, error) {
  system.work += 4 * system.matrixCost;
  const matrix = system.jacobian(t, x, p, []);
  for (let i = 0; i < matrix.length; i++) matrix[i] = -matrix[i];
  for (let i = 0; i < system.n; i++) matrix[i * (system.n + 1)] += 2 / h;
  const now = system.rates(t, x, p, []);
  const dt = DRIFT_SHARE * h;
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
