/** A naive reading of who may do what. */
import { benchOf, ownerOf } from './oracle.js';
import { child, children, idOf } from './workbench.js';

const EVERYONE = 'everyone';

const SECURED = /^(Presentation|Logical(Table|Column)$|BusinessModel|Database)/;
const WRITING = ['write', 'readWrite', 'all'];

export class Access {
  /** By the id of the object that they are on, as `{ to, says, key }`. */
  #entries = new Map();
  #roles = new Map();

  constructor(repository) {
    const bench = benchOf(repository);
    this.bench = bench;
    this.principals = [EVERYONE, ...bench.all('Group', 'User').map(idOf)];
    this.objects = bench.all().filter(({ tag }) => SECURED.test(tag));
    const note = (owner, object, says) => {
      const [to, on] = [owner === EVERYONE ? owner : idOf(owner), idOf(object)];
      this.#entries.set(on, [...(this.#entries.get(on) ?? []), { to, says, key: `${to} ${says} ${on}` }]);
    };
    for (const permission of bench.all('ObjectPrivilege'))
      for (const object of bench.listed(permission, 'RefObjects'))
        note(ownerOf(bench, permission), object, permission.attributes.type);
    for (const privileges of bench.all('PrivilegePackage')) {
      const owner = ownerOf(bench, privileges);
      for (const filter of children(privileges, 'FilterMapping'))
        if (filter.attributes.status === 'enable' && child(filter, 'Expr'))
          note(owner, bench.target(filter, 'objectRef'), 'filter');
      for (const limits of children(privileges, 'QueryPrivilegeMapping')) {
        const says = bench.target(limits, 'queryPrivilegeRef').attributes.execPhysicalPrivilege;
        if (says) note(owner, bench.target(limits, 'databaseRef'), says);
      }
    }
    for (const object of this.objects)
      if (object.attributes.isDefaultReadable === 'false') note(EVERYONE, object, 'none');
    for (const who of this.principals) this.#roles.set(who, this.#circlesAround(who));
  }

  hasEntry(key) {
    return [...this.#entries.values()].flat().some((entry) => entry.key === key);
  }

  /** The object, those that it is in, and the same for the logical column that it shows. */
  guardsOf(object) {
    const line = (node) => (node ? [node, ...line(this.bench.parentOf(node))] : []);
    return [...line(object), ...line(this.bench.target(object, 'logicalColumnRef'))];
  }

  /** `rows` is the right to read every row. */
  allows(who, right, object) {
    if (right === 'direct')
      return this.#nearest(who, object, ['enable', 'disable']).some(({ says }) => says === 'enable');
    if (this.restrictions(who, right, object).length > 0) return false;
    if (right !== 'write') return true;
    const nearest = this.guardsOf(object)
      .map((guard) => this.#permissions(who, guard))
      .find((entries) => entries.length > 0);
    return nearest?.some(({ says }) => WRITING.includes(says)) === true;
  }

  /** The keys of the denials, and for `rows` of the row filters too, that keep someone from an object. */
  restrictions(who, right, object) {
    return this.guardsOf(object).flatMap((guard) => {
      const permissions = this.#permissions(who, guard);
      const denials = permissions.every(({ says }) => says === 'none') ? permissions : [];
      const filters =
        right === 'rows' ? this.#roles.get(who).flatMap((circle) => this.#of(circle, guard, ['filter'])) : [];
      return [...denials, ...filters].map(({ key }) => key);
    });
  }

  #permissions(who, object) {
    return this.#nearest(who, object, ['none', 'read', ...WRITING]);
  }

  #nearest(who, object, kinds) {
    if (!this.#entries.has(idOf(object))) return [];
    const circles = this.#roles.get(who).map((circle) => this.#of(circle, object, kinds));
    return circles.find((entries) => entries.length > 0) ?? [];
  }

  #of(circle, object, kinds) {
    return (this.#entries.get(idOf(object)) ?? []).filter(
      ({ to, says }) => circle.includes(to) && kinds.includes(says),
    );
  }

  /** Someone, then their roles, then the roles of those, and last everyone. */
  #circlesAround(who) {
    const { bench } = this;
    const rolesOf = (member) => [
      ...bench.listed(member, 'RefGroups'),
      ...bench.all('Group').filter((role) => bench.listed(role, 'RefChildGroups').includes(member)),
    ];
    const circles = [];
    for (let circle = [bench.withId(who) ?? []].flat(); circle.length > 0; ) {
      circles.push(circle.map(idOf));
      circle = circle.flatMap(rolesOf).filter((role) => !circles.flat().includes(idOf(role)));
    }
    return [...circles, [EVERYONE]];
  }
}
