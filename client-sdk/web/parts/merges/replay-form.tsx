/** The form for a revert, a pick or a branch merge: a preview, with decisions that only this page holds. */

import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import {
  counted,
  type Decision,
  isStopped,
  type ReplaySummary,
  type Report,
  uniqueBy,
  unlistedNotice,
} from '../../../browser.ts';
import { refetchAll } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { Changes } from '../changes/changes.tsx';
import { EffectsAndFindings } from '../changes/effects.tsx';
import { Locks } from '../team/lock.tsx';
import { Field, Form, Submit } from '../widgets/form.tsx';
import { NoticeView } from '../widgets/sentences.tsx';
import { Empty, ErrorNotice, Loaded } from '../widgets/states.tsx';
import type { SideNames } from './conflict.tsx';
import { ConflictList } from './conflict-list.tsx';

interface ReplayFormProps<Outcome extends Report> {
  master: string;
  /** The branch that gets the version. */
  into: string;
  /** The button's text. It is also a key, so it must differ for each request into the branch. */
  title: string;
  names: SideNames;
  request(options: { decisions: Decision[]; dryRun?: boolean; message?: string | undefined }): Promise<Outcome>;
  summarize(outcome: Outcome): ReplaySummary;
  children?(outcome: Outcome): ReactNode;
}

const latestOf = (decisions: Decision[]) => uniqueBy(decisions, ({ id }) => id);

/** Previews a replay, and makes its version. Decisions belong to one request, so another request drops them. */
export function ReplayForm<Outcome extends Report>(props: ReplayFormProps<Outcome>) {
  return <Preview key={`${props.into} ${props.title}`} {...props} />;
}

function Preview<Outcome extends Report>(props: ReplayFormProps<Outcome>) {
  const { master, into, title, names, request, summarize, children } = props;
  const [decisions, setDecisions] = useState<Decision[]>([]);
  const [, navigate] = useLocation();
  const preview = useQuery({
    queryKey: ['preview', master, into, title, decisions],
    queryFn: () => request({ decisions, dryRun: true }),
    placeholderData: keepPreviousData,
  });
  const replay = useMutation({
    mutationFn: (message: string) => request({ decisions, message: message.trim() || undefined }),
    onSuccess: ({ version }) => void (version && navigate(to.version(master, version, into))),
    onSettled: refetchAll,
  });
  const trial = useMutation({ mutationFn: (candidate: Decision[]) => request({ decisions: candidate, dryRun: true }) });
  const keep = (taken: Decision[]) => setDecisions((earlier) => latestOf([...earlier, ...taken]));
  // A typed value gets a dry run of its own first. If the preview refused it, the form to correct it would be gone.
  const decide = (taken: Decision[]) => {
    trial.reset();
    replay.reset();
    if (taken.every(({ choice }) => 'take' in choice)) return keep(taken);
    trial.mutate(latestOf([...decisions, ...taken]), { onSuccess: () => keep(taken) });
  };
  const show = (report: Outcome) => {
    const isDecided = report.conflicts.length === 0;
    const { headline, isNeedless } = summarize(report);
    const [isReady, problem] = [isDecided && !isNeedless, trial.error ?? replay.error];
    return (
      <>
        {children?.(report)}
        {!isDecided && (
          <p className="notice info">
            Decide {counted(report.conflicts.length, 'conflict')} to see what would change. Only this page holds the
            decisions, until the version is made.
          </p>
        )}
        <div
          className={`stack ${report.decisions.length > 0 || problem ? 'pinned' : ''}`}
          hidden={!problem && !isReady}
        >
          <ErrorNotice error={problem} />
          {isReady && (
            <Form className="box padded row fields" onSubmit={({ message = '' }) => replay.mutate(message)}>
              <Field className="grow" label="Message" name="message" placeholder="Optional" />
              <Submit disabled={replay.isPending || preview.isFetching || isStopped(report)}>{title}</Submit>
            </Form>
          )}
        </div>
        {report.conflicts.length + report.decisions.length > 0 && (
          <ConflictList
            master={master}
            open={report.conflicts}
            decided={report.decisions}
            names={names}
            onDecide={decide}
          />
        )}
        <EffectsAndFindings of={report} tense="planned" />
        <NoticeView of={unlistedNotice(report.unlisted)} />
        {report.changes.length > 0 && <Changes changes={report.changes} between={{ master }} />}
        {!isStopped(report) && report.changes.length === 0 && <Empty title={headline} />}
      </>
    );
  };
  return (
    <>
      <Locks master={master} only={into} />
      <Loaded answer={preview}>{show}</Loaded>
      {preview.error && decisions.length > 0 && (
        <button type="button" onClick={() => setDecisions(decisions.slice(0, -1))}>
          Take the last decision back
        </button>
      )}
    </>
  );
}
