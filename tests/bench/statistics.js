export function percentile(values, rank) {
  const sorted = values.toSorted((a, b) => a - b);
  return +sorted[Math.ceil((rank / 100) * sorted.length) - 1].toPrecision(3);
}

/** The median time of `run` in milliseconds, once it has warmed up. */
export function median(run, count = 15) {
  const times = Array.from({ length: 2 * count }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return percentile(times.slice(count), 50);
}
