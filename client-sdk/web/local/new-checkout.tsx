import { useState } from 'react';
import { useLocation } from 'wouter';
import { MAIN, type MasterInfo, unlessMain, withCommas } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { useBranchName, usePickedMaster } from '../app/branch.tsx';
import { useRefNames } from '../app/refs.ts';
import { useUser } from '../app/session.tsx';
import { to, useQueryState, useTitle } from '../app/urls.ts';
import { Field, Form, NameSelect, Submit, useDebounced } from '../parts/widgets/form.tsx';
import { Empty, ErrorNotice, Loaded } from '../parts/widgets/states.tsx';
import { setAppState, useAppState, useLocalAction, useLocalAnswer } from './api.ts';
import { FolderPicker } from './picker.tsx';

export function NewCheckout() {
  useTitle('Check out');
  return (
    <>
      <h1>Check out</h1>
      <Loaded answer={useAnswer('listMasters', {})}>{({ masters }) => <FromMaster masters={masters} />}</Loaded>
    </>
  );
}

function FromMaster({ masters }: { masters: MasterInfo[] }) {
  const [master, { go }] = [usePickedMaster(masters)?.name, useQueryState()];
  if (master === undefined) return <Empty title="The server has no master yet">Ask your administrator.</Empty>;
  return (
    <>
      {masters.length > 1 && (
        <NameSelect
          label="Master"
          value={master}
          groups={{ Masters: masters.map(({ name }) => name) }}
          onChange={(name) => go({ master: name, branch: undefined }, true)}
        />
      )}
      <CheckoutForm key={master} master={master} />
    </>
  );
}

function CheckoutForm({ master }: { master: string }) {
  const [{ name: user, role }, [, navigate]] = [useUser(), useLocation()];
  const [branch, { go }] = [useBranchName(master), useQueryState()];
  const [ticked, setTicked] = useState<string[] | 'everything'>();
  const [where, setWhere] = useState<{ folder?: string; parent?: string }>({});
  const [isPicking, setPicking] = useState(false);
  const { branches } = useRefNames(master);
  const answer = useAnswer('listProjects', { master, branch });
  const offered =
    answer.data?.projects.filter(({ grants }) => role === 'admin' || (role === 'developer' && grants.includes(user))) ??
    [];
  const names = offered.map(({ name }) => name);
  const projects =
    ticked === 'everything' ? undefined : names.filter((name) => ticked?.includes(name) ?? names.length === 1);
  const name = [projects?.join(', ') || master, ...(branch === MAIN ? [] : [branch])].join(' on ');
  const debounced = useDebounced(where);
  const place = useLocalAnswer('findPlace', { ...debounced, name }, { keep: true });
  const folder = where.folder ?? place.data?.folder ?? '';
  const checkOut = useLocalAction('checkOut');
  const isFolderKnown = where.folder !== undefined || (debounced === where && !place.isPlaceholderData);
  const submit = () => {
    setAppState({ progress: undefined });
    checkOut.mutate(
      { master, branch, projects, folder },
      { onSuccess: (made) => navigate(to.folder(made.folder, 'new')) },
    );
  };
  const tick = (project: string, isOn: boolean) =>
    setTicked(names.filter((each) => (each === project ? isOn : projects?.includes(each))));
  return (
    <Form className="stack narrow" label="Check out" onSubmit={submit}>
      {branches.length > 1 && (
        <NameSelect
          label="Branch to work on"
          value={branch}
          groups={{ Branches: branches }}
          onChange={(other) => go({ master, branch: unlessMain(other) }, true)}
        />
      )}
      <Loaded answer={answer}>
        {() =>
          offered.length === 0 && role !== 'admin' ? (
            <Empty title="No project is granted to you">Ask your administrator for one.</Empty>
          ) : (
            <fieldset className="box padded stack" disabled={checkOut.isPending}>
              <legend>Projects</legend>
              {offered.map(({ id, name: project, description }) => (
                <label key={id} className="inline">
                  <input
                    type="checkbox"
                    checked={projects?.includes(project) ?? false}
                    onChange={({ target }) => tick(project, target.checked)}
                  />
                  <b>{project}</b> <span className="muted">{description}</span>
                </label>
              ))}
              {role === 'admin' && (
                <label className="inline">
                  <input
                    type="checkbox"
                    checked={!projects}
                    onChange={({ target }) => setTicked(target.checked ? 'everything' : [])}
                  />
                  The whole master
                </label>
              )}
            </fieldset>
          )
        }
      </Loaded>
      <div className="row fields">
        <Field
          className="grow"
          label="Folder"
          value={folder}
          spellCheck={false}
          onChange={({ target }) => setWhere({ folder: target.value })}
          required
        />
        <button type="button" aria-expanded={isPicking} onClick={() => setPicking(!isPicking)}>
          Browse…
        </button>
      </div>
      {isPicking && (
        <FolderPicker
          start={place.data?.folder}
          action="Make it in here"
          onPick={(parent) => {
            setWhere({ parent });
            setPicking(false);
          }}
        />
      )}
      {place.data?.isLong && (
        <p className="notice warning">
          The Administration Tool may not open files below so long a path. Choose a shorter one.
        </p>
      )}
      {!checkOut.isPending && <ErrorNotice error={checkOut.error ?? place.error} />}
      <div className="row">
        <Submit disabled={projects?.length === 0 || !isFolderKnown || checkOut.isPending}>Check out</Submit>
        {checkOut.isPending && <Progress />}
      </div>
    </Form>
  );
}

function Progress() {
  const { done, total } = useAppState('progress') ?? {};
  return (
    <label className="inline" role="status">
      <progress value={done} max={total} />
      {done && total ? `${withCommas(done)} of ${withCommas(total)} files` : 'Working out your part of the model…'}
    </label>
  );
}
