/** The text of docs/errors.md. */
export function errorReference(errors) {
  const codes = [...new Set(errors.map(({ code }) => code))].sort();
  const rows = codes.map((code) => {
    const all = errors.filter((error) => error.code === code);
    const fields = [...new Set(all.flatMap((error) => error.fields))].map(
      (field) => `\`${field}${all.every((error) => error.fields.includes(field)) ? '' : '?'}\``,
    );
    return `| \`${code}\` | ${[...new Set(all.map(({ kind }) => kind))].join(', ')} | ${fields.join(', ')} |`;
  });
  return `# Errors

An error is \`{kind, code, data, message, hint, plainHint}\`: in the output of \`--json\`, in a reply of the API, and as a \`MudError\`.

| Field | Holds |
|---|---|
| \`kind\` | The class, which decides the [status and the exit code](api.md#over-http) |
| \`code\`, \`data\` | The cause and its facts. Programs go by these. A code keeps its meaning and its fields, and new ones may come |
| \`message\` | The cause, for a person. Its words may change, as may those of the hints |
| \`hint\` | The next step. From the API and from \`--json\` it names commands and flags |
| \`plainHint\` | The next step for any other front end. It names no command or flag |

From a server that is older than codes, the SDK gives the kind as the code, and the hint as the plain one.
\`mud app\` then offers no button to allow a mass deletion.

This list is generated from the source. A field with \`?\` may be missing.

| Code | Kind | Data |
|---|---|---|
${rows.join('\n')}
`;
}
