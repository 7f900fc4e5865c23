import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import {
  layerOf,
  MEMBER_KINDS,
  type MemberKind,
  type Members,
  memberListOf,
  type ObjectRef,
  uniqueBy,
  wordMatcher,
} from '../../../browser.ts';
import { client } from '../../app/api.ts';
import { capitalized, splitName } from '../../parts/changes/names.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { useDebounced } from '../../parts/widgets/form.tsx';
import { ShowMore } from '../../parts/widgets/lists.tsx';
import { SearchBox } from '../../parts/widgets/search-box.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';

/** The newest version of a branch. */
interface BranchHead {
  master: string;
  at: string;
}

/** Whether all candidates for a kind of member are listed. Other kinds have too many, and are searched for. */
function isListed(kind: MemberKind): boolean {
  return kind === 'facts' || memberListOf(kind).isTopOfLayer;
}

async function fetchCandidates(where: BranchHead, kind: MemberKind, text: string): Promise<ObjectRef[]> {
  const { type } = memberListOf(kind);
  if (!isListed(kind)) return text ? (await client.call('search', { ...where, text, type, limit: 200 })).objects : [];
  const { nodes } = await client.call('listNodes', { ...where, layer: layerOf(type) });
  if (kind !== 'facts') return nodes.filter((node) => node.type === type);
  // The top of the fact tables' layer holds business models alone.
  const lists = await Promise.all(nodes.map(({ id }) => client.call('listFacts', { ...where, of: id })));
  return lists.flatMap(({ facts }) => facts);
}

interface ListsProps {
  where: BranchHead;
  members: Members<ObjectRef>;
  onChange(members: Members<ObjectRef>): void;
}

export function MemberLists({ where, members, onChange }: ListsProps) {
  return (
    <div className="box">
      {MEMBER_KINDS.map((kind) => {
        const chosen = members[kind] ?? [];
        const summary = (
          <>
            {capitalized(memberListOf(kind).label)}{' '}
            {chosen.length > 0 && <span className="badge info">{chosen.length}</span>}
          </>
        );
        return (
          <Disclosure key={kind} summary={summary} startsOpen={kind === 'facts' || kind === 'subjectAreas'}>
            <MemberChecklist
              where={where}
              kind={kind}
              chosen={chosen}
              onChange={(list) => onChange({ ...members, [kind]: list })}
            />
          </Disclosure>
        );
      })}
    </div>
  );
}

interface ChecklistProps {
  where: BranchHead;
  kind: MemberKind;
  chosen: ObjectRef[];
  onChange(list: ObjectRef[]): void;
}

function MemberChecklist({ where, kind, chosen, onChange }: ChecklistProps) {
  const [{ label }, listsAll] = [memberListOf(kind), isListed(kind)];
  const [typed, setTyped] = useState('');
  // What was ticked at first stays on top, so that no row moves away under the pointer.
  const [first] = useState(chosen);
  const text = useDebounced(listsAll ? '' : typed.trim());
  const answer = useQuery({
    queryKey: ['candidates', where, kind, text],
    queryFn: () => fetchCandidates(where, kind, text),
  });
  const tick = (object: ObjectRef, isOn: boolean) =>
    onChange(isOn ? [...chosen, object] : chosen.filter(({ id }) => id !== object.id));
  return (
    <fieldset className="stack members" aria-label={capitalized(label)}>
      <SearchBox
        label={`Find ${label}`}
        placeholder={listsAll ? 'Filter' : 'Type a name to find more'}
        value={typed}
        onChange={setTyped}
      />
      <Loaded answer={answer}>
        {(objects) => {
          const matching = uniqueBy([...first, ...objects, ...chosen], ({ id }) => id).filter(
            ({ name }) => !listsAll || wordMatcher(typed)(name),
          );
          return (
            <div>
              {matching.length === 0 && (listsAll || text) && (
                <p className="muted">There are none{typed && ' by that name'}.</p>
              )}
              <ShowMore of={matching} first={200}>
                {(object) => (
                  <label key={object.id} className="inline">
                    <input
                      type="checkbox"
                      checked={chosen.some(({ id }) => id === object.id)}
                      onChange={({ target }) => tick(object, target.checked)}
                    />
                    <span>
                      {splitName(object.name).own} <span className="muted">{splitName(object.name).path}</span>
                    </span>
                  </label>
                )}
              </ShowMore>
            </div>
          );
        }}
      </Loaded>
    </fieldset>
  );
}
