/** The form for a revert, a pick, a branch merge or an import: a preview, with decisions that only this page holds. */

import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import {
  counted,
  type Decision,
  type Input,
  isStopped,
  type ReplayReport,
  type ReplaySummary,
  type SideLabels,
  uniqueBy,
  unlistedNotice,
} from '../../../browser.ts';
import { refetchAll } from '../../app/api.ts';
import { useSharedRequest } from '../../app/repeats.ts';
import { useShown } from '../../app/shown.ts';
import { to } from '../../app/urls.ts';
import { Changes } from '../changes/changes.tsx';
import { EffectsAndFindings, Verdict } from '../changes/effects.tsx';
import { Locks } from '../team/lock.tsx';
import { NewerVersions } from '../versions/versions.tsx';
import { Field, Form, Submit } from '../widgets/form.tsx';
import { OutdatedNotice, ReconnectingNote } from '../widgets/outdated.tsx';
import { NoticeView } from '../widgets/sentences.tsx';
import { Empty, ErrorNotice, Loaded } from '../widgets/states.tsx';
import { ConflictList } from './conflict-list.tsx';
import { TypedValuesNote, useConflictsWithTypedValues } from './typed-values.tsx';

type Previewed = ReplayReport & { source?: number };

interface ReplayFormProps<Outcome extends Previewed> {
  master: string;
  /** The branch that gets the version. */
  into: string;
  /** The button's text. It is also a key, so it must differ for each request into the branch. */
  title: string;
  labelsOf(outcome: Outcome): SideLabels;
  /** The options of the request that may change, and keep its decisions. */
  options?: unknown;
  request(options: Pick<Input<'revertVersion'>, 'decisions' | 'dryRun' | 'message' | 'shown'>): Promise<Outcome>;
  summarize(outcome: Outcome): ReplaySummary;
  children?(outcome: Outcome): ReactNode;
}

const latestOf = (decisions: Decision[]) => uniqueBy(decisions, ({ id }) => id);

/** Previews a replay, and makes its version. Decisions belong to one request, so another request drops them. */
export function ReplayForm<Outcome extends Previewed>(props: ReplayFormProps<Outcome>) {
  return <Preview key={`${props.into} ${props.title}`} {...props} />;
}

function Preview<Outcome extends Previewed>(props: ReplayFormProps<Outcome>) {
  const { master, into, title, options, request } = props;
  const [decisions, setDecisions] = useState<Decision[]>([]);
  const preview = useQuery({
    queryKey: ['preview', master, into, title, options, decisions],
    queryFn: () => request({ decisions, dryRun: true }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const decide = async (taken: Decision[]) => {
    // A typed value gets a dry run of its own first. If the preview refused it, the form to correct it would be gone.
    if (!taken.every(({ choice }) => 'take' in choice))
      await request({ decisions: latestOf([...decisions, ...taken]), dryRun: true });
    setDecisions((earlier) => latestOf([...earlier, ...taken]));
  };
  return (
    <>
      <Locks master={master} only={into} />
      <Loaded answer={preview}>
        {(newest) => (
          <ShownPreview
            {...props}
            newest={newest}
            decisions={decisions}
            isLoading={preview.isFetching}
            onDecide={decide}
          />
        )}
      </Loaded>
      {preview.error && decisions.length > 0 && (
        <button type="button" onClick={() => setDecisions(decisions.slice(0, -1))}>
          Take the last decision back
        </button>
      )}
    </>
  );
}

interface ShownPreviewProps<Outcome extends Previewed> extends ReplayFormProps<Outcome> {
  newest: Outcome;
  decisions: Decision[];
  isLoading: boolean;
  onDecide(decisions: Decision[]): Promise<void>;
}

function ShownPreview<Outcome extends Previewed>(props: ShownPreviewProps<Outcome>) {
  const { master, into, title, labelsOf, newest, decisions, isLoading, request, summarize, onDecide, children } = props;
  const { shown, isOutdated, acknowledge } = useShown(newest, isAlike);
  const { head, source, fingerprint, conflicts, changes, effects, analyses } = shown;
  const [typed, [, navigate]] = [useConflictsWithTypedValues(shown.decisions), useLocation()];
  const versions = head === undefined ? undefined : { head, source, fingerprint, analyses: analyses?.fingerprint };
  const mutationFn = useSharedRequest((message: string) =>
    request({ decisions, message: message.trim() || undefined, shown: versions }),
  );
  const replay = useMutation({
    mutationFn,
    onSuccess: ({ version }) => void (version && navigate(to.version(master, version, into))),
    onSettled: refetchAll,
  });
  const { headline, isNeedless } = summarize(shown);
  const isOff = isOutdated || isLoading || replay.isPending || isStopped(shown) || typed.length > 0;
  const showNewest = () => {
    replay.reset();
    acknowledge();
  };
  return (
    <>
      {isOutdated && !replay.isPending && (
        <OutdatedNotice title="This preview is out of date." action="Show the new preview" onAcknowledge={showNewest}>
          {outdatedText(shown, newest)}
          {movesBetween(shown, newest).map((move) => (
            <NewerVersions key={move.to} master={master} {...move} />
          ))}
        </OutdatedNotice>
      )}
      {children?.(shown)}
      {conflicts.length > 0 && (
        <p className="notice info">
          Decide {counted(conflicts.length, 'conflict')} to see what would change. Only this page holds the decisions,
          until the version is made.
        </p>
      )}
      {!isOutdated && <ErrorNotice error={replay.error} />}
      {conflicts.length === 0 && !isNeedless && (
        <div className={shown.decisions.length > 0 && !isOutdated ? 'pinned' : undefined}>
          <Form className="box padded stack" onSubmit={({ message = '' }) => replay.mutate(message)}>
            <div className="row fields">
              <Field className="grow" label="Message" name="message" placeholder="Optional" />
              <Submit disabled={isOff}>{title}</Submit>
            </div>
            {/* The effects come after the conflicts, which may fill the screen. */}
            {effects && shown.decisions.length > 0 && <Verdict of={{ effects, analyses }} />}
            <TypedValuesNote of={typed} />
            <ReconnectingNote />
          </Form>
        </div>
      )}
      {conflicts.length + shown.decisions.length > 0 && (
        <fieldset className="stack bare" disabled={isOutdated}>
          <ConflictList
            master={master}
            open={conflicts}
            decided={shown.decisions}
            labels={labelsOf(shown)}
            onDecide={async (taken) => !isOutdated && onDecide(taken)}
          />
        </fieldset>
      )}
      <EffectsAndFindings of={shown} tense="planned" />
      <NoticeView of={unlistedNotice(shown.unlisted)} />
      {changes.length > 0 && <Changes changes={changes} between={{ master }} />}
      {!isStopped(shown) && changes.length === 0 && <Empty title={headline} />}
    </>
  );
}

/** Whether a preview may be shown anew unasked. The user's own decisions alter its analyses too. */
function isAlike(shown: Previewed, newest: Previewed): boolean {
  const [one, other] = [shown.analyses, newest.analyses];
  const hasOtherAnalyses =
    one && other && one.catalog.time !== other.catalog.time && one.fingerprint !== other.fingerprint;
  return movesBetween(shown, newest).length === 0 && shown.fingerprint === newest.fingerprint && !hasOtherAnalyses;
}

function outdatedText(shown: Previewed, newest: Previewed): string {
  if (movesBetween(shown, newest).length > 0) return 'These versions have come since:';
  if (shown.fingerprint !== newest.fingerprint) return 'What it would merge is no longer what is shown here.';
  return 'The catalog has been set anew, and it concerns other saved analyses.';
}

/** How the source and the target have moved from one preview to another. */
function movesBetween(shown: Previewed, newest: Previewed): { from: number; to: number }[] {
  return (['source', 'head'] as const).flatMap((side) => {
    const [from, until] = [shown[side], newest[side]];
    return from !== undefined && until !== undefined && from !== until ? { from, to: until } : [];
  });
}
