// What the search is measured against.

/** The least cost of the four dispatching methods, or null when none has a schedule. */
export function baseline(run) {
  const costs = run.candidates
    .filter(({ method, cost }) => method !== "search" && cost != null)
    .map(({ cost }) => cost);
  return costs.length ? Math.min(...costs) : null;
}
