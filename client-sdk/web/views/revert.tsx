import { Link } from 'wouter';
import { MAIN, revertLabels, summarizeRevert } from '../../browser.ts';
import { client } from '../app/api.ts';
import { to, useTitle } from '../app/urls.ts';
import { ReplayForm } from '../parts/merges/replay-form.tsx';

export function Revert({ master, branch, version }: { master: string; branch: string; version: number }) {
  useTitle(`Revert version ${version} of ${master}`);
  return (
    <>
      <h1>
        Revert <Link href={to.version(master, version)}>version {version}</Link>
        {branch !== MAIN && ` on ${branch}`}
      </h1>
      <p className="muted">
        A revert is a new version that undoes this one, and keeps all that came later. This is a preview.
      </p>
      <ReplayForm
        master={master}
        into={branch}
        title={`Revert version ${version}`}
        labelsOf={() => revertLabels(branch)}
        request={(options) => client.call('revertVersion', { master, branch, version, ...options })}
        summarize={(outcome) => summarizeRevert(version, outcome)}
      />
    </>
  );
}
