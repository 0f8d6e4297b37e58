export function percentile(values, rank) {
  const sorted = values.toSorted((a, b) => a - b);
  return +sorted[Math.ceil((rank / 100) * sorted.length) - 1].toPrecision(3);
}
