import { useState } from 'react';
import { counted, groupBy, type Input, type Output, typeLabel, withCommas } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { capitalized, ObjectName, splitName } from '../../parts/changes/names.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { ShowMore } from '../../parts/widgets/lists.tsx';
import { SearchBox } from '../../parts/widgets/search-box.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';

type Request = Input<'previewProject'>;
type Preview = Output<'previewProject'>;

/** What a checkout of the project would hold, and why. It follows each tick. */
export function Subset({ request }: { request: Request }) {
  const answer = useAnswer('previewProject', request, { keep: true });
  return (
    <section className="stack" aria-label="Subset" aria-busy={answer.isFetching}>
      <h2>Subset</h2>
      <Loaded answer={answer}>
        {(preview) =>
          preview.objects.length === 0 ? (
            <Empty title="The subset is empty">Tick a fact table, and all that it needs shows here.</Empty>
          ) : (
            <Contents request={request} preview={preview} />
          )
        }
      </Loaded>
    </section>
  );
}

function Contents({ request, preview: { counts, objects, shared } }: { request: Request; preview: Preview }) {
  const [typed, setTyped] = useState('');
  const matching = objects.filter(({ object }) =>
    `${typeLabel(object.type)} ${object.name}`.toLowerCase().includes(typed.trim().toLowerCase()),
  );
  return (
    <>
      <dl className="tiles">
        {[...groupBy(counts, ({ layer }) => layer)].map(([layer, own]) => (
          <div
            key={layer}
            className={`box ${layer}`}
            title={own.map(({ type, count }) => `${typeLabel(type)}: ${count}`).join('\n')}
          >
            <dt className="muted">{capitalized(layer)}</dt>
            <dd>{withCommas(own.reduce((sum, { count }) => sum + count, 0))}</dd>
          </div>
        ))}
      </dl>
      {shared.map(({ project, objects: common }) => (
        <details key={project} className="box">
          <summary>
            Shares {counted(common.length, 'object')} with {project}
          </summary>
          <p className="padded">{common.map(({ name }) => splitName(name).own).join(', ')}</p>
        </details>
      ))}
      <SearchBox label="Filter the subset" placeholder="Filter by name or type" value={typed} onChange={setTyped} />
      {matching.length === 0 && <Empty title="No object matches" />}
      {[...groupBy(matching, ({ layer }) => layer)].map(([layer, own]) => (
        <div key={layer} className="box">
          <header>
            <b>{capitalized(layer)}</b>
          </header>
          <ShowMore of={own} first={6}>
            {(each) => <Reason key={each.object.id} request={request} {...each} />}
          </ShowMore>
        </div>
      ))}
    </>
  );
}

/** Why an object is in the subset: its nearest reason and, when expanded, the whole chain back to a member. */
function Reason({ request, object, how, from }: Preview['objects'][number] & { request: Request }) {
  const summary = (
    <>
      <ObjectName object={object} />
      <span className="reason muted">
        is {how} {from && splitName(from.name).own}
      </span>
    </>
  );
  return (
    <Disclosure summary={summary}>
      <Chain request={{ ...request, why: object.id }} />
    </Disclosure>
  );
}

function Chain({ request }: { request: Request }) {
  return (
    <Loaded answer={useAnswer('previewProject', request)}>
      {({ why }) => (
        <ol className="chain">
          {why?.chain.map(({ object, how }) => (
            <li key={object.id}>
              <ObjectName object={object} /> <i>is {how}</i>
            </li>
          ))}
        </ol>
      )}
    </Loaded>
  );
}
