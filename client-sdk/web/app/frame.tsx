import { type ReactNode, useEffect, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { MAIN, type MasterInfo } from '../../browser.ts';
import { QuitButton } from '../local/quit.tsx';
import { Reminders } from '../parts/merges/next-step.tsx';
import { Select } from '../parts/widgets/form.tsx';
import { Tab } from '../parts/widgets/tabs.tsx';
import { daysAgo } from '../parts/widgets/time.tsx';
import { WaitingCount } from '../views/proposals/proposals.tsx';
import { client, useAnswer } from './api.ts';
import { BranchPicker, usePickedMaster } from './branch.tsx';
import { useIsLive, useLiveUpdates } from './live.ts';
import { ICON, IS_LOCAL, ROOT } from './root.ts';
import { mayDecide, useIsAdministrator, useUser } from './session.tsx';
import { to } from './urls.ts';

export function Frame({ masters, children }: { masters: MasterInfo[]; children: ReactNode }) {
  const [path, navigate] = useLocation();
  const [user, isAdministrator, isConnected] = [useUser(), useIsAdministrator(), useIsLive()];
  useLiveUpdates();
  const master = usePickedMaster(masters);
  useEffect(() => void (path && scrollTo(0, 0)), [path]);
  return (
    <>
      <header className="top">
        <div className="row">
          <Link href="/" className="brand">
            <img src={ICON} alt="" width="26" height="26" /> mud
          </Link>
          {masters.length > 1 ? (
            <Select
              label="Master"
              value={master?.name}
              options={masters.map(({ name }) => name)}
              onChange={(name) => navigate(to.history(name, { branch: MAIN }))}
            />
          ) : (
            <strong>{master?.name}</strong>
          )}
          {master && <BranchPicker master={master} />}
          <span className="grow" />
          <span
            role="status"
            className={isConnected === false ? 'badge warning' : 'live'}
            hidden={isConnected === undefined}
          >
            {isConnected ? 'Live' : 'Reconnecting…'}
          </span>
          <Theme />
          <span>
            {user.name} <span className="muted">({user.role})</span>
          </span>
          {IS_LOCAL ? <QuitButton /> : <SignOut />}
        </div>
        <nav className="tabs" aria-label="Sections">
          {IS_LOCAL && (
            <Tab href={to.folders()} pattern={/^\/folders/}>
              My checkouts
            </Tab>
          )}
          <Tab href={master ? to.overview(master.name) : '/'}>Overview</Tab>
          {master && <MasterTabs master={master.name} />}
          {IS_LOCAL ? null : isAdministrator ? (
            <Tab href="/people" pattern={/^\/(people|grants|masters|webhooks|tokens|audit)$/}>
              Administration
            </Tab>
          ) : (
            <Tab href="/tokens">Tokens</Tab>
          )}
          {user.role === 'auditor' && <Tab href="/audit">Audit trail</Tab>}
        </nav>
      </header>
      <main>
        {masters.map(({ name }) => (
          <Reminders key={name} master={name} />
        ))}
        {children}
      </main>
    </>
  );
}

function SignOut() {
  return (
    <button type="button" onClick={() => client.call('signOut', {}).finally(() => location.assign(`${ROOT}/`))}>
      Sign out
    </button>
  );
}

function MasterTabs({ master }: { master: string }) {
  const [{ data }, user] = [useAnswer('listCheckouts', { master }), useUser()];
  const own = data?.checkouts.filter((checkout) => mayDecide(user, checkout)) ?? [];
  const open = own.reduce((sum, { conflictCount }) => sum + conflictCount, 0);
  return (
    <>
      <Tab href={to.proposals(master)} pattern={/^\/masters\/[^/]+\/proposals/}>
        Proposals <WaitingCount master={master} />
      </Tab>
      <Tab href={to.history(master)} pattern={/^\/masters\/[^/]+\/(history|versions|compare)/}>
        History
      </Tab>
      <Tab href={to.model(master)} pattern={/^\/masters\/[^/]+\/model/}>
        Model
      </Tab>
      <Tab
        href={to.question(master, 'changes', { since: daysAgo(30) })}
        pattern={/^\/masters\/[^/]+\/(questions|catalog)/}
      >
        Questions
      </Tab>
      <Tab href={to.projects(master)} pattern={/^\/masters\/[^/]+\/project/}>
        Projects
      </Tab>
      <Tab href={to.branches(master)} pattern={/^\/masters\/[^/]+\/(branches|merge|pick)/}>
        Branches
      </Tab>
      <Tab href={to.releases(master)} pattern={/^\/masters\/[^/]+\/(releases|environment|notes|import)/}>
        Releases
      </Tab>
      <Tab href={to.checkouts(master)} pattern={/^\/masters\/[^/]+\/checkouts/}>
        Conflicts {open > 0 && <span className="badge danger">{open}</span>}
      </Tab>
    </>
  );
}

const THEMES = { system: 'System theme', light: 'Light', dark: 'Dark' };

function Theme() {
  const [theme, setTheme] = useState(() => localStorage.getItem('theme') ?? 'system');
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
    localStorage.setItem('theme', theme);
  }, [theme]);
  return <Select label="Theme" value={theme} options={Object.entries(THEMES)} onChange={setTheme} />;
}
