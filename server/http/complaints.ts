/** Says what is wrong with a request's input: in a person's words where a person may have typed it. */
import type { z } from 'zod';

/** The fields whose name in the API, even split into words, is not what a person calls them. */
const FIELD_NAMES = new Map(
  Object.entries({
    add: 'additions',
    approvals: 'number of approvals',
    at: 'version',
    days: 'number of days',
    from: 'version to start from',
    include: 'objects to include',
    into: 'target branch',
    prefer: 'preferred side',
    remove: 'removals',
    rename: 'new name',
    replyTo: 'comment to reply to',
    request: 'id of the request',
    since: 'start of the range',
    test: 'name of the test',
    to: 'version to end at',
    topics: 'list of topics',
    until: 'end of the range',
    url: 'URL',
    wait: 'number of seconds to wait',
    which: 'choice of proposals',
    who: 'role or user',
    why: 'object to explain',
  }),
);

const MOST_COMPLAINTS = 3;

/** One sentence for each of the first mistakes in an input that a schema has refused. */
export function complaintsAbout(schema: z.ZodType, input: unknown, { issues }: z.ZodError): string {
  // Parse again for complaints that continue a sentence: the schema's own or ours. Other issues get an empty one.
  const worded = schema.safeParse(input, { error: (issue) => complaintAbout(issue) ?? '' }).error?.issues;
  const sentences = issues.slice(0, MOST_COMPLAINTS).map(({ path, message }, index) => {
    const complaint = worded?.[index]?.message;
    if (complaint) return `${nameOf(path).replace(/^./, (first) => first.toUpperCase())} ${complaint}.`;
    return `The ${path.join('.') || 'request'}: ${message}.`;
  });
  return sentences.join(' ');
}

/** A field as a person knows it: `the message` for `action.message`, and `entry 2 of the tests` for `tests.1`. */
function nameOf(path: PropertyKey[]): string {
  const [last = 'input', parent] = path.toReversed();
  if (typeof last === 'number') return `entry ${last + 1} of ${nameOf(path.slice(0, -1))}`;
  const field = String(last);
  const words = FIELD_NAMES.get(field) ?? field.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return typeof parent === 'number' ? `the ${words} in ${nameOf(path.slice(0, -1))}` : `the ${words}`;
}

/** Words for the mistakes that people make when they type. Any other is a program's, and keeps zod's message. */
function complaintAbout(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'must be given';
  switch (issue.code) {
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'invalid_type':
      if (issue.expected === 'int') return 'must be a whole number';
      return Number.isNaN(issue.input) ? 'must be a number' : undefined;
    case 'too_big':
      if (issue.origin === 'string') return `must have at most ${issue.maximum} characters`;
      return issue.origin === 'array'
        ? `must have at most ${issue.maximum} entries`
        : `must be at most ${issue.maximum}`;
    case 'too_small':
      if (issue.origin === 'string' || issue.origin === 'array') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    default:
      return undefined;
  }
}
