import { useState } from 'react';
import { Link } from 'wouter';
import { MAIN, neededVersionsText, pickLabels, stoppedPickText, summarizePick } from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { useRefNames } from '../../app/refs.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { ReplayForm } from '../../parts/merges/replay-form.tsx';
import { VersionList } from '../../parts/versions/versions.tsx';
import { Checkbox, Field, Form, NameSelect } from '../../parts/widgets/form.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';

/** The pick of one version. */
export function Pick({ master, version }: { master: string; version: number }) {
  useTitle(`Pick version ${version} of ${master}`);
  const [{ query, go }, { branches }] = [useQueryState(), useRefNames(master)];
  const picked = useAnswer('listVersions', { master, at: version, limit: 1 });
  if (!useIsAdministrator()) return <Empty title="Only an administrator picks versions" />;
  return (
    <>
      <div className="row">
        <h1 className="grow">
          Pick <Link href={to.version(master, version)}>version {version}</Link>
        </h1>
        <NameSelect label="Into" value={query.into} groups={{ Branches: branches }} onChange={(into) => go({ into })} />
      </div>
      <p className="muted">
        A pick copies this one version’s changes to another branch, as for a hotfix. This is a preview. You can also{' '}
        <Link href={to.picks(master, { versions: version, into: query.into })}>pick several at once</Link>.
      </p>
      <Loaded answer={picked}>{({ versions }) => <VersionList master={master} versions={versions} />}</Loaded>
      <PickForm master={master} into={query.into} what={`version ${version}`} which={{ version }} />
    </>
  );
}

/** The pick of several versions, by their numbers or by a word of their messages. */
export function Picks({ master }: { master: string }) {
  useTitle(`Pick versions of ${master}`);
  const [{ query, go }, { branches }] = [useQueryState(), useRefNames(master)];
  const { into, grep, from = MAIN } = query;
  const versions = (query.versions ?? '').split(/[\s,;]+/).filter(Boolean);
  const what = [
    versions.length > 0 && `${versions.length > 1 ? 'versions' : 'version'} ${versions.join(', ')}`,
    grep && `“${grep}” of ${from}`,
  ];
  if (!useIsAdministrator()) return <Empty title="Only an administrator picks versions" />;
  return (
    <>
      <div className="row">
        <h1 className="grow">Pick versions</h1>
        <NameSelect label="Into" value={into} groups={{ Branches: branches }} onChange={(name) => go({ into: name })} />
      </div>
      <p className="muted">Their changes are copied as one version, or not at all. This is a preview.</p>
      <Form
        className="box padded row fields"
        onSubmit={(fields) => go({ versions: fields.versions, grep: fields.grep?.trim() })}
      >
        <Field label="Versions" name="versions" defaultValue={query.versions} placeholder="14, 17" />
        <Field
          className="grow"
          label="Or those whose messages have"
          name="grep"
          defaultValue={grep}
          placeholder="A ticket’s number"
        />
        <NameSelect label="Of" value={from} groups={{ Branches: branches }} onChange={(name) => go({ from: name })} />
        <button type="submit">Find</button>
      </Form>
      {what.some(Boolean) && (
        <PickForm
          master={master}
          into={into}
          what={what.filter(Boolean).join(' and ')}
          which={{ versions, grep, from }}
        />
      )}
    </>
  );
}

interface PickFormProps {
  master: string;
  into: string | undefined;
  what: string;
  which: { version: number } | { versions: string[]; grep: string | undefined; from: string };
}

function PickForm({ master, into, what, which }: PickFormProps) {
  const [withNeeded, setWithNeeded] = useState(false);
  if (!into) return <Empty title="Choose the branch to copy it into" />;
  return (
    <>
      <Checkbox
        label="Also pick the versions that it needs"
        checked={withNeeded}
        onChange={({ target }) => setWithNeeded(target.checked)}
      />
      <ReplayForm
        master={master}
        into={into}
        title={`Pick ${what} into ${into}`}
        labelsOf={() => pickLabels(into)}
        options={withNeeded}
        request={(options) => client.call('pickVersion', { master, ...which, into, withNeeded, ...options })}
        summarize={summarizePick}
      >
        {(outcome) => (
          <>
            {(outcome.picked ?? []).length > ('version' in which ? 1 : 0) && (
              <section className="stack" aria-label="Picked versions">
                <h2>The pick is of</h2>
                <VersionList master={master} versions={outcome.picked ?? []} />
              </section>
            )}
            {stoppedPickText(outcome) && <p className="notice info">{stoppedPickText(outcome)}</p>}
            {neededVersionsText(outcome) && (
              <section className="notice warning stack" aria-label="Needed versions">
                <p>{neededVersionsText(outcome)}</p>
                <VersionList master={master} versions={outcome.needs ?? []} />
              </section>
            )}
          </>
        )}
      </ReplayForm>
    </>
  );
}
