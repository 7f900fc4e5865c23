import { useAnswer } from '../app/api.ts';
import { useQueryState, useTitle, wholeNumber } from '../app/urls.ts';
import { Changes } from '../parts/changes/changes.tsx';
import { EffectsView } from '../parts/changes/effects.tsx';
import { VersionField } from '../parts/versions/version-fields.tsx';
import { Form } from '../parts/widgets/form.tsx';
import { Loaded } from '../parts/widgets/states.tsx';

export function Compare({ master, head }: { master: string; head: number }) {
  const { query, go } = useQueryState();
  const [from, to] = [wholeNumber(query.from) ?? 1, wholeNumber(query.to) ?? head];
  useTitle(`Versions ${from} to ${to} of ${master}`);
  return (
    <>
      <h1>Compare versions</h1>
      <Form className="box padded row" onSubmit={(fields) => go({ ...fields, page: undefined, layer: undefined })}>
        <VersionField label="From version" name="from" value={from} />
        <VersionField label="to version" name="to" value={to} />
        <button type="submit">Compare</button>
      </Form>
      <Loaded answer={useAnswer('compareVersions', { master, from, to })}>
        {({ changes, effects, analyses }) => (
          <>
            {effects && changes.length > 0 && <EffectsView of={{ effects, analyses }} tense="done" />}
            <Changes changes={changes} between={{ master, before: from, after: to }} />
          </>
        )}
      </Loaded>
    </>
  );
}
