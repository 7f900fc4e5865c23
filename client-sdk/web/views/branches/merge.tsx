import { counted, labelsNamed, MAIN, revertedMergeText, summarizeBranchMerge } from '../../../browser.ts';
import { client } from '../../app/api.ts';
import { useRefNames } from '../../app/refs.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { useQueryState, useTitle } from '../../app/urls.ts';
import { ReplayForm } from '../../parts/merges/replay-form.tsx';
import { NameSelect } from '../../parts/widgets/form.tsx';
import { Empty } from '../../parts/widgets/states.tsx';

export function Merge({ master }: { master: string }) {
  useTitle(`Merge in ${master}`);
  const [{ query, go }, { branches, tags }] = [useQueryState(), useRefNames(master)];
  const { source, into = source === MAIN ? undefined : MAIN } = query;
  if (!useIsAdministrator()) return <Empty title="Only an administrator merges branches" />;
  return (
    <>
      <div className="row">
        <h1 className="grow">Merge</h1>
        <NameSelect
          label="From"
          value={source}
          groups={{ Branches: branches, Tags: tags }}
          onChange={(name) => go({ source: name })}
        />
        <NameSelect label="Into" value={into} groups={{ Branches: branches }} onChange={(name) => go({ into: name })} />
        <button
          type="button"
          disabled={!into || !branches.includes(source ?? '')}
          onClick={() => go({ source: into, into: source })}
        >
          The other way
        </button>
      </div>
      {!source || !into || source === into ? (
        <Empty title="Choose what to merge, and another branch to merge it into" />
      ) : (
        <ReplayForm
          master={master}
          into={into}
          title={`Merge ${source} into ${into}`}
          labelsOf={() => labelsNamed({ ours: source, theirs: into })}
          request={(options) => client.call('mergeBranch', { master, source, into, ...options })}
          summarize={(outcome) => summarizeBranchMerge(source, outcome)}
        >
          {({ incoming, reverted }) => (
            <>
              {incoming > 0 && (
                <p className="muted">
                  This is a preview. {source} has {counted(incoming, 'version')} that {into} lacks, and stays as it is.
                </p>
              )}
              {reverted.map((each) => (
                <p key={each.by} className="notice warning">
                  {revertedMergeText(each)}
                </p>
              ))}
            </>
          )}
        </ReplayForm>
      )}
    </>
  );
}
