import { comparing } from '../browsing/history.ts';
import type { Handler } from '../context.ts';

export const getNotes: Handler<'getNotes'> = async (input, { masters, jobs }) => {
  const master = masters.get(input.master);
  const { history } = master.versions;
  const { from, to, options } = comparing(master, input);
  const notes = await jobs.run('notes', { from, to }, options);
  return {
    master: master.name,
    from,
    to,
    ...notes,
    versions: history.between(from, to),
    withdrawn: history.between(to, from),
  };
};
