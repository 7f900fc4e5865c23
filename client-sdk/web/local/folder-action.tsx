import { useMutation } from '@tanstack/react-query';
import { type ComponentProps, useState } from 'react';
import type { FolderStatus, FolderTask, LocalInput, LocalOutput } from '../../browser.ts';
import { client, queries, refetchAll, useAnswer } from '../app/api.ts';
import { useSharedRequest } from '../app/repeats.ts';
import { useConflictsWithTypedValues } from '../parts/merges/typed-values.tsx';
import { refetchWithoutWaiting } from './api.ts';

type Name = Exclude<FolderTask, 'checkOut'>;

type ActionRequest = { [Each in Name]: { name: Each } & Omit<LocalInput<Each>, 'folder'> }[Name];
type ActionResult = { [Each in Name]: { name: Each; result: LocalOutput<Each> } }[Name];
export type FolderAction = ReturnType<typeof useFolderAction>;

/** The props that the parts of a checkout's page share. */
export interface FolderProps {
  status: FolderStatus;
  action: FolderAction;
}

/** The one mutation that all of a checkout's buttons share, since a checkout does one thing at a time. */
export function useFolderAction(folder: string, status: FolderStatus | undefined) {
  const [after, setStatusAfterAction] = useState<FolderStatus>();
  const mutationFn = useSharedRequest(
    async ({ name, ...input }: ActionRequest) =>
      ({ name, result: await client.callLocal(name, { folder, ...input }) }) as ActionResult,
  );
  const { mutate, data, error, variables, isPending } = useMutation({
    mutationFn,
    async onSettled(done) {
      const hasServerAnswered = done !== undefined && done.name !== 'restore';
      await (hasServerAnswered ? refetchAll() : refetchWithoutWaiting());
      setStatusAfterAction(queries.getQueryData<FolderStatus>(['getStatus', { folder }]));
    },
  });
  const pending = useAnswer('listConflicts', { checkout: status?.id ?? '' }, { enabled: false }).data;
  const typed = useConflictsWithTypedValues((!status?.areConflictsOutdated && pending?.decisions) || []);
  const task = isPending ? variables.name : status?.task;
  return {
    mutate,
    data,
    error,
    variables,
    /** The running task, even if it was started in another tab or before a reload. */
    task,
    isPending: task !== undefined,
    /** The decided conflicts with a value that is typed and not used, which carrying the decisions out would drop. */
    typed,
    /** Whether a save or a command has changed the folder since. React Query keeps an equal answer's identity. */
    isOutdated: status?.changes !== after?.changes || status?.version !== after?.version,
  };
}

type ActionButtonProps = { action: FolderAction; request: ActionRequest } & ComponentProps<'button'>;

/** A button that runs one request on a checkout. It is disabled while any is running. */
export function ActionButton({ action, request, ...button }: ActionButtonProps) {
  const isOff = action.isPending || (request.name === 'refresh' && action.typed.length > 0);
  return <button type="button" disabled={isOff} onClick={() => action.mutate(request)} {...button} />;
}
