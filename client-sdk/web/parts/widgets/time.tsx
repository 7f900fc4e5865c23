import { useEffect, useState } from 'react';

const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

export function dayOf(time: string): string {
  return new Date(time).toLocaleDateString('en-GB', { dateStyle: 'long' });
}

export function momentOf(time: string): string {
  return new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

/** The times from the start of the day `since` to the end of the day `until`, in the reader's time zone. */
export function timeRangeOf({ since, until }: Record<string, string | undefined>) {
  const timeOn = (day: string | undefined, clock: string) =>
    day ? (new Date(`${day}T${clock}`).toJSON() ?? day) : undefined;
  return { since: timeOn(since, '00:00'), until: timeOn(until, '23:59:59.999') };
}

/** The reader's local date some days ago, in a date field's format. */
export function daysAgo(days: number): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - days)).toJSON().slice(0, 10);
}

function relativeText(time: string, now: number): string {
  const ahead = Date.parse(time) - now;
  if (Math.abs(ahead) > 14 * 86_400_000) return `on ${dayOf(time)}`;
  const [unit, length] = UNITS.find(([, each]) => Math.abs(ahead) >= each) ?? [];
  if (unit && length) return RELATIVE.format(Math.round(ahead / length), unit);
  return ahead > 5000 ? 'in under a minute' : 'just now';
}

export function Time({ of }: { of: string }) {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick(Date.now()), 20_000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={of} title={momentOf(of)}>
      {relativeText(of, Date.now())}
    </time>
  );
}
