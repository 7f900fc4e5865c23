import { Link } from 'wouter';
import { neededVersionsText, summarizePick } from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { useRefNames } from '../../app/refs.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { ReplayForm } from '../../parts/merges/replay-form.tsx';
import { VersionList } from '../../parts/versions/versions.tsx';
import { NameSelect } from '../../parts/widgets/form.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';

export function Pick({ master, version }: { master: string; version: number }) {
  useTitle(`Pick version ${version} of ${master}`);
  const [{ query, go }, { branches }] = [useQueryState(), useRefNames(master)];
  const picked = useAnswer('listVersions', { master, at: version, limit: 1 });
  const { into } = query;
  if (!useIsAdministrator()) return <Empty title="Only an administrator picks versions" />;
  return (
    <>
      <div className="row">
        <h1 className="grow">
          Pick <Link href={to.version(master, version)}>version {version}</Link>
        </h1>
        <NameSelect label="Into" value={into} groups={{ Branches: branches }} onChange={(name) => go({ into: name })} />
      </div>
      <p className="muted">
        A pick copies this one version’s changes to another branch, as for a hotfix. This is a preview.
      </p>
      <Loaded answer={picked}>{({ versions }) => <VersionList master={master} versions={versions} />}</Loaded>
      {into ? (
        <ReplayForm
          master={master}
          into={into}
          title={`Pick version ${version} into ${into}`}
          names={{ ours: `version ${version}’s`, theirs: `${into}’s` }}
          request={(options) => client.call('pickVersion', { master, version, into, ...options })}
          summarize={summarizePick}
        >
          {(outcome) =>
            neededVersionsText(outcome) && (
              <section className="notice warning stack" aria-label="Needed versions">
                <p>{neededVersionsText(outcome)}</p>
                <VersionList master={master} versions={outcome.needs ?? []} />
              </section>
            )
          }
        </ReplayForm>
      ) : (
        <Empty title="Choose the branch to copy it into" />
      )}
    </>
  );
}
