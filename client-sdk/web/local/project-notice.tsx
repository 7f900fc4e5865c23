import type { FolderStatus } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { useUser } from '../app/session.tsx';
import { StatusNotice } from '../parts/widgets/states.tsx';

/** Warns that a project of the checkout is gone, or is no longer granted, before a publish is refused for it. */
export function ProjectNotice({ status: { master, branch, projects } }: { status: FolderStatus }) {
  const [user, all] = [useUser(), useAnswer('listProjects', { master, branch }).data?.projects];
  const problems = (all && projects ? projects : []).flatMap((name) => {
    const project = all?.find((each) => each.name === name);
    if (!project) return `The project ${name} has been removed or renamed. A refresh tells which.`;
    if (user.role === 'admin' || project.grants.includes(user.name)) return [];
    return `The project ${name} is no longer granted to you, so you cannot publish. Ask an administrator.`;
  });
  return problems.length > 0 && <StatusNotice tone="warning">{problems.join(' ')}</StatusNotice>;
}
