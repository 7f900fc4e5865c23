/** Reads the JSON of `datamodel listconnectionpool`. No message quotes a value, since any may be a password. */
import { MudError } from '../errors.ts';
import { parse } from '../formula/parse.ts';
import { quoted } from '../formula/tokens.ts';
import { nodesOf } from '../formula/tree.ts';
import { otherFormatOf } from '../other-formats.ts';
import { parsedJson } from '../saved-json.ts';
import { headOf, savedText } from '../saved-text.ts';
import { isXmlText } from '../xml/text.ts';
import type { GivenConnections } from './connections.ts';
import { isPlaceholder } from './other-settings.ts';
import { connectionsInXudml, isXudml } from './pool-xudml.ts';

const POOLS = 'Conn-Pool-Info';
const VARIABLES = 'Variables-In-Conn-Pool';
const EITHER_LIST = new RegExp(`${POOLS}|${VARIABLES}`, 'i');
const HEAD_LENGTH = 100_000;
const SAVE_AGAIN = 'Save it anew with `datamodel listconnectionpool -SI ssi -U USER -V true -O FILE`.';
const CORRECT_IT = `Correct it. Or: ${SAVE_AGAIN}`;

/** The connections in a saved pool list. It may be XUDML of pools and variables alone. Undefined for any other file. */
export function poolListIn(bytes: Uint8Array, name: string): GivenConnections | undefined {
  const head = headOf(bytes, HEAD_LENGTH);
  if (isXudml(head)) return connectionsInXudml(bytes, name);
  const isList = EITHER_LIST.test(head) || (!otherFormatOf(bytes, name) && /\.(json|txt|log)$/i.test(name));
  return isList ? readPoolList(savedText(bytes, name), name) : undefined;
}

export function readPoolList(text: string, name: string): GivenConnections {
  const declared =
    isXudml(text.slice(0, HEAD_LENGTH)) &&
    connectionsInXudml(new TextEncoder().encode(text.replace(/^\s*<\?xml[^>]*>/, '')), name);
  if (declared) return declared;
  const list = new JsonFields(listIn(text, name), name);
  return {
    pools: list.entries(POOLS).map((pool) => ({
      id: pool.id(),
      name: poolName(pool),
      dataSource: pool.setting('dataSource'),
      user: pool.setting('user'),
      password: pool.setting('password'),
      appServerName: pool.setting('appServerName'),
    })),
    variables: list.entries(VARIABLES).map((variable) => ({
      id: variable.id(),
      name: variable.required('variable').trim(),
      value: asFormula(variable),
    })),
  };
}

/** Parses the list out of a text. Oracle's tool prints other lines around it, and a saved console has prompts too. */
function listIn(text: string, name: string): unknown {
  const [span, another] = objectsIn(text).filter(([start, end]) => EITHER_LIST.test(text.slice(start, end)));
  if (another)
    throw new MudError(
      'input/several-pool-lists',
      `${name} holds more than one list.`,
      'Keep the one of this environment.',
      { path: name },
    );
  if (!span)
    throw new MudError(
      'input/no-pool-list',
      `${name} has no "${POOLS}", and so is no list of connection pools.`,
      SAVE_AGAIN,
      { path: name },
    );
  const linesBefore = text.slice(0, span[0]).replace(/[^\n]/g, '');
  try {
    return parsedJson(linesBefore + text.slice(...span));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new MudError('input/bad-pool-list', `${name} is not JSON. ${error.message}`, CORRECT_IT, { path: name });
  }
}

/** The span of each outermost `{…}` that starts with a name. One that is cut off ends with the text. */
function objectsIn(text: string): [number, number][] {
  const spans: [number, number][] = [];
  const [opening, token] = [/\{\s*(?:["'“]|\/[/*])/g, /"(?:[^"\\\n]|\\.)*"|[{}]/g];
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    token.lastIndex = found.index + 1;
    let depth = 1;
    while (depth > 0) {
      const [next] = token.exec(text) ?? [];
      if (next === undefined) return [...spans, [found.index, text.length]];
      depth += next === '{' ? 1 : next === '}' ? -1 : 0;
    }
    spans.push([found.index, token.lastIndex]);
    opening.lastIndex = token.lastIndex;
  }
  return spans;
}

function poolName(pool: JsonFields): string {
  const own = pool.id() === undefined ? pool.required('connPool') : (pool.text('connPool') ?? '');
  const database = pool.text('parentName')?.trim();
  const above = database ? [/^".*"$/.test(database) ? database : quoted(database)] : [];
  return [...above, quoted(own.trim())].join('.');
}

/** A variable's value as a constant formula. What was typed without quotes is text, even if it looks like a sum. */
function asFormula(variable: JsonFields): string {
  const value = variable.setting('value')?.trim() ?? variable.required('value');
  const { tree } = parse(value);
  const isConstant = tree && nodesOf(tree).every(({ kind }) => kind !== 'name' && kind !== 'operand');
  if (/^(-?(0|[1-9]\d*)(\.\d+)?|NULL)?$/.test(value) || (isConstant && value.includes("'"))) return value;
  if (/^['‘’]/.test(value)) throw variable.fault('has a "value" whose single quotes are not plain, or do not pair up');
  return `'${value.replaceAll("'", "''")}'`;
}

/** A JSON object of the list. Its names are read in any letter case. */
class JsonFields {
  readonly #fields: Map<string, unknown>;
  readonly #place: string;

  constructor(value: unknown, place: string) {
    this.#place = place;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw this.fault('is not a JSON object');
    this.#fields = new Map(Object.entries(value).map(([field, each]) => [field.trim().toLowerCase(), each]));
  }

  /** The objects in an array field. PowerShell writes an array of one as that one object. */
  entries(field: string): JsonFields[] {
    return [this.#fields.get(field.toLowerCase()) ?? []]
      .flat()
      .map((each, place) => new JsonFields(each, `In ${this.#place}, entry ${place + 1} of "${field}"`));
  }

  text(field: string): string | undefined {
    const value = this.#fields.get(field.toLowerCase());
    if (value === undefined) return undefined;
    if (value === null) return '';
    if (typeof value !== 'string' && !Number.isSafeInteger(value))
      throw this.fault(`has a "${field}" that is not text`);
    if (!isXmlText(String(value))) throw this.fault(`has a control character in its "${field}". Write each \\ twice`);
    return String(value);
  }

  required(field: string): string {
    const text = this.text(field);
    if (text === undefined) throw this.fault(`has no "${field}"`);
    return text;
  }

  setting(field: string): string | undefined {
    const text = this.text(field);
    return isPlaceholder(text) ? '' : text;
  }

  /** The object's id, which is `m` followed by its hexadecimal uid. */
  id(): string | undefined {
    const uid = this.text('uid')?.trim();
    return uid ? `m${uid.replace(/^m/, '')}` : undefined;
  }

  fault(what: string): MudError {
    return new MudError('input/bad-pool-list', `${this.#place} ${what}.`, CORRECT_IT);
  }
}
