import { MudError } from '../../../merge-engine/basics.ts';
import type { Handlers } from '../context.ts';
import { refuseIfMoved } from './moved.ts';
import { addName, removeName } from './names.ts';

export const TAGS = {
  listTags(input, { masters }) {
    const master = masters.get(input.master);
    const tags = master.versions
      .listRefs('tag')
      .sort((one, other) => other.version - one.version || one.name.localeCompare(other.name));
    const { graph } = master.versions.history;
    const previousTo = (version: number) => {
      const ancestry = graph.ancestryOf(version);
      return tags.find((each) => each.version < version && graph.contains(ancestry, each.version))?.name;
    };
    return {
      tags: tags.map(({ name, version }) => ({
        name,
        version: master.version(version),
        previous: previousTo(version),
      })),
    };
  },

  addTag: (input, context) => addName(context, context.masters.get(input.master), 'tag', input.name, input.version),

  async removeTag(input, context) {
    const master = context.masters.get(input.master);
    const { kind, name = input.name, version = 0 } = master.findRef(input.name) ?? {};
    if (kind !== 'tag')
      throw new MudError(
        'not-found/unknown-tag',
        `${master.name} has no tag ${name}.`,
        'Choose one from the list of tags.',
        { name },
      );
    refuseIfMoved(master, name, { shown: input.version, now: version });
    await removeName(context, master, 'tag', { name, version });
    return { name, version: master.version(version) };
  },
} satisfies Handlers;
