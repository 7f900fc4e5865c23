import { useMutation } from '@tanstack/react-query';
import { Link } from 'wouter';
import { driftVerdict } from '../../../browser.ts';
import { client } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { Changes } from '../../parts/changes/changes.tsx';
import { EffectsView } from '../../parts/changes/effects.tsx';
import { chosenFiles, FolderField } from '../../parts/widgets/files.tsx';
import { Checkbox, Form } from '../../parts/widgets/form.tsx';
import { ErrorNotice, StatusNotice } from '../../parts/widgets/states.tsx';
import { sendCopy } from './sent-copy.ts';

/** Compares a copy of an environment's repository with what is marked as deployed there. */
export function Drift({ master, environment }: { master: string; environment: string }) {
  const drift = useMutation({
    async mutationFn({ form, equalize }: { form: HTMLFormElement; equalize: boolean }) {
      const { id: copy } = await sendCopy(chosenFiles(form, 'copy'));
      return client.call('findDrift', { master, environment, copy, equalize });
    },
  });
  const found = drift.data;
  return (
    <section className="stack" aria-label="Drift">
      <h2>Is it still what was deployed?</h2>
      <Form
        className="box padded row fields"
        onSubmit={({ equalize }, form) => drift.mutate({ form, equalize: equalize !== undefined })}
      >
        <FolderField className="grow" label={`Folder with a copy of ${environment}`} name="copy" required />
        <Checkbox label="Match objects by name where their ids differ" name="equalize" />
        <button type="submit" disabled={drift.isPending}>
          Compare
        </button>
      </Form>
      <ErrorNotice error={drift.error} />
      {found && (
        <StatusNotice tone={found.changes.length > 0 ? 'warning' : 'success'}>
          {driftVerdict(found)}{' '}
          {found.changes.length > 0 && <Link href={to.importCopy(master, environment)}>Import it…</Link>}
        </StatusNotice>
      )}
      {found && found.changes.length > 0 && (
        <>
          <EffectsView of={found} tense="done" />
          <Changes changes={found.changes} between={{ master, before: found.version }} />
        </>
      )}
    </section>
  );
}
