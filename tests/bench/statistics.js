export function percentile(values, rank) {
  const sorted = values.toSorted((a, b) => a - b);
  return +sorted[Math.ceil((rank / 100) * sorted.length) - 1].toPrecision(3);
}

export function timed(run) {
  const start = performance.now();
  run();
  return performance.now() - start;
}

/** The median time of `run` in milliseconds, once it has warmed up. */
export function median(run, count = 15) {
  const times = Array.from({ length: 2 * count }, () => timed(run));
  return percentile(times.slice(count), 50);
}
