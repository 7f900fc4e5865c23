import type { ReactNode } from 'react';
import { useIsAdministrator } from '../../app/session.tsx';
import { Tab } from '../../parts/widgets/tabs.tsx';

/** The menu around a view of administration. Other users get none: they have only their tokens and the audit trail. */
export function Administration({ children }: { children: ReactNode }) {
  if (!useIsAdministrator()) return children;
  return (
    <div className="with-menu">
      <nav className="menu" aria-label="Administration">
        <Tab href="/people">Users</Tab>
        <Tab href="/grants">Grants</Tab>
        <Tab href="/masters">Masters and locks</Tab>
        <Tab href="/webhooks">Webhooks</Tab>
        <Tab href="/tokens">Tokens</Tab>
        <Tab href="/audit">Audit trail</Tab>
      </nav>
      <div className="stack">{children}</div>
    </div>
  );
}
