/** Mentions: variables that are named in plain text, as in `VALUEOF(NQ_SESSION.X)`, and not by a reference. */

/** A quick test that any text with a mention passes, however its file escapes the rest. */
export const MAY_MENTION = /VALUE(?:LIST)?OF/i;

const QUOTED = '"(?:[^"]|"")*"';
/** A mention's pattern. It captures the call's start, an optional scope or init block, its dot, and the name. */
const MENTION = new RegExp(
  String.raw`(\bVALUE(?:LIST)?OF\s*\(\s*)(?:(${QUOTED}|\w+)(\s*\.\s*))?(${QUOTED}|[^"'()\s](?:[^"'()]*[^"'()\s])?)(?=\s*\))`,
  'gi',
);
const PREFIX = 'VALUEOF ';

/** The variables that the BI Server sets, whether or not a repository declares them. */
const SYSTEM_VARIABLES = new Set(
  `USER USERGUID GROUP ROLES ROLEGUIDS PERMISSIONS PROXY PROXYLEVEL RUNAS DISPLAYNAME EMAIL PASSWORD WEBGROUPS LOGLEVEL
   DESCRIPTION USERLOCALE WEBLANGUAGE SKIN PORTALPATH TIMEZONE DATA_TZ DATA_DISPLAY_TZ REQUESTKEY SERVICEINSTANCEROOT
   DISABLE_CACHE_HIT DISABLE_CACHE_SEED DISABLE_SUBREQUEST_CACHE DISABLE_PLAN_CACHE_HIT DISABLE_PLAN_CACHE_SEED
   SELECT_PHYSICAL`
    .split(/\s+/)
    .map(mentionOf),
);

/** The key by which `usesOf` finds all that may read a row-wise init block's variables. No mention has capitals. */
export const ANY_ROW_WISE_MENTION = `${PREFIX}NQ_SESSION`;

/** The system variables that say who a user is, and what they may do. */
const IDENTIFYING = new Set(
  'USER USERGUID GROUP ROLES ROLEGUIDS PERMISSIONS PROXY PROXYLEVEL RUNAS WEBGROUPS'.split(' ').map(mentionOf),
);

/** The mention of a variable with this name. It serves wherever an id does: `usesOf` finds its users. */
export function mentionOf(name: string): string {
  return PREFIX + name.toLowerCase();
}

/** The variable's name in a mention, in upper case. A mention keeps no case, and most variables are named so. */
export function nameIn(mention: string): string {
  return mention.slice(PREFIX.length).toUpperCase();
}

export function isMention(id: string): boolean {
  return id.startsWith(PREFIX);
}

export function isSystemVariable(mention: string): boolean {
  return SYSTEM_VARIABLES.has(mention);
}

export function isIdentifying(mention: string): boolean {
  return IDENTIFYING.has(mention);
}

/** The mentions in a text. `scope` keeps only those that are read as session variables, or only the others. */
export function mentionsIn(text: string, scope?: 'session' | 'repository'): string[] {
  const names = [...text.matchAll(MENTION)].flatMap(([whole, , , , name = '']) =>
    scope === undefined || (scope === 'session') === /\bNQ_(SESSION|GLOBAL)\b/i.test(whole) ? partsOf(name).name : [],
  );
  // A placeholder stands for one of a formula's operands, which is a reference already.
  return names.filter((name) => !/^%\d+$/.test(name)).map(mentionOf);
}

/** Where each `VALUEOF` in a text has its variable's name, with any scope or init block in front of that. */
export function spansOfMentions(text: string): { start: number; end: number }[] {
  return [...text.matchAll(MENTION)].map(({ 0: whole, 1: call = '', index }) => ({
    start: index + call.length,
    end: index + whole.length,
  }));
}

/** The new spelling of a variable in text. */
export interface Spelling {
  /** The variable's new name, or undefined if it keeps its name. */
  name: string | undefined;
  /** The name of the variable's init block, if any. It replaces any of `formerBlocks` before the variable's name. */
  block: string | undefined;
  formerBlocks: readonly string[];
}

/** The text with its variables respelled. The keys of `spellings` are the old mentions. */
export function withMentions(text: string, spellings: ReadonlyMap<string, Spelling>): string {
  return text.replace(MENTION, (whole, call: string, scope: string | undefined, dot: string, written: string) => {
    const { prefix, name: former } = partsOf(written);
    const spelling = spellings.get(mentionOf(former));
    if (!spelling) return whole;
    const { name, block, formerBlocks } = spelling;
    const variable = name === undefined ? written : quotedLike(written, prefix + name);
    if (scope === undefined) return call + variable;
    const isFormerBlock = formerBlocks.some((former) => former.toLowerCase() === unquoted(scope).toLowerCase());
    if (!isFormerBlock) return call + scope + dot + variable;
    return call + (block === undefined ? '' : quotedLike(scope, block) + dot) + variable;
  });
}

/** Splits a written name from a scope that stands inside its quotes, as in `"NQ_SESSION.X"`. */
function partsOf(written: string): { prefix: string; name: string } {
  const whole = unquoted(written);
  const prefix = /^NQ_SESSION\./i.exec(whole)?.[0] ?? '';
  return { prefix, name: whole.slice(prefix.length) };
}

function quotedLike(written: string, name: string): string {
  return written.startsWith('"') || /\W/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

function unquoted(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name;
}
