// Numbers, times and names in a planner's words, the same as the chart's.

export const STATUSES = { queued: "Queued", running: "Running", succeeded: "Finished", failed: "Failed" };

export const MEASURES = { earliness_tardiness: "Cost", flow_time: "Total flow time", makespan: "Makespan" };

const METHODS = {
  forward_lptr: "Forward LPTR",
  forward_lptr1: "Forward LPTR+1",
  backward_forward_lptr: "Backward-forward LPTR",
  backward_forward_lptr1: "Backward-forward LPTR+1",
  search: "Search",
};
const SECONDS = { day: 86400, hour: 3600, minute: 60, second: 1 };
const UNITS = { day: "d", hour: "h", minute: "min", second: "s" };
const PARTS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export const hasEnded = (run) => run.status === "succeeded" || run.status === "failed";

export const runName = (run) => run.name || `Run ${run.id.slice(-6)}`;

export const methodName = (method) => METHODS[method] ?? method;

export function amount(value) {
  const size = Math.abs(value);
  return value.toLocaleString("en", { maximumFractionDigits: size >= 10000 ? 0 : size >= 1 ? 2 : 6 });
}

export const counted = (count, noun) => `${amount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Never rounds a part to nothing or to the whole. */
export function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  const fine = share < 0.1 || share > 0.99;
  return share.toLocaleString("en", { style: "percent", maximumFractionDigits: fine ? 1 : 0 });
}

/** A number as the problem has it, with its unit if it has one. */
export const inUnits = (value, unit) => amount(value) + (unit ? `\u00a0${UNITS[unit]}` : "");

/** With a time unit, the two largest parts: "2 d 5 h". */
export function span(value, unit) {
  let seconds = Math.round(value * SECONDS[unit]);
  if (!unit || seconds <= 0) return amount(value);
  const first = PARTS.findIndex(([, size]) => seconds >= size);
  const parts = PARTS.slice(first, first + 2).map(([name, size]) => {
    const count = Math.floor(seconds / size);
    seconds %= size;
    return count ? `${amount(count)}\u00a0${name}` : "";
  });
  return parts.join("\u00a0").trim();
}

/** In hours, as capacity is counted: a "day" of work could be one shift or three. */
export function workingTime(value, unit) {
  const hours = (value * SECONDS[unit]) / 3600;
  return hours >= 1 ? `${amount(Number(hours.toFixed(1)))}\u00a0h` : span(value, unit);
}

/** A number, or an ISO date read off as written: the shop's clock, wherever the reader is. */
export function point(value, { year: withYear = false } = {}) {
  if (typeof value === "number") return amount(value);
  const [, year, month, day, time] = value.match(/^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d))?/) ?? [];
  if (!year) return value;
  const weekday = WEEKDAYS[new Date(Date.UTC(year, month - 1, day)).getUTCDay()];
  return [weekday, Number(day), MONTHS[month - 1], withYear && year, time].filter(Boolean).join(" ");
}

/** A date-time that has an offset, on a zone's clock. Any other point is on that clock already. */
export function inZone(value, timeZone = "UTC") {
  if (!/:\d\d.*(Z|[+-][\d:]+)$/i.test(value)) return value;
  try {
    return new Date(value).toLocaleString("sv", { timeZone }); // Swedish writes dates the ISO way
  } catch {
    return value; // a zone that this browser has not heard of
  }
}

/** An instant on the reader's own clock. */
export const moment = (iso) => point(new Date(iso).toLocaleString("sv"));
