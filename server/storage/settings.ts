import { z } from 'zod';
import { readIfPresent } from '../../client-sdk/index.ts';
import { MudError, savedJson } from '../../merge-engine/basics.ts';

const UNITS = ['B', 'KB', 'MB', 'GB'];
const SIZE_COMPLAINT = 'must be a size such as "1500KB", "300MB" or "2GB", or 0 for none';

/** The schema of a size setting, which is parsed into bytes. */
function size(standard: string) {
  return z
    .union([z.number().int().min(0), z.string().regex(/^\d+(\.\d+)? ?([KMG]?B)?$/i, SIZE_COMPLAINT)], SIZE_COMPLAINT)
    .transform((given) => {
      const unit = /[KMG]?B/.exec(String(given).toUpperCase())?.[0] ?? 'B';
      return Math.round(Number.parseFloat(String(given)) * 1024 ** UNITS.indexOf(unit));
    })
    .prefault(standard);
}

export function sizeText(bytes: number): string {
  const power = Math.max(
    0,
    UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
  );
  return `${Number((bytes / 1024 ** power).toFixed(1))}${UNITS[power]}`;
}

/** The longest time that a setting may give, since timers overflow after 24 days. */
const LONGEST_SECONDS = 7 * 24 * 3600;
const seconds = z.number().min(0).max(LONGEST_SECONDS);

const memoryGuard = z.strictObject({
  mode: z.enum(['enforce', 'test']).default('enforce'),
  maxRequestSize: size('256MB'),
  maxTransferSize: size('2GB'),
  maxFileSize: size('32MB'),
  maxFiles: z.number().int().min(0).default(1_000_000),
  largeRequestSize: size('10MB'),
  freeMemoryThreshold: size('100MB'),
  waitForMemorySeconds: seconds.default(30),
  secondsBetweenCollections: seconds.default(300),
  maxHeavyJobs: z.number().int().min(0).default(2),
  jobTimeoutSeconds: seconds.default(600),
  diagnostics: z.boolean().default(false),
});

const publicUrl = z
  .string()
  .refine(
    (url) => /^https?:\/\/[^/@?#]+(\/[\w.~-]+)*\/?$/i.test(url) && URL.canParse(url),
    'must be a URL such as "https://example.com/bi/mud"',
  )
  .refine(
    (url) => !/\/\/[^/]+\/(api|assets|audit|health|masters|metrics|people)(\/|$)/i.test(url),
    "must not have a path that starts as one of the server's own",
  );

const schema = z.strictObject({
  leaseMinutes: z
    .number()
    .positive()
    .max(LONGEST_SECONDS / 60)
    .default(30),
  remote: z
    .string()
    .regex(/^(?!-).*\{master\}/, 'must be a git URL or a path with {master} in it')
    .nullable()
    .default(null),
  tls: z.strictObject({ certificate: z.string(), key: z.string() }).nullable().default(null),
  proxies: z.number().int().min(0).default(0),
  publicUrl: publicUrl.nullable().default(null),
  hstsDays: z.number().int().min(0).max(3650).default(0),
  failedSignInsPerMinute: z.number().int().min(1).default(20),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  memoryGuard: memoryGuard.prefault({}),
});

export type Settings = z.output<typeof schema>;
export type GuardSettings = Settings['memoryGuard'];

/** The URL of a master's git remote, if there is one. */
export function remoteOf({ remote }: Settings, master: string): string | undefined {
  return remote?.replaceAll('{master}', master);
}

/** Reads `settings.json`. A setting that is left out has its default, and so has every one if there is no file. */
export function readSettings(path: string): Settings {
  const refusal = (cause: string) =>
    new MudError('input/bad-settings', `${path}: ${cause}`, 'Mend the file. docs/operations.md lists the settings.', {
      path,
    });
  let given: unknown;
  try {
    given = savedJson(readIfPresent(path) ?? Buffer.from('{}'), path);
  } catch (error) {
    throw error instanceof SyntaxError ? refusal(`this is not JSON. ${error.message}`) : error;
  }
  const { data, error } = schema.safeParse(given);
  if (data) return data;
  throw refusal(error.issues.map(({ path, message }) => [path.join('.'), message].join(' ').trim()).join('; '));
}

/** A settings file that spells out every default. */
export function defaultSettingsText(): string {
  const readable = (key: string, value: unknown) => (/(Size|Threshold)$/.test(key) ? sizeText(Number(value)) : value);
  return `${JSON.stringify(schema.parse({}), readable, 2)}\n`;
}
