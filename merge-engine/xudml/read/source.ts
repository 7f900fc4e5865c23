import { MudError } from '../../errors.ts';
import { MAPPING } from '../../format/logical.ts';
import { typeInWords } from '../../format/table.ts';
import { otherFormat, otherFormatOf } from '../../other-formats.ts';
import { descendants, type XmlElement } from '../../xml/element.ts';
import { malformed } from '../../xml/malformed.ts';
import { linesOfElements, readXml } from '../../xml/read.ts';
import { splitName } from '../names.ts';
import { shapeOf } from '../table/shapes.ts';

export interface Declaration {
  node: XmlElement;
  /** The kind of statement. `amend` is a FINEGRAINED entry, which changes only what it gives. */
  verb: 'amend' | 'declare' | 'delete';
}

const SECTIONS = new Map<string, Declaration['verb']>([
  ['FINEGRAINED', 'amend'],
  ['DECLARE', 'declare'],
  ['DELETE', 'delete'],
]);

export function isReferring({ tag }: XmlElement): boolean {
  return tag.startsWith('Ref');
}

/** The type of object that an element declares or refers to. */
export function typeIn(node: XmlElement): string {
  return isReferring(node) ? node.tag.slice('Ref'.length) : node.tag;
}

export function describeNode(node: XmlElement): string {
  const { parentName = '', name = '', qualifiedName, uid } = node.attributes;
  const parts = isReferring(node) ? splitName(qualifiedName ?? '') : [...splitName(parentName), name];
  const label = parts.map((part) => `"${part}"`).join('.') || `with the uid ${uid}`;
  return `the ${typeInWords(typeIn(node))} ${label}`;
}

/** A XUDML file, sorted into its kinds of statement. It collects all their problems, to report them at once. */
export class Source {
  readonly objects: Declaration[] = [];
  readonly mappings: Declaration[] = [];
  readonly permissions: XmlElement[] = [];
  /** Whether the file is a patch. A patch is checked more strictly: a whole repository is accepted with its faults. */
  readonly isPatch: boolean;
  readonly #bytes: Uint8Array;
  readonly #name: string;
  readonly #root: XmlElement;
  readonly #problems = new Map<XmlElement, Set<string>>();

  constructor(bytes: Uint8Array, name: string, kind: 'patch' | 'repository') {
    this.isPatch = kind === 'patch';
    this.#bytes = bytes;
    this.#name = name;
    const format = otherFormatOf(bytes, name);
    if (format) throw otherFormat(format, name);
    this.#root = readXml(bytes, name, { isXudml: true }).root;
    if (this.#root.tag !== 'Repository')
      throw malformed(
        name,
        1,
        `this is no XUDML: it starts with <${this.#root.tag}>, not <Repository>.`,
        'For MDS XML, name the folder that holds oracle/bi/server/base.',
      );
    this.expectNoText(this.#root);
    for (const section of this.#root.children) {
      const verb = SECTIONS.get(section.tag);
      if (verb) this.expectWrapper(section);
      if (verb) for (const node of section.children) this.#add({ node, verb });
      else if (section.tag === 'SetPermission') this.permissions.push(section);
      else this.refuse(section, `<${section.tag}> is no section of XUDML.`);
    }
  }

  /** Records a problem, which `assertAccepted` throws later. */
  refuse(node: XmlElement, cause: string): undefined {
    this.#problems.set(node, (this.#problems.get(node) ?? new Set<string>()).add(cause));
    return undefined;
  }

  hasRefusedIn(node: XmlElement): boolean {
    return node.children.some((child) => descendants(child).some((each) => this.#problems.has(each)));
  }

  /** Refuses attributes and text on an element that only holds others. */
  expectWrapper(node: XmlElement): void {
    this.expectAttributes(node, []);
    this.expectNoText(node);
  }

  expectAttributes(node: XmlElement, known: readonly string[]): void {
    for (const name of Object.keys(node.attributes))
      if (!known.includes(name)) this.refuse(node, `the attribute ${name} of <${node.tag}> cannot be converted.`);
  }

  expectNoText(node: XmlElement): void {
    if (node.text.trim()) this.refuse(node, `the text in <${node.tag}> cannot be converted.`);
  }

  /** Throws if anything has been refused, with the line of each. */
  assertAccepted(hint: string): void {
    if (this.#problems.size === 0) return;
    const lines = linesOfElements(this.#bytes, this.#name);
    const messages = descendants(this.#root).flatMap((node, place) =>
      [...(this.#problems.get(node) ?? [])].map((cause) => `${this.#name}, line ${lines[place]}: ${cause}`),
    );
    throw new MudError('input/bad-xudml', messages.join('\n'), hint, { path: this.#name, isPatch: this.isPatch });
  }

  #add(declaration: Declaration): void {
    const { node, verb } = declaration;
    if (verb === 'delete' && node.tag === 'DeleteObjects') {
      this.expectWrapper(node);
      for (const child of node.children) this.#add({ node: child, verb });
    } else if (verb === 'delete' && isReferring(node)) this.objects.push(declaration);
    else if (node.tag === MAPPING) this.mappings.push(declaration);
    else if (node.tag === 'SetPermission' && verb !== 'delete') this.permissions.push(node);
    else if (shapeOf(node.tag)) this.objects.push(declaration);
    // A copy of a mapping says nothing that the mapping does not.
    else if (node.tag !== 'AttrDefn')
      this.refuse(node, `<${node.tag}> cannot be converted: MDS XML has no such object.`);
  }
}
