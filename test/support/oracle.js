/** A second, naive reading of what a repository means and of what is broken in it, to judge the engine by. */
import { remembered } from '../../merge-engine/basics.ts';
import { mappedColumn } from './deletion.js';
import { withoutNames } from './texts.js';
import { child, children, idOf, isFormula, isObject, isReference, targetId, Workbench, within } from './workbench.js';

const UNSAID = /^(mdsid|refId|objectTypeId|xmlns.*)$/;
const COPIES = ['AttrDefn', 'AttributeDefn'];
const MADE_UP_NAMES = /Join$|ForeignKey$|Privilege|^AggrRule$/;
const IDENTIFYING = /^(logicalTable[12]|counterPartKey|role|user|privilegePackage)Ref$/;

const HOLDERS = ['PrivilegePackage', 'ObjectPrivilege', 'QueryPrivilege'];

const benches = new WeakMap();
const readings = new WeakMap();

/** A repository's trees, for reading only. */
export function benchOf(repository) {
  return remembered(benches, repository, () => new Workbench(repository));
}

/** Whether an object only holds a role's entries, and so comes and goes with them. */
export const isPrivilegeContainer = ({ tag }) => HOLDERS.includes(tag);

/** The role or user whose entries a holder has. */
export function ownerOf(bench, holder) {
  if (holder.tag === 'QueryPrivilege') {
    const holds = (privileges) => bench.listed(privileges, 'QueryPrivilegeMapping').includes(holder);
    const privileges = bench.all('PrivilegePackage').find(holds);
    return privileges && ownerOf(bench, privileges);
  }
  const privileges = bench.target(holder, 'privilegePackageRef') ?? holder;
  return bench.target(privileges, 'roleRef') ?? bench.target(privileges, 'userRef');
}

/**
 * What an object goes by when repositories are compared. One that `base` lacks goes by its place and name rather
 * than its id, since two people who add the same thing give it different ids.
 */
export function keysIn(repository, base) {
  const bench = benchOf(repository);
  const keyOf = (node) => {
    if (!node) return undefined;
    if (isPrivilegeContainer(node)) return `${keyOf(ownerOf(bench, node))}/${node.tag}(${node.attributes.type ?? ''})`;
    if (benchOf(base).withId(idOf(node))) return idOf(node);
    const ends = Object.keys(node.attributes).filter((name) => IDENTIFYING.test(name));
    const name = MADE_UP_NAMES.test(node.tag)
      ? ends.map((end) => keyOf(bench.target(node, end)))
      : node.attributes.name;
    return `${keyOf(bench.parentOf(node)) ?? ''}/${node.tag}(${name})`;
  };
  return keyOf;
}

/**
 * Every fact of a repository, as `"<object> | <property>"` to text. The spacing of formulas is left out, and so are
 * the names in a `VALUEOF`, which a merge may change.
 */
export function factsOf(repository, base) {
  return remembered(
    remembered(readings, base, () => new WeakMap()),
    repository,
    () => readFacts(repository, base),
  );
}

function readFacts(repository, base) {
  const [bench, keyOf] = [benchOf(repository), keysIn(repository, base)];
  const attributesOf = (node) =>
    Object.entries(node.attributes)
      .filter(([name, value]) => !UNSAID.test(name) && value !== 'false' && value !== '0.0')
      .map(([name, value]) => [name, isReference(value) ? keyOf(bench.target(node, name)) : withoutNames(value)]);
  const textOf = ({ tag, text }) => (tag === 'ExprText' ? text.replace(/\s/g, '') : withoutNames(text));
  const contentOf = (node) =>
    node.tag === 'ExprTextDesc' ? '' : `${attributesOf(node).sort()} ${textOf(node)} (${node.children.map(contentOf)})`;
  const facts = new Map();
  for (const node of bench.all().filter(({ tag }) => !COPIES.includes(tag))) {
    const key = keyOf(node);
    const note = (property, value, about) =>
      facts.set(`${key} | ${property}`, { value, id: idOf(node), about: about && idOf(about) });
    if (!isPrivilegeContainer(node)) note('parent', keyOf(bench.parentOf(node)) ?? 'none');
    for (const [name, value] of attributesOf(node)) {
      const isInKey = isPrivilegeContainer(node) && (name === 'type' || IDENTIFYING.test(name));
      if (!isInKey && (name !== 'name' || !MADE_UP_NAMES.test(node.tag))) note(name, value);
    }
    if (node.attributes.isDefaultReadable === 'false') note('isDefaultReadable', 'false');
    for (const level of bench.listed(node, 'GroupBy')) note(`GroupBy ${keyOf(level?.above)}`, keyOf(level), level);
    for (const part of node.children.filter((each) => !isObject(each) && ![...COPIES, 'GroupBy'].includes(each.tag))) {
      const isList = part.tag.startsWith('Ref') && !node.tag.endsWith('Key');
      for (const entry of isList ? part.children : [part]) {
        const about = isList || part.tag.endsWith('Mapping') ? bench.targetsIn(entry)[0] : undefined;
        const name = isFormula(entry) ? '' : (entry.attributes.name ?? '');
        note(`${part.tag} ${about ? keyOf(about) : name}`, contentOf(entry), about);
      }
    }
  }
  return facts;
}

/** The facts that a side changed and `result` does not have, each with the id of its object. */
export function lostChanges(base, side, result) {
  const [before, wanted, got] = [base, side, result].map((repository) => factsOf(repository, base));
  return [...new Set([...before.keys(), ...wanted.keys()])]
    .filter((key) => ![before, got].some((facts) => facts.get(key)?.value === wanted.get(key)?.value))
    .map((key) => ({ key, ...(wanted.get(key) ?? before.get(key)) }));
}

/** The facts that `result` has, or lacks, unlike every one of the sides. */
export function inventedFacts(base, sides, result) {
  const [got, ...given] = [result, ...sides].map((repository) => factsOf(repository, base));
  const keys = new Set([got, ...given].flatMap((facts) => [...facts.keys()]));
  return [...keys]
    .filter((key) => given.every((facts) => facts.get(key)?.value !== got.get(key)?.value))
    .map((key) => ({ key, ...[got, ...given].find((facts) => facts.has(key)).get(key) }));
}

/** What Oracle's tools would never save, though the consistency check has no rule for it. */
export function flawsIn(repository) {
  const bench = benchOf(repository);
  const flaws = [];
  const paths = new Map();
  const nodes = [...bench.files].flatMap(([path, root]) => within(root).map((node) => ({ path, node })));
  for (const { path, node } of nodes.filter(({ node }) => idOf(node) && idOf(node) !== 'mError')) {
    if (paths.has(idOf(node))) flaws.push(`${idOf(node)} is used twice`);
    paths.set(idOf(node), path);
  }
  for (const { path, node } of nodes) {
    for (const value of Object.values(node.attributes).filter(isReference))
      if (!value.includes(`/${paths.get(targetId(value))}#`))
        flaws.push(`${path} has a wrong reference in ${node.tag}`);
    if (isFormula(node) && isStale(bench, node)) flaws.push(`${path} has a stale formula`);
    if (isObject(node)) flaws.push(...flawsOf(bench, node).map((flaw) => `${node.tag} ${bench.nameOf(node)} ${flaw}`));
  }
  return flaws;
}

function isStale(bench, formula) {
  const operands = child(formula, 'ObjectRefList')?.children ?? [];
  return operands.some((operand) => {
    const target = bench.target(operand, 'objectRef');
    const isNamed = target && child(formula, 'ExprTextDesc').text.includes(bench.qualifiedName(target));
    return !isNamed || !operand.attributes.refId.startsWith(idOf(formula));
  });
}

function flawsOf(bench, node) {
  const flaws = [];
  const { name, overrideLogicalName, isDerived } = node.attributes;
  const takesName = node.tag === 'PresentationColumn' && overrideLogicalName !== 'true';
  const leader = bench.target(node, takesName ? 'logicalColumnRef' : 'sourceColumnRef');
  if (leader && leader.attributes.name !== name) flaws.push('is not called as the column that it follows');
  if (leader && leader.attributes.precision !== node.attributes.precision) flaws.push('differs from its source');
  if (node.tag === 'LogicalColumn' && (isDerived === 'true') !== Boolean(child(node, 'Expr')))
    flaws.push('is derived without a formula, or the reverse');
  if (isDerived === 'true' && child(node, 'MeasureDefn')) flaws.push('is derived and aggregated');
  if (/^(PresentationTable|PresentationHierarchy|LogicalTableSource)$/.test(node.tag)) {
    const lists = bench
      .parentOf(node)
      ?.children.filter(({ tag }) => /^Ref(Tables|Hierarchies|TableSources)$/.test(tag));
    if (!lists?.some((list) => bench.targetsIn(list).includes(node))) flaws.push('is not listed by its parent');
  }
  if (COPIES.includes(node.tag) && !repeatsMapping(bench, node)) flaws.push('repeats no mapping');
  return flaws;
}

function repeatsMapping(bench, copy) {
  const mappings = bench.all('LogicalTableSource').flatMap((source) => children(source, 'ColumnMapping'));
  const textOf = (holder) => child(child(holder, 'Expr'), 'ExprTextDesc').text;
  return mappings.some((mapping) => mappedColumn(bench, mapping) === copy.above && textOf(mapping) === textOf(copy));
}
