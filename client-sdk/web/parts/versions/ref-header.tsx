/** Adding, removing and restoring a branch or a tag. */

import type { ReactNode } from 'react';
import { type Input, MAIN, type VersionRef } from '../../../browser.ts';
import { client, useRefetchingMutation } from '../../app/api.ts';
import { useRefNames } from '../../app/refs.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { masterAndBranchInUrl } from '../../app/urls.ts';
import { Form } from '../widgets/form.tsx';
import { ErrorNotice } from '../widgets/states.tsx';
import { VersionRefField } from './version-fields.tsx';

/** The version that the user was shown a branch or a tag at, and the leave to abandon unmerged versions. */
export type RemovalOptions = Pick<Input<'removeBranch'>, 'unmerged' | 'head'>;

export function useRefActions(master: string, kind: 'branch' | 'tag') {
  const adding = useRefetchingMutation(async ({ name, version }: { name: string; version: VersionRef }) =>
    kind === 'tag'
      ? client.call('addTag', { master, name, version })
      : client.call('addBranch', { master, name, from: version }),
  );
  const removing = useRefetchingMutation(async ({ name, ...shown }: { name: string } & RemovalOptions) =>
    kind === 'tag'
      ? { name, version: (await client.call('removeTag', { master, name, version: shown.head })).version.version }
      : client.call('removeBranch', { master, name, ...shown }),
  );
  return {
    master,
    kind,
    adding,
    removing,
    add(name: string, version: VersionRef, onSuccess?: () => void) {
      removing.reset();
      adding.mutate({ name, version }, { onSuccess: () => onSuccess?.() });
    },
    remove(name: string, shown?: RemovalOptions) {
      adding.reset();
      removing.mutate({ name, ...shown });
    },
  };
}

/** The heading in `children`, with an administrator's form for a new ref beside it, and the last result below. */
export function RefHeader({ refs, children }: { refs: ReturnType<typeof useRefActions>; children: ReactNode }) {
  const { master, kind, adding, removing, add } = refs;
  const { branches, tags } = useRefNames(master);
  // Someone else may have brought it back.
  const removed = [...branches, ...tags].includes(removing.data?.name ?? '') ? undefined : removing.data;
  return (
    <>
      <div className="row">
        {children}
        {useIsAdministrator() && (
          <Form
            className="row"
            onSubmit={({ name = '', version = '' }, form) => add(name.trim(), version.trim(), () => form.reset())}
          >
            <label className="inline">
              New {kind}
              <input
                name="name"
                placeholder={kind === 'tag' ? 'release-1.2' : 'hotfix/totals'}
                autoComplete="off"
                required
              />
            </label>
            <VersionRefField master={master} label="at" name="version" value={masterAndBranchInUrl().branch ?? MAIN} />
            <button type="submit" disabled={adding.isPending}>
              Add {kind}
            </button>
          </Form>
        )}
      </div>
      <ErrorNotice error={adding.error ?? removing.error} />
      {removed && (
        <div className="notice row success" role="status">
          <span className="grow">
            Removed {removed.name}, which was at version {removed.version}.
          </span>
          <button type="button" onClick={() => add(removed.name, removed.version)}>
            Bring it back
          </button>
        </div>
      )}
    </>
  );
}
