import { type Change, groupBy, type ObjectRef, type ProposalDetails, threadsOf, uniqueBy } from '../../../browser.ts';
import type { ComparedVersions } from '../../parts/changes/change-groups.tsx';
import { Changes } from '../../parts/changes/changes.tsx';
import { splitName } from '../../parts/changes/names.tsx';
import { useDraft } from './drafts.ts';
import { CommentForm, ThreadCard } from './threads.tsx';

interface CommentedProps {
  details: ProposalDetails;
  changes: Change[];
  between: ComparedVersions;
}

/** Changes with the threads on their objects, and then the threads on other objects. */
export function CommentedChanges({ details: { proposal, entries }, changes, between }: CommentedProps) {
  const [begun = [], keepBegun, begunByNow] = useDraft<ObjectRef[]>(proposal, 'objects');
  const threads = threadsOf(entries);
  const byObject = groupBy(threads, ({ object }) => object?.id);
  const objectsOf = (some: typeof threads) => [...some.flatMap(({ object }) => object ?? []), ...begun];
  const changed = new Set(changes.map(({ object }) => object.id));
  const others = uniqueBy(objectsOf(threads), ({ id }) => id).filter(({ id }) => !changed.has(id));
  const isBegun = ({ id }: ObjectRef) => begun.some((each) => each.id === id);
  const labelOf = ({ name }: ObjectRef) => `Comment on ${splitName(name).own}`;

  const discussion = (object: ObjectRef) => (
    <>
      {byObject.get(object.id)?.map((thread) => (
        <ThreadCard key={thread.id} proposal={proposal} thread={thread} isInPlace={changed.has(object.id)} />
      ))}
      {isBegun(object) && (
        <CommentForm
          proposal={proposal}
          object={object}
          label={labelOf(object)}
          action="Send"
          onClose={() => keepBegun(begunByNow()?.filter(({ id }) => id !== object.id))}
        />
      )}
    </>
  );
  const button = ({ object }: Change) =>
    !isBegun(object) && (
      <button
        type="button"
        className="small quiet"
        aria-label={labelOf(object)}
        onClick={() => keepBegun([...begun, object])}
      >
        Comment
      </button>
    );
  return (
    <>
      {changes.length > 0 && (
        <Changes
          changes={changes}
          between={between}
          pinned={new Set(objectsOf(threads).map(({ id }) => id))}
          beneath={({ object }) => discussion(object)}
          beside={proposal.may.includes('comment') ? button : undefined}
        />
      )}
      {others.length > 0 && (
        <section className="stack" aria-label="Comments on other objects">
          <h2>Comments on objects that are not among these changes</h2>
          {others.map((object) => (
            <div key={object.id} className="stack">
              {discussion(object)}
            </div>
          ))}
        </section>
      )}
    </>
  );
}
