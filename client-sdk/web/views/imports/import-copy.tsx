import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { baseSentence, counted, labelsNamed, leftOutNotice, summarizeImport } from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { IS_LOCAL } from '../../app/root.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { useQueryState, useTitle } from '../../app/urls.ts';
import { ReplayForm } from '../../parts/merges/replay-form.tsx';
import { chosenFiles, FolderField } from '../../parts/widgets/files.tsx';
import { Checkbox, Field, Form, Options, Submit } from '../../parts/widgets/form.tsx';
import { NoticeView, SentenceView } from '../../parts/widgets/sentences.tsx';
import { Empty, ErrorNotice, Loaded, StatusNotice } from '../../parts/widgets/states.tsx';
import { type SentCopy, sendCopy, withCopies } from './sent-copy.ts';

interface Source {
  copy: SentCopy;
  baseCopy: SentCopy | undefined;
  base: string | undefined;
  name: string | undefined;
  environment: string | undefined;
}

const OPTIONS = {
  equalize: 'Match objects by name where their ids differ',
  withConnections: 'Take its connection settings too',
  allowMassDelete: 'Allow deleting over half of the base',
  acceptErrors: 'Accept the errors that it has by itself',
};

type Flags = { [Name in keyof typeof OPTIONS]?: boolean };

export function ImportCopy({ master, branch }: { master: string; branch: string }) {
  useTitle(`Import a copy into ${master}`);
  const [{ query }, [flags, setFlags]] = [useQueryState(), useState<Flags>({})];
  const environments = useAnswer('listEnvironments', { master });
  const send = useMutation({
    async mutationFn({
      fields,
      form,
    }: {
      fields: Record<string, string | undefined>;
      form: HTMLFormElement;
    }): Promise<Source> {
      const [own, old] = [chosenFiles(form, 'copy'), chosenFiles(form, 'baseCopy')];
      const [base, name, environment] = [fields.base, fields.name, fields.environment].map(
        (text) => text?.trim() || undefined,
      );
      return {
        copy: await sendCopy(own),
        baseCopy: old.length > 0 ? await sendCopy(old) : undefined,
        base,
        name,
        environment,
      };
    },
  });
  if (!useIsAdministrator()) return <Empty title="Only an administrator imports a copy" />;
  if (IS_LOCAL)
    return (
      <Empty title="A copy is imported in the server’s own page">
        Or run <code>mud import</code>.
      </Empty>
    );
  return (
    <>
      <h1>Import a copy into {branch}</h1>
      <p className="muted">
        A copy that was changed outside mud is merged three ways, and the master keeps its ids. Say what it started
        from, by a version or by a folder. Without either, that is the last import of its name or its environment, or a
        later deployment there.
      </p>
      <Loaded answer={environments}>
        {(listed) => (
          <Form
            label="The copy"
            className="box padded stack"
            onSubmit={(fields, form) => send.mutate({ fields, form })}
          >
            <div className="row fields">
              <FolderField className="grow" label="Folder of the copy" name="copy" required />
              <label>
                From the environment
                <select name="environment" defaultValue={query.environment}>
                  <Options of={[['', 'None'], ...listed.environments.map(({ name }) => name)]} />
                </select>
              </label>
              <Field label="Call it" name="name" placeholder="vendor" autoComplete="off" />
            </div>
            <div className="row fields">
              <FolderField className="grow" label="Folder that it started from" name="baseCopy" />
              <Field label="Or the version" name="base" placeholder="Version, tag or branch" autoComplete="off" />
              <Submit disabled={send.isPending}>Preview</Submit>
            </div>
            <div className="row">
              {(Object.keys(OPTIONS) as (keyof Flags)[]).map((flag) => (
                <Checkbox
                  key={flag}
                  label={OPTIONS[flag]}
                  checked={flags[flag] ?? false}
                  onChange={({ target }) => setFlags({ ...flags, [flag]: target.checked })}
                />
              ))}
            </div>
          </Form>
        )}
      </Loaded>
      <ErrorNotice error={send.error} />
      {send.isPending && <StatusNotice tone="info">Sending the files.</StatusNotice>}
      {send.data && <Preview master={master} into={branch} source={send.data} flags={flags} />}
    </>
  );
}

function Preview({ master, into, source, flags }: { master: string; into: string; source: Source; flags: Flags }) {
  const { copy, baseCopy, ...given } = source;
  const request = { master, into, copy: copy.id, baseCopy: baseCopy?.id, ...given, ...flags };
  return (
    <ReplayForm
      master={master}
      into={into}
      title={`Import ${copy.folder} into ${into}`}
      labelsOf={({ name }) => labelsNamed({ ours: name, theirs: into })}
      options={request}
      request={(options) =>
        withCopies(baseCopy ? [copy, baseCopy] : [copy], () => client.call('importCopy', { ...request, ...options }))
      }
      summarize={summarizeImport}
    >
      {({ base, withheld, ownErrorCount }) => (
        <>
          <p className="muted">
            This is a preview. <SentenceView of={['The base is ', ...baseSentence(base), '.']} master={master} />
          </p>
          <NoticeView of={leftOutNotice(withheld)} />
          {ownErrorCount > 0 && (
            <p className="notice warning">
              The copy has {counted(ownErrorCount, 'error')} of its own. Mend the copy, or accept them above.
            </p>
          )}
        </>
      )}
    </ReplayForm>
  );
}
