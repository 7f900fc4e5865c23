import { counted, type Finding } from '../../../browser.ts';
import { ShowMore } from '../widgets/lists.tsx';
import { ObjectName } from './names.tsx';

/** The findings of the consistency check, errors first. */
export function Findings({ findings }: { findings: Finding[] }) {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const warnings = findings.filter(({ severity }) => severity !== 'error');
  return (
    <>
      <FindingsNotice
        tone="danger"
        title={`${counted(errors.length, 'error')} must be mended first`}
        findings={errors}
      />
      <FindingsNotice tone="warning" title={counted(warnings.length, 'warning')} findings={warnings} />
    </>
  );
}

function FindingLines({ findings }: { findings: Finding[] }) {
  return (
    <ShowMore of={findings} first={3}>
      {({ rule, object, message, mend }) => (
        <div key={`${rule} ${object.id} ${message}`}>
          <ObjectName object={object} />
          <p className="finding">{`${message} ${mend}`}</p>
        </div>
      )}
    </ShowMore>
  );
}

function FindingsNotice({ tone, title, findings }: { tone: string; title: string; findings: Finding[] }) {
  if (findings.length === 0) return null;
  return (
    <section className={`notice ${tone}`} aria-label={title}>
      <strong>{title}</strong>
      <FindingLines findings={findings} />
    </section>
  );
}
