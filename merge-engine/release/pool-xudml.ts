/** Reads XUDML that declares pools and variables without their parents, as `biserverxmlgen -C` writes it. */
import { POOL, VALUE, VARIABLE } from '../connections/variables.ts';
import { quoted } from '../formula/tokens.ts';
import { Fact } from '../model/fact.ts';
import { childOf, element, type XmlElement } from '../xml/element.ts';
import { splitName } from '../xudml/names.ts';
import { Source } from '../xudml/read/source.ts';
import type { GivenConnections } from './connections.ts';
import { digestsOf, SCRIPTS } from './other-settings.ts';

/** The attributes by which XUDML says which object it declares. */
const IDENTIFYING = /^(id|uid|parent(Name|Id|Uid)|fullyQualifiedName)$/;

export function isXudml(head: string): boolean {
  return /<(\?xml|Repository\b)/.test(head);
}

/** Undefined for a file with a database, which is read as a repository. */
export function connectionsInXudml(bytes: Uint8Array, name: string): GivenConnections | undefined {
  const source = new Source(bytes, name, 'patch');
  const nodes = source.objects.flatMap(({ node, verb }) => (verb === 'delete' ? [] : node));
  const [pools = [], variables = []] = [POOL, VARIABLE].map((type) => nodes.filter(({ tag }) => tag === type));
  if (pools.length + variables.length === 0 || nodes.some(({ tag }) => tag === 'Database')) return undefined;
  source.assertAccepted('Mend the file.');
  return {
    pools: pools.map((node) => {
      const { dataSource, user, password } = node.attributes;
      return { ...poolIdentity(node), dataSource, user, password };
    }),
    variables: variables.map((node) => ({
      id: idOf(node),
      name: node.attributes.name ?? '',
      value: childOf(node, VALUE)?.text.trim() ?? '',
    })),
    others: pools.map((node) => ({ ...poolIdentity(node), type: POOL, digests: digestsOf(factsOf(node)) })),
  };
}

function idOf({ attributes: { uid = '' } }: XmlElement): string | undefined {
  // An early release's uid is a number, which is the id of nothing in MDS XML.
  return uid.includes('-') ? `m${uid}` : undefined;
}

function poolIdentity(node: XmlElement) {
  const { name = '', parentName = '' } = node.attributes;
  return { id: idOf(node), name: [...splitName(parentName), name].map(quoted).join('.') };
}

/** A pool's settings as MDS XML has them. */
function factsOf({ attributes, children }: XmlElement): Fact[] {
  const scripts = SCRIPTS.map((tag) => {
    const all = children.filter((child) => child.tag === tag);
    return new Fact(
      POOL,
      tag,
      all.map((each) => element(tag, each.attributes.flag ? { isEnabled: each.attributes.flag } : {}, each.children)),
    );
  });
  return [
    ...Object.entries(attributes).flatMap(([name, value]) =>
      IDENTIFYING.test(name) ? [] : new Fact(POOL, `@${name}`, value),
    ),
    ...children.flatMap((child) =>
      child.tag === 'ConfigParameter' ? new Fact(POOL, child.tag, [child], child.attributes.name) : [],
    ),
    ...scripts,
  ];
}
