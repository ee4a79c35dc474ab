// The stretch of time on show, as { from, to } in the problem's units. It stays inside `whole`.

const FEWEST_TICKS = 4;

/** `anchor` is the share of the width that stays where it is. */
export function zoomed(span, whole, factor, anchor) {
  const before = span.to - span.from;
  const length = Math.max(before / factor, whole.tick * FEWEST_TICKS);
  return inside(whole, span.from + (before - length) * anchor, length);
}

export function panned(span, whole, share) {
  const length = span.to - span.from;
  return inside(whole, span.from + length * share, length);
}

export function around(from, to, whole) {
  const margin = Math.max((to - from) * 0.08, whole.tick * FEWEST_TICKS);
  return inside(whole, from - margin, to - from + 2 * margin);
}

/** Null stands for the whole plan. */
function inside(whole, from, length) {
  if (length >= whole.to - whole.from - whole.tick / 2) return null;
  const start = Math.min(Math.max(from, whole.from), whole.to - length);
  return { from: start, to: start + length };
}
