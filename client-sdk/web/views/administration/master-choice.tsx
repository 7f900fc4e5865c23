/** The choice of master in the views of administration that are about one. It is the header's master. */

import { Link } from 'wouter';
import type { MasterInfo } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { usePickedMaster } from '../../app/branch.tsx';
import { useQueryState } from '../../app/urls.ts';
import { Select } from '../../parts/widgets/form.tsx';
import { Empty } from '../../parts/widgets/states.tsx';

function useMasters(): MasterInfo[] {
  return useAnswer('listMasters', {}).data?.masters ?? [];
}

export function useChosenMaster(): string | undefined {
  const picked = usePickedMaster(useMasters());
  return useQueryState().query.master ?? picked?.name;
}

export function MasterChoice({ label }: { label: string }) {
  const [masters, master, { go }] = [useMasters(), useChosenMaster(), useQueryState()];
  if (masters.length < 2) return null;
  return (
    <Select
      label={label}
      value={master}
      options={masters.map(({ name }) => name)}
      onChange={(name) => go({ master: name, branch: undefined })}
    />
  );
}

export function NoMaster() {
  return (
    <Empty title="There is no master yet">
      <Link href="/masters">Import one</Link>
    </Empty>
  );
}
