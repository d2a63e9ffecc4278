// What becomes of a run. Until that is plain, the run is followed on, unseen, for twice as long.

const LOOK_AHEAD = { tolerance: 1e-7, points: 12 };
// A few milliseconds, so that a redraw stays within a frame.
const LOOK_AHEAD_WORK = 4e6;
// Enough for a stock at its threshold, which falls only as 1/t, to become negligible.
const MOST_DOUBLINGS = 26;
// Equations that use t may hold a surprise, so a calm in them must last this many doublings.
const FORCED_DOUBLINGS = 2;
// A run this near to a stable equilibrium ends there. A vanishing stock is measured by its peak.
const [CAPTURED, CAPTURED_AT_ZERO] = [1e-3, 1e-4];
// A stock that varies by less than this share, in the second half of a run, is at rest.
const AT_REST = 1e-5;
// A stock below this share of its peak, and still falling by the factor TREND, has died out.
const NEGLIGIBLE = 1e-6;
const TREND = 1.1;
// Growth by the first factor is unlimited; so is growth by the second that outlasts the search.
const [UNLIMITED, LASTING] = [1e20, 1e3];
// A run has arrived when it stays within this share of its end, about a pixel of the plot.
const ARRIVED = 5e-3;
// How closely a cycle must repeat: at a peak, at a pulse, and when the search has to stop.
const REPEATS = { peak: 1e-4, pulse: 1e-6, roughly: 2e-3 };
// A swing below the first share of a stock is no cycle; none counts as less than the second.
const [LEAST_SWING, LEAST_YARDSTICK] = [1e-3, 1e-2];
// The most peaks or pulses in one period. Those within a period must differ by DISTINCT.
const MOST_BEATS = 8;
const DISTINCT = 1e-2;
const PEAK_HALVINGS = 22;
// A slow drift from pulse to pulse is leapt over: by at most a `factor`, if the stocks' rates of
// drift `agree` to within this share, and then followed for so many `pulses`.
const LEAP = { factor: 1e4, agree: 0.02, pulses: 16 };

/** Each stock's least and greatest value in a run, between two times. */
function extremes(run, from = 0, until = Infinity) {
  const n = run.x[0].length;
  const [low, high] = [new Float64Array(n).fill(Infinity), new Float64Array(n)];
  for (let k = run.t.findLastIndex((t) => t <= until); k >= 0; k--) {
    const x = run.x[k];
    for (let i = 0; i < n; i++) {
      if (x[i] < low[i]) low[i] = x[i];
      if (x[i] > high[i]) high[i] = x[i];
    }
    if (run.t[k] < from) break;
  }
  return { low: [...low], high: [...high] };
}

/** How each stock behaves in the second half of a run, given its greatest value ever. */
function survey(run, peaks) {
  const at = (share) => run.t[0] + share * (run.t.at(-1) - run.t[0]);
  const [early, late] = [extremes(run, at(1 / 2), at(3 / 4)), extremes(run, at(3 / 4))];
  return peaks.map((earlierPeak, i) => {
    const low = Math.min(early.low[i], late.low[i]);
    const high = Math.max(early.high[i], late.high[i]);
    const peak = Math.max(earlierPeak, high);
    const falling = late.high[i] < TINY / NEGLIGIBLE || TREND * late.high[i] < early.high[i];
    const gone = falling && late.high[i] <= NEGLIGIBLE * peak;
    return {
      peak,
      low,
      high,
      gone,
      swing: gone ? 0 : (high - low) / high,
      rising: late.high[i] > TREND * early.high[i],
      calming: late.high[i] - late.low[i] < early.high[i] - early.low[i],
    };
  });
}

/** The equilibrium beside `x`, if it attracts. A stock that is absent cannot invade. */
function attractorNear(system, p, x, stocks) {
  if (!system.autonomous || system.every) return null;
  const scale = stocks.map((stock) => stock.peak || 1);
  const rest = newton(system, p, x, scale);
  const present = [...x.keys()].filter((i) => stocks[i].high > 0);
  return rest && isStable(system, p, rest, present) ? rest : null;
}

/** The state at which a run has come to rest, or null. */
function restOf(system, p, run, stocks) {
  const last = run.x.at(-1);
  const rest = attractorNear(system, p, last, stocks);
  const near = (v, i) =>
    Math.abs(last[i] - v) <= (CAPTURED * v || CAPTURED_AT_ZERO * stocks[i].peak);
  if (rest?.every(near)) return rest;
  if (stocks.some((stock) => stock.swing > AT_REST)) return null;
  return last.map((v, i) => (stocks[i].gone ? 0 : v));
}

/** The `time` of arrival is infinite if it comes after the run that is shown. */
function comesToRest(shown, stocks, rest) {
  const away = (x) =>
    x.some((v, i) => Math.abs(v - rest[i]) > ARRIVED * (rest[i] || stocks[i].peak));
  return {
    kind: rest.some((v) => v > 0) ? "settles" : "dies",
    time: shown.t[shown.x.findLastIndex(away) + 1] ?? Infinity,
    lost: [...rest.keys()].filter((i) => !rest[i] && stocks[i].peak > 0),
    rest,
  };
}

/** The last peaks of the stock that swings most, latest first, each as {t, x}. */
function latestPeaks(system, p, run, stocks) {
  const lead = stocks.reduce((best, stock, i) => (stock.swing > stocks[best].swing ? i : best), 0);
  const { low, high, swing } = stocks[lead];
  const rising = (t, x) => system.rates(t, x, p, [])[lead] > 0;
  const peaks = [];
  for (let k = run.t.length - 2; k > 0 && swing > LEAST_SWING && peaks.length <= MOST_BEATS; k--) {
    const height = run.x[k][lead];
    const summit = height > run.x[k - 1][lead] && height >= run.x[k + 1][lead];
    if (!summit || height < (low + high) / 2) continue;
    system.work += PEAK_HALVINGS * system.cost;
    const j = rising(run.t[k], run.x[k]) ? k : k - 1;
    const at = interpolant(system, p, run, j);
    const t = bisect((s) => rising(s, at(s)), run.t[j], run.t[j + 1], PEAK_HALVINGS);
    peaks.push({ t, x: at(t) });
  }
  return peaks;
}

/** The last pulses, in the same form. */
function latestPulses(run) {
  const latest = run.pulses.slice(-MOST_BEATS - 1).reverse();
  return latest.map((k) => ({ t: run.t[k], x: run.x[k] }));
}

/** The last full period of a run that repeats itself, or null. */
function periodOf(system, p, run, stocks, roughly) {
  const [latest, ...earlier] = system.every
    ? latestPulses(run)
    : latestPeaks(system, p, run, stocks);
  const tolerance = roughly ? REPEATS.roughly : system.every ? REPEATS.pulse : REPEATS.peak;
  // A difference is measured by the stock's swing, or a dying oscillation would seem to repeat.
  const mismatches = earlier.map(({ x }) =>
    Math.max(
      ...stocks.map(({ gone, swing, high }, i) => {
        const yardstick = Math.min(Math.max(swing, LEAST_YARDSTICK) * high, latest.x[i]);
        return gone || x[i] === latest.x[i] ? 0 : Math.abs(x[i] - latest.x[i]) / yardstick;
      }),
    ),
  );
  const match = mismatches.findIndex((mismatch) => mismatch < DISTINCT);
  if (!(mismatches[match] < tolerance)) return null;
  return {
    kind: system.every ? "repeats" : "cycles",
    lost: [...stocks.keys()].filter((i) => stocks[i].gone && stocks[i].peak > 0),
    period: { run, from: earlier[match].t, until: latest.t },
    beats: match + 1,
    roughly,
  };
}

/** The verdict on a run that was still on its way when the search had to stop. */
function trendOf(system, p, shown, run, stocks, size) {
  if (stocks.some((stock) => stock.rising && stock.high > LASTING * size)) return { kind: "grows" };
  const middle = stocks.map(({ low, high }) => (low + high) / 2);
  const centre = attractorNear(system, p, middle, stocks);
  const closesIn = ({ gone, calming, low, high }, i) =>
    gone || (calming && low <= centre[i] && centre[i] <= high);
  if (centre && stocks.every(closesIn)) return comesToRest(shown, stocks, centre);
  const peaks = system.every ? latestPulses(run) : latestPeaks(system, p, run, stocks);
  const turning = system.every ? turnsAmong(peaks) : peaks.length > 2;
  return periodOf(system, p, run, stocks, true) ?? { kind: turning ? "oscillates" : "changing" };
}

/** Whether some stock both rises and falls, by a distinct share, from one pulse to another. */
function turnsAmong(pulses) {
  const changes = (i) => pulses.slice(1).map(({ x }, k) => x[i] / pulses[k].x[i] - 1);
  const turns = (list) => Math.max(...list) > DISTINCT && Math.min(...list) < -DISTINCT;
  return pulses.length > 2 && pulses[0].x.some((_, i) => turns(changes(i)));
}

/**
 * Where the stocks are heading, pulse by pulse, if they drift together; otherwise null. Near a
 * threshold the drift is logistic, so 1/x moves geometrically, and Aitken's rule gives its limit.
 */
function leap(run) {
  const gap = Math.floor(run.pulses.length / 4);
  if (!gap) return null;
  const [a, b, c] = [2, 1, 0].map((back) => run.x[run.pulses.at(-1 - back * gap)]);
  const ratios = c.map((v, i) => (1 / v - 1 / b[i]) / (1 / b[i] - 1 / a[i]));
  const present = ratios.filter((_, i) => c[i] > 0);
  const ratio = Math.min(...present);
  if (!(ratio > 0 && Math.max(...present) < ratio * (1 + LEAP.agree))) return null;
  return c.map((v, i) => {
    const stepsToCome = ratio < 1 ? ratio / (1 - ratio) : Infinity;
    const fall = 1 + (1 - v / b[i]) * stepsToCome;
    return v && v / Math.min(LEAP.factor, Math.max(1 / LEAP.factor, fall));
  });
}

/** Whether pulses change no stock, small or large, as with no harvest. They then set no period. */
function areIdle(system, p, run) {
  const probes = [NEGLIGIBLE, 1, 1 / NEGLIGIBLE].map((share) => run.peaks.map((v) => share * v));
  const unchanged = (t, x) => system.jump(t, x, p, []).every((v, i) => v === x[i]);
  const idleInRun = run.pulses.every((k) => unchanged(run.t[k], run.x[k - 1]));
  return idleInRun && probes.every((x) => unchanged(run.t.at(-1), x));
}

function joinRuns(first, second) {
  return {
    ...second,
    t: first.t.concat(second.t.slice(1)),
    x: first.x.concat(second.x.slice(1)),
    pulses: first.pulses.concat(second.pulses.map((k) => k + first.t.length - 1)),
  };
}

/**
 * Return the outcome of the run that is shown. Its `kind` is one of these:
 * - "settles" or "dies", with the `rest` state, the `time` of arrival and the stocks `lost`;
 * - "cycles" or "repeats", with a `period` {run, from, until}, its `beats` and the stocks `lost`;
 * - "collapses", with the `time` and the stock `emptied`;
 * - "grows", with a `time` if it blows up in view;
 * - "oscillates" or "changing", if none of these can be told; or "failed" or "costly", if the run broke off.
 */
function findOutcome(system, p, shown) {
  if (["failed", "costly"].includes(shown.end)) return { kind: shown.end };
  if (system.every && areIdle(system, p, shown)) {
    return findOutcome(system.unpulsed(), p, { ...shown, pulses: [] });
  }
  const spent = allowance(system, LOOK_AHEAD_WORK);
  const follow = (x, from, span) =>
    integrate(system, p, x, from + span, { ...LOOK_AHEAD, from, spent });
  const size = Math.max(...shown.x[0], 1);
  let { peaks } = shown;
  for (let run = shown, doublings = 0; ; doublings++) {
    const [time, last] = [run.t.at(-1), run.x.at(-1)];
    if (run.end === "collapsed") return { kind: "collapses", time, emptied: run.emptied };
    if (run.end === "blow-up") return { kind: "grows", time: run === shown ? time : undefined };
    const stocks = survey(run, peaks);
    peaks = stocks.map((stock) => stock.peak);
    const final = run.end !== "done" || doublings === MOST_DOUBLINGS;
    // A calm means nothing if a pulse or a season is still to come.
    const pulsed = !system.every || run.pulses.length > 1;
    const trusted = pulsed && (system.autonomous || final || doublings >= FORCED_DOUBLINGS);
    const rest = trusted && restOf(system, p, run, stocks);
    if (rest) return comesToRest(shown, stocks, rest);
    const repetition = periodOf(system, p, run, stocks, false);
    if (repetition) return repetition;
    if (Math.max(...last) > UNLIMITED * size) return { kind: "grows" };
    if (final) return trendOf(system, p, shown, run, stocks, size);

    const ahead = system.every && system.autonomous && leap(run);
    if (!ahead) run = joinRuns(run, follow(last, time, time - run.t[0]));
    else if (ahead.every((v, i) => TREND * v <= last[i] && last[i] <= NEGLIGIBLE * peaks[i])) {
      return comesToRest(
        shown,
        stocks,
        last.map(() => 0),
      );
    } else {
      const [previous, latest] = run.pulses.slice(-2).map((k) => run.t[k]);
      run = follow(ahead, latest, LEAP.pulses * (latest - previous));
    }
  }
}
