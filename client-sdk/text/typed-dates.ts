/** Dates as spreadsheets write them. One without a zone is in this machine's. */

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DATE_AND_TIME =
  /^(\d{1,4})([-/. ]) ?(\d{1,2}|[a-z]{3,9})\2 ?(\d{1,4})(?:(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** The time that a text means, in ISO 8601, or undefined. `order` counts only where the text does not show its own. */
export function timeIn(text: string, order: DateOrder): string | undefined {
  const [, first = '', separator, second = '', third = '', hour = '0', minute = '0', seconds = '0', half, zone] =
    DATE_AND_TIME.exec(text.replace(/\s+/g, ' ')) ?? [];
  const named = MONTHS.indexOf(second.slice(0, 3).toLowerCase()) + 1;
  const isMonthFirst = order === 'mdy' && separator !== '.' && named === 0;
  const [dayText, monthText, yearText] =
    first.length === 4 ? [third, second, first] : isMonthFirst ? [second, first, third] : [first, second, third];
  if (yearText.length !== 2 && yearText.length !== 4) return undefined;
  const [year, month, day] = [Number(yearText.padStart(4, '20')), (named || Number(monthText)) - 1, Number(dayText)];
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  const fields = [year, month, day, hours, Number(minute), Number(seconds)] as const;
  const asUtc = new Date(Date.UTC(...fields));
  if (asUtc.getUTCMonth() !== month || asUtc.getUTCDate() !== day || asUtc.getUTCMinutes() !== Number(minute))
    return undefined;
  const offset = zone?.replace(/^(Z|UTC)$/i, 'Z').replace(/(\d\d):?(\d\d)/, '$1:$2');
  return (offset ? new Date(asUtc.toISOString().replace('Z', offset)) : new Date(...fields)).toJSON() ?? undefined;
}
