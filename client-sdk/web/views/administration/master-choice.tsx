/** The choice of master in the views of administration that are about one. The URL's query names it. */

import { Link } from 'wouter';
import { useAnswer } from '../../app/api.ts';
import { useQueryState } from '../../app/urls.ts';
import { Select } from '../../parts/widgets/form.tsx';
import { Empty } from '../../parts/widgets/states.tsx';

function useMasters(): string[] {
  return useAnswer('listMasters', {}).data?.masters.map(({ name }) => name) ?? [];
}

export function useChosenMaster(): string | undefined {
  const [first] = useMasters();
  return useQueryState().query.master ?? first;
}

export function MasterChoice({ label }: { label: string }) {
  const [masters, master, { go }] = [useMasters(), useChosenMaster(), useQueryState()];
  if (masters.length < 2) return null;
  return (
    <Select
      label={label}
      value={master}
      options={masters}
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
