/** Outside formulas, and sometimes in them, a variable is named in plain text: `VALUEOF(NQ_SESSION.X)`. */

/** Any text that mentions a variable matches this, in whatever way a file escapes the rest. */
export const MAY_MENTION = /VALUE(?:LIST)?OF/i;

const QUOTED = '"(?:[^"]|"")*"';
/** The start of the call, the scope or init block that may stand before the name, its dot, and the name. */
const MENTION = new RegExp(
  String.raw`(\bVALUE(?:LIST)?OF\s*\(\s*)(?:(${QUOTED}|\w+)(\s*\.\s*))?(${QUOTED}|[^"'()\s](?:[^"'()]*[^"'()\s])?)(?=\s*\))`,
  'gi',
);
const PREFIX = 'VALUEOF ';

/** The BI Server gives these a value whether or not a repository declares them. */
const SYSTEM_VARIABLES = new Set(
  `USER USERGUID GROUP ROLES ROLEGUIDS PERMISSIONS PROXY PROXYLEVEL RUNAS DISPLAYNAME EMAIL PASSWORD WEBGROUPS LOGLEVEL
   DESCRIPTION USERLOCALE WEBLANGUAGE SKIN PORTALPATH TIMEZONE DATA_TZ DATA_DISPLAY_TZ REQUESTKEY SERVICEINSTANCEROOT
   DISABLE_CACHE_HIT DISABLE_CACHE_SEED DISABLE_SUBREQUEST_CACHE DISABLE_PLAN_CACHE_HIT DISABLE_PLAN_CACHE_SEED
   SELECT_PHYSICAL`
    .split(/\s+/)
    .map(mentionOf),
);

/** What text refers to a variable of this name by. It serves wherever an id does: `usesOf` finds its users. */
export function mentionOf(name: string): string {
  return PREFIX + name.toLowerCase();
}

/** Variables are mostly named in upper case, and a mention does not keep the case. */
export function nameIn(mention: string): string {
  return mention.slice(PREFIX.length).toUpperCase();
}

export function isMention(id: string): boolean {
  return id.startsWith(PREFIX);
}

export function isSystemVariable(mention: string): boolean {
  return SYSTEM_VARIABLES.has(mention);
}

/** With `scope`, only the variables that are read as those of a session, or only the others. */
export function mentionsIn(text: string, scope?: 'session' | 'repository'): string[] {
  const names = [...text.matchAll(MENTION)].flatMap(([whole, , , , name = '']) =>
    scope === undefined || (scope === 'session') === /\bNQ_(SESSION|GLOBAL)\b/i.test(whole) ? partsOf(name).name : [],
  );
  // A placeholder stands for one of a formula's operands, which is a reference already.
  return names.filter((name) => !/^%\d+$/.test(name)).map(mentionOf);
}

/** How text should now spell a variable. */
export interface Spelling {
  /** Undefined if the name stays. */
  name: string | undefined;
  /** The name of its init block, if it has one, which replaces any of the former ones before the variable's. */
  block: string | undefined;
  formerBlocks: readonly string[];
}

/** The text with other spellings, by the mentions that they replace. */
export function withMentions(text: string, spellings: ReadonlyMap<string, Spelling>): string {
  return text.replace(MENTION, (whole, call: string, scope: string | undefined, dot: string, written: string) => {
    const { prefix, name: former } = partsOf(written);
    const spelling = spellings.get(mentionOf(former));
    if (!spelling) return whole;
    const { name, block, formerBlocks } = spelling;
    const variable = name === undefined ? written : inStyleOf(written, prefix + name);
    if (scope === undefined) return call + variable;
    const isBehind = formerBlocks.some((former) => former.toLowerCase() === unquoted(scope).toLowerCase());
    if (!isBehind) return call + scope + dot + variable;
    return call + (block === undefined ? '' : inStyleOf(scope, block) + dot) + variable;
  });
}

/** The scope may stand within the name's quotes, as in `"NQ_SESSION.X"`. */
function partsOf(written: string): { prefix: string; name: string } {
  const whole = unquoted(written);
  const prefix = /^NQ_SESSION\./i.exec(whole)?.[0] ?? '';
  return { prefix, name: whole.slice(prefix.length) };
}

function inStyleOf(written: string, name: string): string {
  return written.startsWith('"') || /\W/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

function unquoted(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name;
}
