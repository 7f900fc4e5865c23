import { useMutation } from '@tanstack/react-query';
import { Link } from 'wouter';
import { chosenCopies, counted, type DateOrder, findRepositoryFiles, holdsCatalog } from '../../../browser.ts';
import { client, refetchIncludingVersions } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { chosenFiles, FolderField } from '../../parts/widgets/files.tsx';
import { Field, Form, Options, Submit } from '../../parts/widgets/form.tsx';
import { ErrorNotice, StatusNotice } from '../../parts/widgets/states.tsx';

const CONTENTS = [
  ['', 'one repository'],
  ['copies', 'old copies, and a CSV list'],
  ['dmy', 'old copies, and a list with dates as 31/03/2026'],
  ['mdy', 'old copies, and a list with dates as 03/31/2026'],
] as const;

interface Upload {
  name: string;
  holds: string;
  chosen: ReturnType<typeof chosenFiles>;
}

async function addMaster({ name, holds, chosen }: Upload) {
  if (!holds) {
    const added = await client.upload('addMaster', { name }, await findRepositoryFiles(chosen));
    return { ...added, hasCatalog: await holdsCatalog(chosen) };
  }
  const { history, files } = await chosenCopies(chosen, holds === 'copies' ? undefined : (holds as DateOrder));
  return { ...(await client.upload('addMaster', { name, history }, files)), hasCatalog: false };
}

export function Import() {
  const upload = useMutation({ mutationFn: addMaster, onSettled: refetchIncludingVersions });
  const submit = ({ name = '', holds = '' }, form: HTMLFormElement) =>
    upload.mutate({ name: name.trim(), holds, chosen: chosenFiles(form, 'folder') }, { onSuccess: () => form.reset() });
  return (
    <>
      <h2>Import a master</h2>
      <Form label="Import a master" className="box padded row fields" onSubmit={submit}>
        <Field
          label="Name"
          name="name"
          autoComplete="off"
          pattern="[A-Za-z0-9][\w\-]{0,63}"
          title="Letters, digits, _ and -"
          required
        />
        <FolderField className="grow" label="Folder of MDS XML" name="folder" required />
        <label>
          It holds
          <select name="holds">
            <Options of={CONTENTS} />
          </select>
        </label>
        <Submit disabled={upload.isPending}>Import</Submit>
      </Form>
      <ErrorNotice error={upload.error} />
      {upload.isPending && (
        <StatusNotice tone="info">
          Importing {upload.variables.name}. Leave this page open until it is done.
        </StatusNotice>
      )}
      {upload.data && (
        <StatusNotice>
          Imported {counted(upload.data.files, 'file')} as version {upload.data.head.version} of {upload.data.name}.
          Next, <Link href={to.projects(upload.data.name)}>see or define its projects</Link>.
        </StatusNotice>
      )}
      {upload.data?.hasCatalog && (
        <StatusNotice tone="info">
          The folder also holds a catalog of saved analyses, which is no part of a master. To have changes checked
          against it, run <code>mud catalog set</code> on the folder.
        </StatusNotice>
      )}
      <p className="muted">
        A list of old copies has the columns path, author, date and comment. A XUDML file, an .rpd, or a git repository
        with its history, is imported with <code>mud master add</code>. <code>mud export</code> writes a master out.
      </p>
    </>
  );
}
