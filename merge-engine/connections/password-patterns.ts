/** Where a password stands in a text. */

export const MASK = '********';
/** The mark that replaces a password until it is masked. No XML can hold this character. */
export const SECRET_MARK = '\0';
export const SECRET_NAME = /passw(?:or)?d|pwd|secret/i;
/** A wider net, for where nothing is lost by a needless mask. */
export const SUSPECT_NAME = /pass|pwd|secret|token|key/i;

/** Rules out what only stands for a password: `:PASSWORD`, and a variable. */
const NO_STAND_IN = String.raw`(?!\s|['"]?(?::password\b|valueof\s*\())`;
const VALUE = String.raw`(?:"[^"]*"|'[^']*'|\{(?:[^}]|\}\})*\}|[^;&\s]+)`;
const IN_SQL = String.raw`(?:"[^"]*"|'[^']*'|[^;\s]+)`;

/** A pattern for a password after `lead`. Each pattern here captures what stays before the password. */
const after = (lead: string, password = VALUE) => new RegExp(`(${lead})${NO_STAND_IN}${password}`, 'gi');

/** The user in `user/password@database`, at the start of a word. It may be quoted, a proxy's, or a variable. */
const USER = String.raw`(?<![^\s'"=;,])(?:"[^"]+"|valueof\s*\([^)]*\)|[\p{L}\p{N}_$#.@[\]\\-]+)\/`;

/** A pattern for `user/password@database`, unless `exception` follows the `@`. The bound on its length keeps it quick. */
const beforeAt = (exception: string) =>
  new RegExp(String.raw`(${USER})${NO_STAND_IN}(?:"[^"]*"|(?:[^\s']|\b''?\b){1,200})(?=@(?!${exception}))`, 'giu');
const MAIL_DOMAIN = String.raw`[\w-]+\.[\w.-]+(?![\w.:/-])`;

/** In a connection string, a JDBC address and a URL. */
const IN_ANY_TEXT = [
  // Between semicolons, a password may have spaces.
  after(String.raw`;\s?(?:${SECRET_NAME.source})=(?!["{])`, String.raw`[^;'\n]+`),
  after(`(?:${SECRET_NAME.source})=`),
  after(String.raw`jdbc:oracle:\w+:[^\s/@]+\/`, String.raw`(?:"[^"]*"|\S+)(?=@)`),
  after(String.raw`:\/\/[^\s/:@]+:`, String.raw`[^\s/]+(?=@)`),
];
const IN_DESCRIPTION = [...IN_ANY_TEXT, beforeAt(MAIL_DOMAIN)];
/** In settings and scripts. In a description, such words are mostly plain English. */
const IN_SCRIPTS = [
  ...IN_ANY_TEXT,
  after(String.raw`(?:${SECRET_NAME.source})\s*=\s*`),
  after(
    String.raw`\bidentified\s+by\s+|\buser\s+\S+\s+using\s+|\bpassword\s+(?=')|\bsp_setapprole\s+'[^']*'\s*,\s*`,
    IN_SQL,
  ),
  after(String.raw`\bconnect\s+[\w$#]+\/`, String.raw`(?:"[^"]*"|[^;@\s]+)`),
  beforeAt(String.raw`\{`),
];
/** SQL*Plus takes `user/password` for a user. */
const IN_USER = [...IN_SCRIPTS, after('^[^/]+/(?!\0)', '[^@]+')];

/** The text of a property, with `mark` in place of each password in it. */
export function withoutPasswords(text: string, property: string, mark = SECRET_MARK): string {
  const patterns = property === 'Description' ? IN_DESCRIPTION : /^@?user$/.test(property) ? IN_USER : IN_SCRIPTS;
  return patterns.reduce((masked, pattern) => masked.replace(pattern, `$1${mark}`), text);
}

const STRING = /'((?:[^']|'')*)'?/g;

export function stringsIn(sql: string): string[] {
  return [...sql.matchAll(STRING)].map(([, text = '']) => text);
}

/** SQL with `mark` in place of each string, but for those that only stand for a value. */
export function withoutStrings(sql: string, mark = SECRET_MARK): string {
  const isStandIn = (text: string) => /^'(|:\w+|valueof\s*\([^)]*\))'$/i.test(text);
  return sql.replace(STRING, (text) => (isStandIn(text) ? text : `'${mark}'`));
}
