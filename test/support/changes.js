/** Changes in their order, each by its kind and its object's own name, such as `added "NEW"`. */
export const changed = (changes) => changes.map(({ kind, object }) => `${kind} ${object.name.split('.').at(-1)}`);
