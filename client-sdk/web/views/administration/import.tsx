import { useMutation } from '@tanstack/react-query';
import { Link } from 'wouter';
import { counted, findRepositoryFiles, holdsCatalog } from '../../../browser.ts';
import { client, refetchIncludingVersions } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { Field, Form, Submit } from '../../parts/widgets/form.tsx';
import { ErrorNotice, StatusNotice } from '../../parts/widgets/states.tsx';

/** The attribute that makes a file input take a folder. Every browser knows it, but React's types do not. */
const TAKES_A_FOLDER = { webkitdirectory: '' };

export function Import() {
  const upload = useMutation({
    async mutationFn({ name, files }: { name: string; files: File[] }) {
      const chosen = files.map((file) => ({ path: file.webkitRelativePath, content: file }));
      const hasCatalog = await holdsCatalog(chosen);
      return { ...(await client.addMaster(name, await findRepositoryFiles(chosen))), hasCatalog };
    },
    onSettled: refetchIncludingVersions,
  });
  const submit = ({ name = '' }, form: HTMLFormElement) => {
    const files = new FormData(form).getAll('folder').filter((file) => file instanceof File);
    upload.mutate({ name: name.trim(), files }, { onSuccess: () => form.reset() });
  };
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
        <Field className="grow" label="Folder of MDS XML" name="folder" type="file" {...TAKES_A_FOLDER} required />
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
          Imported {counted(upload.data.files, 'file')} as version 1 of {upload.data.name}. Next,{' '}
          <Link href={to.projects(upload.data.name)}>see or define its projects</Link>.
        </StatusNotice>
      )}
      {upload.data?.hasCatalog && (
        <StatusNotice tone="info">
          The folder also holds a catalog of saved analyses, which is no part of a master. To have changes checked
          against it, run <code>mud catalog set</code> on the folder.
        </StatusNotice>
      )}
      <p className="muted">
        A XUDML file, or a git repository with its history, is imported with <code>mud master add</code>.{' '}
        <code>mud export</code> writes a master out.
      </p>
    </>
  );
}
