// Equilibria, their stability, and their branches as one parameter varies.

/** Newton's method from x; null unless it ends on a non-negative equilibrium. */
function newton(system, p, start, scale) {
  const x = start.slice();
  const [rates, slopes] = [[], []];
  for (let iteration = 0; iteration < 40; iteration++) {
    let done = system.rates(0, x, p, rates).every((v) => v === 0);
    if (!done) {
      solveLinear(system.jacobian(0, x, p, slopes), rates);
      done = true;
      for (let i = 0; i < x.length; i++) {
        x[i] -= rates[i];
        if (!(x[i] > -10 * scale[i])) return null;
        if (Math.abs(rates[i]) > 1e-10 * (Math.abs(x[i]) + scale[i])) done = false;
      }
    }
    if (done) {
      const point = x.map((v, i) => (Math.abs(v) < 1e-9 * scale[i] ? 0 : v));
      return point.every((v) => v >= 0) ? point : null;
    }
  }
  return null;
}

/** Routh's test on the characteristic polynomial, found by Faddeev and LeVerrier's rule. */
function isStable(system, p, x) {
  const { n } = system;
  const a = system.jacobian(0, x, p, []);
  const coefficients = [1];
  let m = a.map(() => 0);
  for (let k = 1; k <= n; k++) {
    for (let i = 0; i < n; i++) m[i * (n + 1)] += coefficients[k - 1];
    const product = a.map(() => 0);
    let trace = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        for (let l = 0; l < n; l++) product[i * n + j] += a[i * n + l] * m[l * n + j];
      }
      trace += product[i * (n + 1)];
    }
    coefficients.push(-trace / k);
    m = product;
  }
  for (let k = 1; k <= n; k++) {
    if (!(coefficients[k] > 0)) return false;
    const ratio = coefficients[k - 1] / coefficients[k];
    for (let j = k + 1; j < n; j += 2) coefficients[j] -= ratio * coefficients[j + 1];
  }
  return true;
}

function distance(x, y, scale) {
  return x.reduce((most, v, i) => Math.max(most, Math.abs(v - y[i]) / scale[i]), 0);
}

/** The equilibria that a spread of starts leads to. */
function findEquilibria(system, p, scale, more = []) {
  const levels = [0, 0.002, 0.02, 0.1, 0.3, 0.6, 1, 3, 30];
  const seeds = [...more, ...levels.map((level) => scale.map((s) => s * level))];
  for (let k = 1; k <= 14 * Math.min(system.n - 1, 2); k++) {
    const level = (i) => levels[Math.floor(((k * Math.sqrt(2 + 3.1 * i)) % 1) * levels.length)];
    seeds.push(scale.map((s, i) => s * level(i)));
  }
  const found = [];
  for (const seed of seeds) {
    const x = newton(system, p, seed, scale);
    if (x && found.every((other) => distance(x, other.x, scale) > 1e-6)) {
      found.push({ x, stable: isStable(system, p, x) });
    }
  }
  return found;
}

/**
 * Where a run has come to rest, beside a stable equilibrium or exactly on any; otherwise null.
 * What is left of a stock that has died out is given as the zero that it tends to.
 */
function settledState(system, p, last, scale) {
  const rest = newton(system, p, last, scale);
  const still = system.rates(0, last, p, []).every((v) => v === 0);
  if (!still) {
    if (!rest || !isStable(system, p, rest)) return null;
    const sizes = rest.map((v, i) => v || 0.1 * scale[i]);
    if (!(distance(last, rest, sizes) < 1e-3)) return null;
  }
  return last.map((v, i) => (v < 1e-4 * scale[i] && rest?.[i] === 0 ? 0 : v));
}

/**
 * Trace the branches of equilibria by pseudo-arclength, so that they can turn back.
 * `at(u)` gives the parameters at the fraction u of the range. Returns lists of {u, x, stable}.
 */
function traceBranches(system, at, guess, stableOnly) {
  const { n } = system;
  const columns = [0.013, 0.09, 0.21, 0.37, 0.52, 0.68, 0.83, 0.987];
  const seeds = columns
    .flatMap((u) => findEquilibria(system, at(u), guess).map((e) => ({ u, ...e })))
    .filter((seed) => seed.stable || !stableOnly);
  const scale = guess.map((s, i) => Math.max(...seeds.map((seed) => seed.x[i]), 0.01 * s));
  const unit = Array(n + 1).fill(0);
  const stocks = (z) => scale.map((s, i) => s * z[i]);

  // The Jacobian in the scaled variables z = (stocks, u), with one more row.
  function bordered(z, row) {
    const [x, p] = [stocks(z), at(z[n])];
    const rates = system.rates(0, x, p, []);
    const moved = system.rates(0, x, at(z[n] + 1e-7), []);
    const slopes = system.jacobian(0, x, p, []);
    const matrix = [];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) matrix.push(slopes[i * n + j] * scale[j]);
      matrix.push((moved[i] - rates[i]) / 1e-7);
    }
    matrix.push(...row);
    rates.push(0);
    return [matrix, rates];
  }

  function tangent(z, previous) {
    const direction = solveLinear(bordered(z, previous)[0], unit.with(n, 1));
    const length = Math.hypot(...direction);
    return direction.map((v) => v / length);
  }

  function correct(z, direction) {
    for (let iteration = 0; iteration < 5; iteration++) {
      const step = solveLinear(...bordered(z, direction));
      step.forEach((v, i) => (z[i] -= v));
      if (Math.hypot(...step) < 1e-7) return true;
    }
    return false;
  }

  function follow(seed, sign) {
    let z = [...seed.x.map((v, i) => v / scale[i]), seed.u];
    let direction = tangent(z, unit.with(n, sign));
    const points = [];
    for (let h = 0.02, tries = 0; h > 2e-4 && tries < 500; tries++) {
      const next = z.map((v, i) => v + h * direction[i]);
      const inside =
        correct(next, direction) && next[n] <= 1 && next.every((v) => v > -1e-7 && v < 30);
      const turned = inside && tangent(next, direction);
      if (!inside || !(turned.reduce((sum, v, i) => sum + v * direction[i], 0) > 0.99)) {
        h /= 3;
        continue;
      }
      const x = stocks(next).map((v, i) => (next[i] < 1e-7 ? 0 : v));
      const stable = isStable(system, at(next[n]), x);
      if (stable !== (points.at(-1) ?? seed).stable && h > 3e-3) {
        h /= 3;
        continue;
      }
      points.push({ u: next[n], x, stable });
      let closed = false;
      for (const other of seeds) {
        const share = (other.u - z[n]) / (next[n] - z[n]);
        if (!(share > 0 && share <= 1)) continue;
        const crossing = stocks(z.map((v, i) => v + share * (next[i] - v)));
        if (distance(crossing, other.x, scale) < 2e-3) {
          closed ||= other.traced;
          other.traced = true;
        }
      }
      if (closed) break;
      [z, direction, h] = [next, turned, Math.min(1.6 * h, 0.03)];
    }
    return points;
  }

  const branches = [];
  for (const seed of seeds) {
    if (seed.traced) continue;
    seed.traced = true;
    branches.push([...follow(seed, -1).reverse(), seed, ...follow(seed, 1)]);
  }
  return branches;
}
