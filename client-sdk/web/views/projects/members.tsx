import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import {
  holdingWords,
  type Layer,
  MEMBER_KINDS,
  type MemberKind,
  type Members,
  type ObjectRef,
  uniqueBy,
} from '../../../browser.ts';
import { client } from '../../app/api.ts';
import { useSettled } from '../../parts/form.tsx';
import { partsOf } from '../../parts/names.tsx';
import { Some } from '../../parts/paging.tsx';
import { SearchBox } from '../../parts/search-box.tsx';
import { Loaded } from '../../parts/states.tsx';

/** With a layer, all objects of the type are on offer. Of the others there are too many, and they are searched for. */
const KINDS: Record<MemberKind, [title: string, type: string, layer?: Layer]> = {
  facts: ['Fact tables', 'BusinessModel', 'logical'],
  subjectAreas: ['Subject areas', 'PresentationCatalog', 'presentation'],
  tables: ['Presentation tables', 'PresentationTable'],
  columns: ['Presentation columns', 'PresentationColumn'],
  hierarchies: ['Presentation hierarchies', 'PresentationHierarchy'],
  levels: ['Presentation levels', 'PresentationLevel'],
  roles: ['Roles', 'Group', 'security'],
  users: ['Users', 'User', 'security'],
  variables: ['Variables', 'Variable', 'variables'],
  initBlocks: ['Init blocks', 'InitBlock', 'variables'],
  listCatalogs: ['List catalogs', 'ListCatalog', 'marketing'],
  excludedSubjectAreas: ['Excluded subject areas', 'PresentationCatalog', 'presentation'],
  excludedTables: ['Excluded tables', 'PresentationTable'],
  excludedColumns: ['Excluded columns', 'PresentationColumn'],
  excludedHierarchies: ['Excluded hierarchies', 'PresentationHierarchy'],
  excludedLevels: ['Excluded levels', 'PresentationLevel'],
};

/** The newest version of a branch. */
interface Where {
  master: string;
  at: string;
}

async function offered(where: Where, kind: MemberKind, text: string): Promise<ObjectRef[]> {
  const [, type, layer] = KINDS[kind];
  if (!layer) return text ? (await client.call('search', { ...where, text, type, limit: 200 })).objects : [];
  const all = (await client.call('listNodes', { ...where, layer })).nodes.filter((node) => node.type === type);
  if (kind !== 'facts') return all;
  const lists = await Promise.all(all.map(({ id }) => client.call('listFacts', { ...where, of: id })));
  return lists.flatMap(({ facts }) => facts);
}

interface ListsProps {
  where: Where;
  members: Members<ObjectRef>;
  onChange(members: Members<ObjectRef>): void;
}

export function MemberLists({ where, members, onChange }: ListsProps) {
  const [open, setOpen] = useState<MemberKind[]>(['facts', 'subjectAreas']);
  return (
    <div className="box">
      {MEMBER_KINDS.map((kind) => {
        const chosen = members[kind] ?? [];
        return (
          <details
            key={kind}
            open={open.includes(kind)}
            onToggle={({ newState }) =>
              setOpen((earlier) => [...earlier.filter((each) => each !== kind), ...(newState === 'open' ? [kind] : [])])
            }
          >
            <summary>
              {KINDS[kind][0]} {chosen.length > 0 && <span className="badge info">{chosen.length}</span>}
            </summary>
            {open.includes(kind) && (
              <Ticks
                where={where}
                kind={kind}
                chosen={chosen}
                onChange={(list) => onChange({ ...members, [kind]: list })}
              />
            )}
          </details>
        );
      })}
    </div>
  );
}

function Ticks({
  where,
  kind,
  chosen,
  onChange,
}: {
  where: Where;
  kind: MemberKind;
  chosen: ObjectRef[];
  onChange(list: ObjectRef[]): void;
}) {
  const [title, , layer] = KINDS[kind];
  const [typed, setTyped] = useState('');
  // What was ticked at first stays on top, so that no row moves away under the pointer.
  const [first] = useState(chosen);
  const text = useSettled(layer ? '' : typed.trim());
  const answer = useQuery({ queryKey: ['offered', where, kind, text], queryFn: () => offered(where, kind, text) });
  const tick = (object: ObjectRef, isOn: boolean) =>
    onChange(isOn ? [...chosen, object] : chosen.filter(({ id }) => id !== object.id));
  return (
    <fieldset className="ticks" aria-label={title}>
      <SearchBox
        label={`Find ${title.toLowerCase()}`}
        placeholder={layer ? 'Filter' : 'Type a name to find more'}
        value={typed}
        onChange={setTyped}
      />
      <Loaded answer={answer}>
        {(objects) => {
          const matching = uniqueBy([...first, ...objects, ...chosen], ({ id }) => id).filter(
            ({ name }) => !layer || holdingWords(typed)(name),
          );
          return (
            <div>
              {matching.length === 0 && (layer || text) && (
                <p className="muted">There are none{typed && ' by that name'}.</p>
              )}
              <Some of={matching} first={200}>
                {(shown) =>
                  shown.map((object) => (
                    <label key={object.id} className="inline">
                      <input
                        type="checkbox"
                        checked={chosen.some(({ id }) => id === object.id)}
                        onChange={({ target }) => tick(object, target.checked)}
                      />
                      <span>
                        {partsOf(object.name).own} <span className="muted">{partsOf(object.name).path}</span>
                      </span>
                    </label>
                  ))
                }
              </Some>
            </div>
          );
        }}
      </Loaded>
    </fieldset>
  );
}
