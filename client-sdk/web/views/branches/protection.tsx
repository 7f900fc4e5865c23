import { type BranchInfo, protectionText } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { Confirm, Field, Form, Submit } from '../../parts/widgets/form.tsx';
import { ReconnectingNote } from '../../parts/widgets/outdated.tsx';
import { ErrorNotice } from '../../parts/widgets/states.tsx';

export function ProtectionBadge({ protection }: Pick<BranchInfo, 'protection'>) {
  return protection && <span className="badge info">Protected: {protectionText(protection)}</span>;
}

interface ProtectionFormProps {
  master: string;
  branch: BranchInfo;
  onClose(): void;
}

export function ProtectionForm({ master, branch: { name, protection }, onClose }: ProtectionFormProps) {
  const [protect, unprotect] = [useAction('protectBranch'), useAction('unprotectBranch')];
  const save = ({ approvals, tests = '' }: Record<string, string | undefined>) =>
    protect.mutate(
      {
        master,
        name,
        approvals: Number(approvals),
        tests: tests.split(/[\s,]+/).filter(Boolean),
        shown: protection ?? null,
      },
      { onSuccess: onClose },
    );
  return (
    <li className="stack">
      <p className="muted">
        While it is protected, {name} takes developers’ work by proposal alone. Leads of a proposal’s projects and
        administrators approve.
      </p>
      {/* Another administrator's change starts the form afresh, so that saving cannot undo it unseen. */}
      <Form key={JSON.stringify(protection)} label={`Protection of ${name}`} className="row fields" onSubmit={save}>
        <Field
          label="Approvals"
          name="approvals"
          type="number"
          min={0}
          defaultValue={protection?.approvals ?? 1}
          required
        />
        <Field
          className="grow"
          label="Required outside tests"
          name="tests"
          placeholder="Names, with commas between"
          defaultValue={protection?.tests.join(', ')}
        />
        <Submit disabled={protect.isPending}>{protection ? 'Save' : 'Protect'}</Submit>
        {protection && (
          <Confirm
            question={`Let developers publish to ${name} without a review?`}
            onConfirm={() => unprotect.mutate({ master, name }, { onSuccess: onClose })}
          >
            Unprotect
          </Confirm>
        )}
      </Form>
      <ReconnectingNote />
      <ErrorNotice error={protect.error ?? unprotect.error} />
    </li>
  );
}
